using Microsoft.CodeAnalysis;
using static Microsoft.CodeAnalysis.SpecialType;

namespace MarkovDsl.Generators.Interpreting;

/// <summary>How a built-in number, a bool or an enum rounds and wraps.</summary>
internal sealed record NumberType(int Bits, bool IsSigned, bool IsReal = false)
{
    public static readonly NumberType Double = new(64, IsSigned: true, IsReal: true);

    private static readonly Dictionary<SpecialType, NumberType> All = new()
    {
        [System_Boolean] = new(1, IsSigned: false),
        [System_Byte] = new(8, IsSigned: false),
        [System_SByte] = new(8, IsSigned: true),
        [System_Char] = new(16, IsSigned: false),
        [System_UInt16] = new(16, IsSigned: false),
        [System_Int16] = new(16, IsSigned: true),
        [System_UInt32] = new(32, IsSigned: false),
        [System_Int32] = new(32, IsSigned: true),
        [System_UInt64] = new(64, IsSigned: false),
        [System_Int64] = new(64, IsSigned: true),
        [System_Single] = new(32, IsSigned: true, IsReal: true),
        [System_Double] = Double,
    };

    /// <summary>Whether values above <see cref="long.MaxValue"/> occur, which are held as negative ones.</summary>
    public bool IsUnsignedLong => Bits == 64 && !IsSigned;

    /// <summary>Null for any other type, and for <c>decimal</c>.</summary>
    public static NumberType? Of(ITypeSymbol? type)
    {
        var plain = type.Unwrapped();
        var underlying = (plain as INamedTypeSymbol)?.EnumUnderlyingType ?? plain;
        return underlying is not null && All.TryGetValue(underlying.SpecialType, out var known) ? known : null;
    }

    public long Wrap(long number)
    {
        int spare = 64 - Bits;
        return IsSigned ? (number << spare) >> spare : (number << spare) >>> spare;
    }

    public Value Round(double number) => Value.Of(Bits == 32 ? (float)number : number);

    public double ToDouble(Value number)
    {
        if (IsReal)
        {
            return number.Real;
        }

        return IsUnsignedLong ? (double)unchecked((ulong)number.Integer) : number.Integer;
    }

    /// <summary>The order of two integers.</summary>
    public int Compare(long left, long right) =>
        IsUnsignedLong ? unchecked((ulong)left).CompareTo(unchecked((ulong)right)) : left.CompareTo(right);
}
