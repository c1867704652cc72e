using System.Runtime.CompilerServices;

namespace MarkovDsl.Kernels;

/// <summary>A running sum that carries its rounding error along (Knuth's two-sum), so length costs no digits.</summary>
internal struct Sum(double high, double low)
{
    public readonly double Value => double.IsFinite(high) ? high + low : high;

    /// <summary>What <see cref="Value"/> rounds away.</summary>
    public readonly double Remainder => low - (Value - high);

    public static double Of(ReadOnlySpan<double> values)
    {
        Sum sum = default;
        foreach (double value in values)
        {
            sum.Add(value);
        }

        return sum.Value;
    }

    public static double OfProducts(ReadOnlySpan<double> values, Coded<double> weights)
    {
        Sum sum = default;
        for (int i = 0; i < values.Length; i++)
        {
            sum.Add(values[i] * weights[i]);
        }

        return sum.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        double total = high + value;
        double part = total - high;
        low += (high - (total - part)) + (value - part);
        high = total;
    }
}
