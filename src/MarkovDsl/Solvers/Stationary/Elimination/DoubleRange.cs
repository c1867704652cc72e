using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>A double: the fast arithmetic, which elimination tries first.</summary>
internal readonly record struct DoubleRange(double Value) : IMagnitude<DoubleRange>
{
    private const int ShortRow = 12;

    public static double Roundoff => Rounding.Unit;

    public bool IsZero => Value == 0;

    public bool IsInRange => Value is >= Rounding.Negligible and <= 1 / Rounding.Negligible;

    public static DoubleRange operator +(DoubleRange a, DoubleRange b) => new(a.Value + b.Value);

    public static DoubleRange operator *(DoubleRange a, DoubleRange b) => new(a.Value * b.Value);

    public static DoubleRange operator /(DoubleRange a, DoubleRange b) => new(a.Value / b.Value);

    public static DoubleRange From(double value) => new(value);

    public static DoubleRange Least(DoubleRange least, DoubleRange next) =>
        next.Value < least.Value && next.Value > 0 ? next : least;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<DoubleRange> target, ReadOnlySpan<DoubleRange> source, DoubleRange factor)
    {
        target = target[..source.Length];
        if (source.Length > ShortRow)
        {
            var sums = MemoryMarshal.Cast<DoubleRange, double>(target);
            TensorPrimitives.MultiplyAddEstimate(
                MemoryMarshal.Cast<DoubleRange, double>(source),
                factor.Value,
                sums,
                sums
            );
            return;
        }

        for (int j = 0; j < source.Length; j++)
        {
            target[j] += source[j] * factor;
        }
    }

    public static void AddPanel(Span<DoubleRange> rates, int size, int kept, int width)
    {
        var all = MemoryMarshal.Cast<DoubleRange, double>(rates);
        BlockProduct.Add(all[kept..], size, all[(kept * size)..], size, all, size, kept, width, kept);
    }

    public static StationaryVector? Normalize(ReadOnlySpan<DoubleRange> weights, Accuracy accuracy)
    {
        double total = Sum.Of(MemoryMarshal.Cast<DoubleRange, double>(weights));
        var values = new double[weights.Length];
        for (int state = 0; state < values.Length; state++)
        {
            values[state] = weights[state].Value / total;
            if (!(values[state] >= Rounding.Negligible))
            {
                return null;
            }
        }

        return new(values, null, accuracy);
    }

    public Extended ToExtended() => Extended.From(Value);
}
