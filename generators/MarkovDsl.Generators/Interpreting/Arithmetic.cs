using Microsoft.CodeAnalysis.Operations;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace MarkovDsl.Generators.Interpreting;

internal delegate Value Operator(Value left, Value right);

/// <summary>C#'s built-in operators, with the rounding and wrapping of the compiled code.</summary>
internal sealed class Arithmetic(Meter meter)
{
    public static bool IsComparison(BinaryOperatorKind kind) =>
        kind
            is BinaryOperatorKind.Equals
                or NotEquals
                or LessThan
                or LessThanOrEqual
                or GreaterThan
                or GreaterThanOrEqual;

    /// <param name="type">That of the operands for a comparison, and else that of the result.</param>
    public Operator? Binary(BinaryOperatorKind kind, NumberType type, bool isChecked = false)
    {
        var apply = Unwatched(kind, type, isChecked);
        if (apply is null || kind is not (Remainder or And) || type.Bits == 1)
        {
            return apply;
        }

        return (left, right) =>
        {
            meter.Cycles?.AddRange([type.ToDouble(left), type.ToDouble(right)]);
            return apply(left, right);
        };
    }

    private Operator? Unwatched(BinaryOperatorKind kind, NumberType type, bool isChecked)
    {
        if (IsComparison(kind))
        {
            return type.IsReal ? CompareReals(kind) : CompareIntegers(kind, type);
        }

        if (type.IsReal)
        {
            return OnReals(kind, type);
        }

        if (OnIntegers(kind, type) is not { } exact)
        {
            return null;
        }

        return (left, right) =>
        {
            long result = exact(left.Integer, right.Integer);
            long wrapped = type.Wrap(result);
            return isChecked && wrapped != result ? throw Halt.Unknown() : Value.Of(wrapped);
        };
    }

    private static bool Holds(BinaryOperatorKind kind, int order) =>
        kind switch
        {
            BinaryOperatorKind.Equals => order == 0,
            NotEquals => order != 0,
            LessThan => order < 0,
            LessThanOrEqual => order <= 0,
            GreaterThan => order > 0,
            _ => order >= 0,
        };

    private static long Divisor(long dividend, long divisor) =>
        divisor switch
        {
            0 => throw Halt.Threw(nameof(DivideByZeroException)),
            -1 when dividend is int.MinValue or long.MinValue => throw Halt.Unknown(),
            _ => divisor,
        };

    private Operator CompareIntegers(BinaryOperatorKind kind, NumberType type) =>
        (left, right) =>
        {
            meter.Gaps?.Add((double)left.Integer - right.Integer);
            return Value.Of(Holds(kind, type.Compare(left.Integer, right.Integer)));
        };

    private Operator CompareReals(BinaryOperatorKind kind) =>
        (left, right) =>
        {
            meter.RealsDecide = true;
            meter.Gaps?.Add(left.Real - right.Real);
            bool isUnordered = double.IsNaN(left.Real) || double.IsNaN(right.Real);
            return Value.Of(isUnordered ? kind == NotEquals : Holds(kind, left.Real.CompareTo(right.Real)));
        };

    private Operator? OnReals(BinaryOperatorKind kind, NumberType type) =>
        kind switch
        {
            Add => (left, right) => type.Round(left.Real + right.Real),
            Subtract => (left, right) => type.Round(RealGap(left.Real - right.Real)),
            Multiply => (left, right) => type.Round(left.Real * right.Real),
            Divide => (left, right) => type.Round(left.Real / right.Real),
            Remainder => (left, right) => type.Round(left.Real % right.Real),
            _ => null,
        };

    private Func<long, long, long>? OnIntegers(BinaryOperatorKind kind, NumberType type)
    {
        // Types narrower than int are shifted as ints.
        int mask = Math.Max(type.Bits, 32) - 1;
        var unsigned = new NumberType(mask + 1, IsSigned: false);
        return kind switch
        {
            Add => (left, right) => unchecked(left + right),
            Subtract => IntegerGap,
            Multiply => (left, right) => unchecked(left * right),
            Divide when type.IsUnsignedLong => (left, right) =>
                unchecked((long)((ulong)left / (ulong)Divisor(0, right))),
            Divide => (left, right) => left / Divisor(left, right),
            Remainder when type.IsUnsignedLong => (left, right) =>
                unchecked((long)((ulong)left % (ulong)Divisor(0, right))),
            Remainder => (left, right) => left % Divisor(left, right),
            And => (left, right) => left & right,
            Or => (left, right) => left | right,
            ExclusiveOr => (left, right) => left ^ right,
            LeftShift => (left, right) => type.Wrap(left << (int)(right & mask)),
            RightShift when type.IsSigned => (left, right) => left >> (int)(right & mask),
            RightShift or UnsignedRightShift => (left, right) => type.Wrap(unsigned.Wrap(left) >>> (int)(right & mask)),
            _ => null,
        };
    }

    private long IntegerGap(long left, long right)
    {
        meter.Gaps?.Add((double)left - right);
        return unchecked(left - right);
    }

    private double RealGap(double gap)
    {
        meter.RealsDecide |= gap <= 0;
        meter.Gaps?.Add(gap);
        return gap;
    }
}
