using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Interpreting;

// The kinds of expression, and the operators and choices among them.
internal sealed partial class Translator
{
    /// <summary>The slot of the value before a <c>?.</c>.</summary>
    private int accessedSlot;

    private Expression Translate(IOperation? operation) => Nested(() => Dispatch(operation), Unknown);

    private Expression Dispatch(IOperation? operation) =>
        operation switch
        {
            { ConstantValue: { HasValue: true } constant } => Fixed(Value.FromConstant(constant.Value)),
            IDefaultValueOperation => Fixed(layouts.DefaultOf(operation.Type)),
            IParenthesizedOperation inner => Translate(inner.Operand),
            ILocalReferenceOperation local => Variable(local.Local),
            IParameterReferenceOperation parameter => Variable(parameter.Parameter),
            IInstanceReferenceOperation instance => Receiver(instance),
            IFieldReferenceOperation reference => Stored(reference.Field, Translate(reference.Instance)),
            IPropertyReferenceOperation reference => Property(reference),
            IArrayElementReferenceOperation element => Element(element),
            IConversionOperation conversion => Convert(conversion),
            IUnaryOperation unary => Unary(unary),
            IBinaryOperation binary => Binary(binary),
            ITupleBinaryOperation comparison => CompareTuples(comparison),
            IConditionalOperation { IsRef: false } choice => Choose(choice),
            ICoalesceOperation fallback => Coalesce(fallback),
            IConditionalAccessOperation access => AccessUnlessNull(access),
            IConditionalAccessInstanceOperation => Slot(accessedSlot),
            IIsPatternOperation test => Test(test),
            ISwitchExpressionOperation choice => Switch(choice),
            ISimpleAssignmentOperation { IsRef: false } assignment => Assign(assignment),
            ICompoundAssignmentOperation assignment => Update(assignment),
            IIncrementOrDecrementOperation step => Step(step),
            IDeconstructionAssignmentOperation assignment => Deconstruct(assignment),
            IInvocationOperation call => Invoke(call),
            IDelegateCreationOperation creation => Delegate(creation.Target),
            IObjectCreationOperation creation => Create(creation),
            IWithOperation copy => Copy(copy),
            ITupleOperation tuple => Tuple(tuple),
            IArrayCreationOperation array => CreateArray(array),
            ICollectionExpressionOperation collection => CreateCollection(collection),
            IThrowOperation { Exception: { } thrown } => Throw(thrown),
            _ => Unknown,
        };

    private static Expression Slot(int slot) => frame => frame[slot].Known;

    private static Expression Throw(IOperation thrown)
    {
        string name = ((thrown as IConversionOperation)?.Operand ?? thrown).Type?.Name ?? nameof(Exception);
        return _ => throw Halt.Threw(name);
    }

    private static Expression Through(Expression operand, Func<Value, Value>? convert) =>
        convert is null ? operand : frame => convert(operand(frame));

    private Expression Converted(IOperation operand, ITypeSymbol? type, bool isChecked = false) =>
        Through(Translate(operand), interpreter.Conversions.Between(operand.Type, type, isChecked));

    private Expression Convert(IConversionOperation conversion)
    {
        if (!conversion.Conversion.Exists || conversion.IsTryCast)
        {
            return Unknown;
        }

        if (conversion.OperatorMethod is not { DeclaringSyntaxReferences.Length: > 0 } method)
        {
            return Converted(conversion.Operand, conversion.Type, conversion.IsChecked);
        }

        var result = Call(method, null, [(0, Converted(conversion.Operand, method.Parameters[0].Type))]);
        return conversion.Operand.Type.IsNullable()
            ? Unknown
            : Through(result, interpreter.Conversions.Between(method.ReturnType, conversion.Type));
    }

    private Expression Unary(IUnaryOperation unary)
    {
        var operand = Translate(unary.Operand);
        if (unary.OperatorMethod is { } method)
        {
            return unary.IsLifted ? Unknown : Call(method, null, [(0, operand)]);
        }

        if (NumberType.Of(unary.Type) is not { } type || unary.IsLifted)
        {
            return Unknown;
        }

        return unary.OperatorKind switch
        {
            UnaryOperatorKind.Plus => operand,
            UnaryOperatorKind.Not => frame => Value.Of(!operand(frame).IsTrue),
            UnaryOperatorKind.Minus when type.IsReal => frame => Value.Of(-operand(frame).Real),
            UnaryOperatorKind.Minus => frame => Value.Of(type.Wrap(-operand(frame).Integer)),
            UnaryOperatorKind.BitwiseNegation => frame => Value.Of(type.Wrap(~operand(frame).Integer)),
            _ => Unknown,
        };
    }

    private Expression Binary(IBinaryOperation binary)
    {
        var (left, right) = (Translate(binary.LeftOperand), Translate(binary.RightOperand));
        var kind = binary.OperatorKind;
        if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
        {
            bool decisive = kind == BinaryOperatorKind.ConditionalOr;
            return binary.OperatorMethod is null
                ? frame => left(frame).IsTrue == decisive ? Value.Of(decisive) : right(frame)
                : Unknown;
        }

        if (binary.OperatorMethod is { IsImplicitlyDeclared: false } method && IsFollowed(method))
        {
            return binary.IsLifted ? Unknown : Call(method, null, [(0, left), (1, right)]);
        }

        var type = Arithmetic.IsComparison(kind) ? binary.LeftOperand.Type ?? binary.RightOperand.Type : binary.Type;
        var apply = NumberType.Of(type) is { } number
            ? interpreter.Arithmetic.Binary(kind, number, binary.IsChecked)
            : Equality(kind, type);
        if (type.IsNullable() || type?.IsValueType != true)
        {
            return frame => Lift(kind, apply, left(frame), right(frame));
        }

        return apply is null ? Unknown : frame => apply(left(frame), right(frame));
    }

    private static bool IsFollowed(IMethodSymbol method) =>
        method.DeclaringSyntaxReferences.Length > 0 || method.ContainingType.IsTimeSpan();

    private static Value Lift(BinaryOperatorKind kind, Operator? apply, Value left, Value right)
    {
        if (!left.IsNull && !right.IsNull)
        {
            return apply is null ? throw Halt.Unknown() : apply(left, right);
        }

        return kind switch
        {
            BinaryOperatorKind.Equals => Value.Of(left.IsNull == right.IsNull),
            BinaryOperatorKind.NotEquals => Value.Of(left.IsNull != right.IsNull),
            _ when Arithmetic.IsComparison(kind) => Value.Of(false),
            BinaryOperatorKind.And or BinaryOperatorKind.Or => throw Halt.Unknown(),
            _ => apply is null ? throw Halt.Unknown() : Value.Null,
        };
    }

    private Operator? Equality(BinaryOperatorKind kind, ITypeSymbol? type)
    {
        if (kind is not (BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals) || !layouts.IsComparedBySlots(type))
        {
            return null;
        }

        return (left, right) =>
        {
            meter.NoteGaps(left, right);
            return Value.Of(left.Equals(right) == (kind == BinaryOperatorKind.Equals));
        };
    }

    private Expression CompareTuples(ITupleBinaryOperation comparison)
    {
        var type = comparison.LeftOperand.Type;
        var (left, right) = (Translate(comparison.LeftOperand), Translate(comparison.RightOperand));
        return
            HaveSameSlots(type, comparison.RightOperand.Type) && Equality(comparison.OperatorKind, type) is { } equals
            ? frame => equals(left(frame), right(frame))
            : Unknown;
    }

    private bool HaveSameSlots(ITypeSymbol? left, ITypeSymbol? right) =>
        left is not null && right is not null && interpreter.Conversions.Between(left, right) is null;

    private Expression Choose(IConditionalOperation choice)
    {
        var condition = Translate(choice.Condition);
        var (whenTrue, whenFalse) = (Translate(choice.WhenTrue), Translate(choice.WhenFalse));
        return frame => condition(frame).IsTrue ? whenTrue(frame) : whenFalse(frame);
    }

    private Expression Coalesce(ICoalesceOperation fallback)
    {
        var (first, second) = (Translate(fallback.Value), Translate(fallback.WhenNull));
        var convert = interpreter.Conversions.Between(fallback.Value.Type, fallback.Type);
        return frame =>
        {
            var value = first(frame);
            return value.IsNull ? second(frame) : convert?.Invoke(value) ?? value;
        };
    }

    private Expression AccessUnlessNull(IConditionalAccessOperation access)
    {
        var receiver = Translate(access.Operation);
        int outer = accessedSlot;
        int slot = accessedSlot = Temporary();
        var rest = Translate(access.WhenNotNull);
        accessedSlot = outer;
        return frame =>
        {
            frame[slot] = receiver(frame);
            return frame[slot].IsNull ? Value.Null : rest(frame);
        };
    }
}
