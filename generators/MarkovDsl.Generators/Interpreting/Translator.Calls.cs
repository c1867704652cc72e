using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Interpreting;

// Calls of methods, properties, local functions and delegates.
internal sealed partial class Translator
{
    /// <summary>A lambda or local function, which runs in the frame of the member around it.</summary>
    private delegate Value Closure(Value[] frame, Value[] arguments);

    private readonly Dictionary<ISymbol, Closure> localFunctions = new(SymbolEqualityComparer.Default);

    private Expression Invoke(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        if (method.Name == "TryGetValue" && method.ContainingType.IsDictionary())
        {
            return TryGetValue(call);
        }

        if (
            method is { Name: nameof(Equals), Parameters.Length: 1 }
            && call.Instance is { } left
            && (method.IsImplicitlyDeclared || !IsFollowed(method))
        )
        {
            return CallEquals(left, call.Arguments[0].Value);
        }

        if (method.Name == nameof(Enum.HasFlag) && method.ContainingType.SpecialType == SpecialType.System_Enum)
        {
            var (flags, wanted) = (Translate(Unboxed(call.Instance!)), Translate(Unboxed(call.Arguments[0].Value)));
            return frame => Value.Of((~flags(frame).Integer & wanted(frame).Integer) == 0);
        }

        return Call(method, call.Instance, Arguments(call.Arguments));
    }

    private static IOperation Unboxed(IOperation value) =>
        value is IConversionOperation { Type.IsReferenceType: true } boxing ? boxing.Operand : value;

    private Expression CallEquals(IOperation instance, IOperation argument)
    {
        var other = Unboxed(argument);
        var (left, right) = (Translate(instance), Translate(other));
        return
            SymbolEqualityComparer.Default.Equals(instance.Type, other.Type)
            && Equality(BinaryOperatorKind.Equals, instance.Type) is { } equals
            ? frame => equals(left(frame), right(frame))
            : Unknown;
    }

    private Expression TryGetValue(IInvocationOperation call)
    {
        var (table, key) = (Translate(call.Instance), Translate(call.Arguments[0].Value));
        var store = Place(call.Arguments[1].Value);
        var blank = layouts.DefaultOf(call.TargetMethod.Parameters[1].Type);
        return frame =>
        {
            bool isThere = table(frame).As<Dictionary<Value, Value>>().TryGetValue(key(frame), out var found);
            store(frame, isThere ? found : blank);
            return Value.Of(isThere);
        };
    }

    /// <summary>The arguments in the order in which they are evaluated, each with its parameter's position.</summary>
    private (int Position, Expression Value)[] Arguments(ImmutableArray<IArgumentOperation> arguments) =>
        [
            .. arguments.Select(argument =>
                argument.Parameter is { RefKind: RefKind.None or RefKind.In } parameter
                    ? (parameter.Ordinal, Translate(argument.Value))
                    : (0, Unknown)
            ),
        ];

    private Expression Call(ISymbol callee, IOperation? instance, (int Position, Expression Value)[] arguments)
    {
        var method = callee as IMethodSymbol ?? ((IPropertySymbol)callee).GetMethod;
        if (method?.MethodKind == MethodKind.LocalFunction)
        {
            return frame =>
                localFunctions.TryGetValue(callee.OriginalDefinition, out var local)
                    ? local(frame, Gather(frame, null, arguments))
                    : throw Halt.Unknown();
        }

        var receiver = instance is null ? null : Translate(instance);
        if (callee.DeclaringSyntaxReferences.Length > 0 && method?.MethodKind != MethodKind.DelegateInvoke)
        {
            return CallSource(callee, receiver, arguments);
        }

        steps += StepsPerCall;
        if (method is not null && Library.ClassLibrary.IsAssertion(method))
        {
            return Fixed(default);
        }

        return method is not null && interpreter.Library.Find(method) is { } function
            ? frame => function(Gather(frame, receiver, arguments))
            : Unknown;
    }

    private Expression CallSource(ISymbol callee, Expression? receiver, (int Position, Expression Value)[] arguments)
    {
        Routine? routine = null;
        return frame =>
        {
            routine ??= interpreter.RoutineOf(callee);
            var inner = new Value[routine.FrameSize];
            inner[Routine.This] = receiver?.Invoke(frame) ?? default;
            foreach (var (position, value) in arguments)
            {
                inner[Routine.FirstParameter + position] = value(frame);
            }

            return interpreter.Run(routine, inner);
        };
    }

    private static Value[] Gather(Value[] frame, Expression? receiver, (int Position, Expression Value)[] arguments)
    {
        int first = receiver is null ? 0 : 1;
        var values = new Value[first + arguments.Length];
        if (receiver is not null)
        {
            values[0] = receiver(frame);
        }

        foreach (var (position, value) in arguments)
        {
            values[first + position] = value(frame);
        }

        return values;
    }

    private Expression Delegate(IOperation target)
    {
        if (target is IAnonymousFunctionOperation lambda)
        {
            var closure = Enclose(lambda.Symbol, lambda.Body);
            return frame => Value.Holding(new Function(arguments => closure(frame, arguments)));
        }

        if (target is not IMethodReferenceOperation group)
        {
            return Unknown;
        }

        // A method group is the lambda that passes its parameters on.
        int[] parameters = [.. group.Method.Parameters.Select(_ => Temporary())];
        var call = Call(
            group.Method,
            group.Instance,
            [.. parameters.Select((slot, position) => (position, Slot(slot)))]
        );
        return frame => Value.Holding(new Function(arguments => call(Pass(frame, parameters, arguments))));
    }

    private Statement Define(ILocalFunctionOperation local)
    {
        if (local.Body is { } body)
        {
            localFunctions[local.Symbol] = Enclose(local.Symbol, body);
        }

        return Nothing;
    }

    private Closure Enclose(IMethodSymbol function, IBlockOperation block)
    {
        int[] parameters = [.. function.Parameters.Select(Declare)];
        var (outerResult, outerSteps) = (resultSlot, steps);
        int result = resultSlot = Temporary();
        int isRunning = Temporary();
        var body = Body(function, block);
        int cost = steps - outerSteps + StepsPerCall;
        (resultSlot, steps) = (outerResult, outerSteps);
        return (frame, arguments) =>
        {
            // A call within a call would overwrite the first one's variables.
            frame[isRunning] = frame[isRunning].IsTrue ? throw Halt.Unknown() : Value.Of(true);
            frame[result] = Value.Unknown;
            meter.Run(body, Pass(frame, parameters, arguments), cost);
            frame[isRunning] = Value.Of(false);
            return frame[result].Known;
        };
    }

    private static Value[] Pass(Value[] frame, int[] parameters, Value[] arguments)
    {
        for (int position = 0; position < parameters.Length; position++)
        {
            frame[parameters[position]] = position < arguments.Length ? arguments[position] : throw Halt.Unknown();
        }

        return frame;
    }
}
