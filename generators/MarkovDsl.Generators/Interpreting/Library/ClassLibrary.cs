using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Interpreting.Library;

/// <summary>Receives what a rule adds to its <c>Moves</c>.</summary>
internal delegate void MoveSink(Value target, double rate);

/// <summary>The methods without source that the interpreter knows. Any other cannot be followed.</summary>
internal sealed class ClassLibrary(Meter meter, Layouts layouts)
{
    private readonly MathFunctions math = new(meter);
    private readonly Queries queries = new(meter, layouts);
    private readonly Lists lists = new(meter, layouts);

    /// <summary>Whether it only checks its arguments. Such a check is taken to pass.</summary>
    public static bool IsAssertion(IMethodSymbol method) =>
        method is { IsStatic: true, ReturnsVoid: true }
        && (
            method.Name.StartsWith("ThrowIf", StringComparison.Ordinal)
            || method.ContainingType.Is("System.Diagnostics", "Debug")
        );

    public Function? Find(IMethodSymbol method)
    {
        var type = method.ContainingType;
        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            return arguments => arguments[0].As<Function>()([.. arguments.Skip(1)]);
        }

        if (type.IsList() || type.IsDictionary())
        {
            return lists.Find(method);
        }

        if (type.IsNullable())
        {
            return OnNullable(method);
        }

        return $"{type.ContainingNamespace?.ToDisplayString()}.{type.Name}" switch
        {
            "System.Math" or "System.MathF" or "System.Numerics.BitOperations" or "System.Convert" => math.Find(method),
            "System.Linq.Enumerable" or "System.MemoryExtensions" => queries.Find(method),
            "System.Array" => lists.Find(method),
            "System.TimeSpan" => TimeSpans.Find(method),
            "System.Enum" when method is { Name: "GetValues", TypeArguments: { Length: 1 } given } => Members(given[0]),
            "MarkovDsl.Rates" => MathFunctions.OfRates(method),
            "MarkovDsl.Moves" when method is { Name: "Add", Parameters.Length: 2 } => AddMove,
            _ => type.IsNumber() && method.IsStatic ? math.Find(method) : null,
        };
    }

    private static Value AddMove(Value[] arguments)
    {
        arguments[0].As<MoveSink>()(arguments[1], arguments[2].Real);
        return default;
    }

    private static Function? Members(ITypeSymbol type)
    {
        var members = type.Constants()
            .Select(member => Value.FromConstant(member.ConstantValue))
            .OrderBy(member => unchecked((ulong)member.Integer))
            .ToList();
        return type.TypeKind == TypeKind.Enum ? _ => Value.Holding(new List<Value>(members)) : null;
    }

    private Function? OnNullable(IMethodSymbol method)
    {
        var blank = layouts.DefaultOf(method.ContainingType.Unwrapped());
        return (method.Name, method.Parameters.Length) switch
        {
            ("get_HasValue", _) => given => Value.Of(!given[0].IsNull),
            ("get_Value", _) => given =>
                given[0].IsNull ? throw Halt.Threw(nameof(InvalidOperationException)) : given[0],
            ("GetValueOrDefault", 0) => given => given[0].IsNull ? blank.Known : given[0],
            ("GetValueOrDefault", 1) => given => given[0].IsNull ? given[1] : given[0],
            _ => null,
        };
    }
}
