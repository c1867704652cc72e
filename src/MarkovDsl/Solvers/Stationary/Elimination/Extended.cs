using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>
/// The sum of two doubles (Dekker, 1971) times 2^(256 level): about 30 digits, and a range without end. It serves
/// where a double fails: ratios past 1e308, or a million roundings in a row that may all lean the same way.
/// </summary>
internal readonly struct Extended : IMagnitude<Extended>
{
    private const int LevelBits = 256;
    private const double Ceiling = 18446744073709551616.0 * 18446744073709551616.0;
    private const double Level = Ceiling * Ceiling;

    /// <summary>Zero, or in [2^-128, 2^128), so that a product or quotient is at most one level out.</summary>
    private readonly double high;
    private readonly double low;
    private readonly long level;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Extended(double large, double small, long level)
    {
        high = large + small;
        low = small - (high - large);
        if (high >= Ceiling)
        {
            (high, low, level) = (high * (1 / Level), low * (1 / Level), level + 1);
        }
        else if (high < 1 / Ceiling)
        {
            (high, low, level) = (high * Level, low * Level, level - 1);
        }

        this.level = level;
    }

    public static double Roundoff => 16 * Rounding.Unit * Rounding.Unit;

    public bool IsZero => high == 0;

    public bool IsInRange => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator +(Extended a, Extended b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        long level = Math.Max(a.level, b.level);
        double scaleA = Shrink(level - a.level), scaleB = Shrink(level - b.level);
        double x = a.high * scaleA, y = b.high * scaleB;
        double total = x + y, part = total - x;
        return new(total, (x - (total - part)) + (y - part) + ((a.low * scaleA) + (b.low * scaleB)), level);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator *(Extended a, Extended b)
    {
        double product = a.high * b.high;
        double rest = Math.FusedMultiplyAdd(a.high, b.high, -product) + ((a.high * b.low) + (a.low * b.high));
        return new(product, rest, a.level + b.level);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator /(Extended a, Extended b)
    {
        double quotient = a.high / b.high;
        double rest = Math.FusedMultiplyAdd(-quotient, b.high, a.high) + a.low - (quotient * b.low);
        return new(quotient, rest / b.high, a.level - b.level);
    }

    public static Extended From(double value)
    {
        if (value is 0 or (>= 1 / Ceiling and < Ceiling))
        {
            return new(value, 0, 0);
        }

        int level = Math.ILogB(value) / LevelBits;
        return new(Math.ScaleB(value, -level * LevelBits), 0, level);
    }

    public static Extended Least(Extended least, Extended next) => least;

    public static void AddMultiple(Span<Extended> target, ReadOnlySpan<Extended> source, Extended factor)
    {
        for (int j = 0; j < source.Length; j++)
        {
            if (!source[j].IsZero)
            {
                target[j] += source[j] * factor;
            }
        }
    }

    public static StationaryVector? Normalize(ReadOnlySpan<Extended> weights, Accuracy accuracy)
    {
        Extended total = default;
        foreach (var weight in weights)
        {
            total += weight;
        }

        var values = new double[weights.Length];
        long[]? exponents = null;
        for (int state = 0; state < values.Length; state++)
        {
            var share = weights[state] / total;
            values[state] = share.high;
            if (share.level < -3)
            {
                (exponents ??= new long[values.Length])[state] = share.level * LevelBits;
            }
            else if (share.level < 0)
            {
                values[state] = Math.ScaleB(share.high, (int)share.level * LevelBits);
            }
        }

        return new(values, exponents, accuracy);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Shrink(long levels) => levels == 0 ? 1 : levels == 1 ? 1 / Level : 0;
}
