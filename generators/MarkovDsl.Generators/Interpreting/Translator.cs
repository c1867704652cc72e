using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Interpreting;

/// <summary>Turns the operations of one member into a <see cref="Routine"/>. Its lambdas share that routine's frame.</summary>
/// <param name="member">Null for an expression that stands alone.</param>
internal sealed partial class Translator(Interpreter interpreter, ISymbol? member)
{
    /// <summary>Closures nest as operations do, so this and the depth of calls bound the stack.</summary>
    private const int DeepestOperation = 100;
    private const int StepsPerCall = 6;

    private static readonly Expression Unknown = _ => throw Halt.Unknown();

    private readonly Dictionary<ISymbol, int> slots = new(SymbolEqualityComparer.Default);
    private readonly Meter meter = interpreter.Meter;
    private readonly Layouts layouts = interpreter.Layouts;
    private int frameSize = Routine.FirstParameter;
    private int resultSlot = Routine.Result;
    private int steps = StepsPerCall;
    private int depth;

    public Routine Member()
    {
        foreach (
            var parameter in (member as IMethodSymbol)?.Parameters ?? (member as IPropertySymbol)?.Parameters ?? []
        )
        {
            Declare(parameter);
        }

        var body = member switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor } constructor => Constructor(constructor),
            _ when member!.CanBeOverridden() => Returning(Unknown),
            IMethodSymbol method => Body(method),
            IPropertySymbol { GetMethod: { } getter } when member.Body() is not null => Getter(getter),
            IFieldSymbol { HasConstantValue: true } constant => Returning(
                Fixed(Value.FromConstant(constant.ConstantValue))
            ),
            _ => Returning(Stored(member!, frame => frame[Routine.This])),
        };
        return new(body, frameSize, steps);
    }

    public Routine Standalone(IOperation expression)
    {
        var body = Returning(Translate(expression));
        return new(body, frameSize, steps);
    }

    private static Expression Fixed(Value value) => value.IsUnknown ? Unknown : _ => value;

    private Statement Returning(Expression value)
    {
        int slot = resultSlot;
        return frame =>
        {
            frame[slot] = value(frame);
            return Flow.Return;
        };
    }

    // An indexer's getter has parameters of its own.
    private Statement Getter(IMethodSymbol getter)
    {
        foreach (var parameter in getter.Parameters)
        {
            slots[parameter] = Routine.FirstParameter + parameter.Ordinal;
        }

        return Body(getter);
    }

    private Statement Body(IMethodSymbol method)
    {
        var syntax = method.Body();
        return interpreter.Bind(syntax is ExpressionSyntax ? syntax.Parent : syntax) is IBlockOperation block
            ? Body(method, block)
            : Returning(Unknown);
    }

    private Statement Body(IMethodSymbol method, IBlockOperation block)
    {
        if (method.IsAsync || method.RefKind != RefKind.None)
        {
            return Returning(Unknown);
        }

        var body = Execute(block);
        int slot = resultSlot;
        if (
            block
                .Syntax.DescendantNodes(node => node is not LocalFunctionStatementSyntax)
                .Any(node => node is YieldStatementSyntax)
        )
        {
            return frame => Collect(body, frame, slot);
        }

        if (!method.ReturnsVoid)
        {
            return body;
        }

        return frame =>
        {
            frame[slot] = default;
            return body(frame);
        };
    }

    // An iterator is run to its end at once. Its caller may stop before a throw, so that proves nothing.
    private static Flow Collect(Statement iterator, Value[] frame, int slot)
    {
        frame[slot] = Value.Holding(new List<Value>());
        try
        {
            return iterator(frame);
        }
        catch (Halt halt) when (halt.Reason == HaltReason.Threw)
        {
            throw Halt.Unknown();
        }
    }

    private int Declare(ISymbol variable)
    {
        if (!slots.TryGetValue(variable, out int slot))
        {
            slots[variable] = slot = frameSize++;
        }

        return slot;
    }

    private int Temporary() => frameSize++;

    /// <summary>Translates a part of the code one level deeper, and counts its step.</summary>
    private T Nested<T>(Func<T> translate, T tooDeep)
    {
        steps++;
        if (depth == DeepestOperation)
        {
            return tooDeep;
        }

        depth++;
        var translated = translate();
        depth--;
        return translated;
    }
}
