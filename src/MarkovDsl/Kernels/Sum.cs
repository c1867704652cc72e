using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Kernels;

/// <summary>A running sum that carries its rounding error along (Knuth's two-sum), so length costs no digits.</summary>
internal struct Sum(double high, double low)
{
    /// <summary>In a long vector a few terms at a time are added plainly, which costs a rounding or two in all.</summary>
    private const int Batch = 64;

    public readonly double Value => double.IsFinite(high) ? high + low : high;

    /// <summary>What <see cref="Value"/> rounds away.</summary>
    public readonly double Remainder => low - (Value - high);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<double> values)
    {
        Sum sum = default;
        for (; values.Length > Batch; values = values[Batch..])
        {
            Vector512<double> lanes = default;
            for (int i = 0; i < Batch; i += Vector512<double>.Count)
            {
                lanes += Vector512.Create(values[i..]);
            }

            sum.Add(Vector512.Sum(lanes));
        }

        foreach (double value in values)
        {
            sum.Add(value);
        }

        return sum.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double OfProducts(ReadOnlySpan<double> values, PaletteVector<double> weights)
    {
        Sum sum = default;
        int i = 0;
        for (; i < values.Length - Batch; i += 4)
        {
            sum.Add(
                (values[i] * weights[i])
                    + (values[i + 1] * weights[i + 1])
                    + ((values[i + 2] * weights[i + 2]) + (values[i + 3] * weights[i + 3]))
            );
        }

        for (; i < values.Length; i++)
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
