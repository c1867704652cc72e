using MarkovDsl.Generators.Interpreting.Library;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Interpreting;

/// <summary>
/// Runs the user's code from its operation trees, and never loads it. A method is translated to closures when it is first
/// called. Code that cannot be followed throws a <see cref="Halt"/> only when it is reached. For one thread.
/// </summary>
internal sealed class Interpreter
{
    /// <summary>Binding is the compiler's work and cannot be counted in steps, so it is rationed by the text's length.</summary>
    private const int MostText = 24_000;
    private const int TextPerBinding = 100;

    private readonly ModelScope scope;
    private readonly Dictionary<ISymbol, Routine> routines = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, Value> constants = new(SymbolEqualityComparer.Default);
    private int textLeft = MostText;

    public Interpreter(ModelScope scope)
    {
        this.scope = scope;
        Meter = new(scope.Token);
        Arithmetic = new(Meter);
        Conversions = new(Meter);
        Library = new(Meter, Layouts);
    }

    public Meter Meter { get; }

    public Layouts Layouts { get; } = new();

    public Arithmetic Arithmetic { get; }

    public Conversions Conversions { get; }

    public ClassLibrary Library { get; }

    /// <summary>The value, or <see cref="Value.Unknown"/> if the code cannot be followed.</summary>
    public static Value OrUnknown(Func<Value> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (Halt halt) when (halt.Reason == HaltReason.Unknown)
        {
            return Value.Unknown;
        }
    }

    /// <summary>Whether it is a table with nothing in it, which code that the interpreter does not see must fill.</summary>
    public static bool IsBlank(Value table) =>
        table.Is<Dictionary<Value, Value>>() && table.As<Dictionary<Value, Value>>().Count == 0
        || table.Is<List<Value>>() && table.As<List<Value>>().TrueForAll(IsZero);

    /// <summary>A field, property or method, as a function of its instance and then its arguments.</summary>
    public Function Function(ISymbol member)
    {
        var routine = RoutineOf(member);
        return arguments =>
        {
            var frame = new Value[routine.FrameSize];
            Array.Copy(arguments, 0, frame, Routine.This, arguments.Length);
            return Run(routine, frame);
        };
    }

    public Value Construct(IMethodSymbol constructor, IEnumerable<Value> arguments) =>
        Function(constructor)([Allocate(constructor.ContainingType), .. arguments]);

    /// <summary>An expression outside any call. It may read the locals around it that never change.</summary>
    public Value Evaluate(IOperation expression)
    {
        var routine = new Translator(this, null).Standalone(expression);
        return Run(routine, new Value[routine.FrameSize]);
    }

    public Value Run(Routine routine, Value[] frame)
    {
        frame[Routine.Result] = Value.Unknown;
        Meter.Run(routine.Body, frame, routine.Steps);
        return frame[Routine.Result].Known;
    }

    public Value Allocate(ITypeSymbol type) =>
        type.IsValueType ? Layouts.DefaultOf(type) : Value.Holding(new Instance(Layouts.Blank(type)));

    public Routine RoutineOf(ISymbol member)
    {
        var definition = member.OriginalDefinition;
        if (!routines.TryGetValue(definition, out var routine))
        {
            routines[definition] = routine = new Translator(this, definition).Member();
        }

        return routine;
    }

    /// <summary>The operation of a node; null if it is in another project, half typed, or one too many to bind.</summary>
    public IOperation? Bind(SyntaxNode? node)
    {
        if (node is null || node.ContainsDiagnostics && node.GetDiagnostics().Any(each => each.WarningLevel == 0))
        {
            return null;
        }

        int text = TextPerBinding + node.Span.Length;
        if (text > textLeft)
        {
            return null;
        }

        textLeft -= text;
        return scope.Semantics(node)?.GetOperation(node, scope.Token);
    }

    /// <summary>The value of a static member or a local, if it keeps what its initializer gave it.</summary>
    public Value Constant(ISymbol variable)
    {
        if (!constants.TryGetValue(variable, out var value))
        {
            // One that is defined by itself has no value.
            constants[variable] = Value.Unknown;
            bool isKept =
                variable is ILocalSymbol ? variable.IsNeverWritten() : ConstantFolder.KeepsInitializer(variable);
            value = isKept ? OrUnknown(() => Initial(variable)) : Value.Unknown;
            constants[variable] = value = IsBlank(value) ? Value.Unknown : value;
        }

        return value.Known;
    }

    private static bool IsZero(Value item) =>
        item.Is<List<Value>>()
            ? item.As<List<Value>>().TrueForAll(IsZero)
            : item.Integer == 0 && (item.IsNull || !item.Is<object>());

    private Value Initial(ISymbol variable) =>
        Bind(variable.Initializer()?.Parent) is ISymbolInitializerOperation initializer
            ? Evaluate(initializer.Value)
            : Value.Unknown;
}
