using System.Runtime.CompilerServices;

namespace MarkovDsl.Kernels;

/// <summary>
/// A non-negative number with a double's precision and a 64-bit exponent. The long-run probabilities of one chain can
/// differ by far more than 1e308, and a state that is that unlikely can still be the only way to a likely one.
/// </summary>
internal readonly struct ExtendedRange
{
    private const long FractionBits = (1L << 52) - 1;
    private const int Bias = 1023;

    /// <summary>Zero, or in [1, 2).</summary>
    private readonly double mantissa;

    /// <summary>Makes <paramref name="value"/> times 2^<paramref name="exponent"/>, for a finite value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ExtendedRange(double value, long exponent = 0)
    {
        if (value == 0)
        {
            return;
        }

        long bits = BitConverter.DoubleToInt64Bits(value);
        if (bits >> 52 == 0)
        {
            bits = BitConverter.DoubleToInt64Bits(value * (1L << 54));
            exponent -= 54;
        }

        mantissa = BitConverter.Int64BitsToDouble((bits & FractionBits) | ((long)Bias << 52));
        Exponent = exponent + (bits >> 52) - Bias;
    }

    /// <summary>The base-2 logarithm, rounded down. Meaningless for zero.</summary>
    public long Exponent { get; }

    public bool IsZero => mantissa == 0;

    public static implicit operator ExtendedRange(double value) => new(value);

    /// <summary>The nearest double, which may be zero or infinite.</summary>
    public static explicit operator double(ExtendedRange value) =>
        Math.ScaleB(value.mantissa, (int)Math.Clamp(value.Exponent, -2000, 2000));

    public static ExtendedRange operator *(ExtendedRange a, ExtendedRange b) =>
        new(a.mantissa * b.mantissa, a.Exponent + b.Exponent);

    public static ExtendedRange operator /(ExtendedRange a, ExtendedRange b) =>
        new(a.mantissa / b.mantissa, a.Exponent - b.Exponent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ExtendedRange operator +(ExtendedRange a, ExtendedRange b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        if (a.Exponent < b.Exponent)
        {
            (a, b) = (b, a);
        }

        long gap = a.Exponent - b.Exponent;
        return gap > 60
            ? a
            : new(a.mantissa + (b.mantissa * BitConverter.Int64BitsToDouble((Bias - gap) << 52)), a.Exponent);
    }
}
