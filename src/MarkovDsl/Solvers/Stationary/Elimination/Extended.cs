using System.Runtime.CompilerServices;
using MarkovDsl.Solvers.Stationary.Iteration;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>
/// A double and its rounding error (Dekker, 1971) times 2^(128 level): 22 digits, and a range without end. It serves
/// where a double fails: ratios past 1e308, or a million roundings in a row that may all lean the same way.
/// </summary>
internal readonly struct Extended : IMagnitude<Extended>
{
    private const int LevelBits = 128;
    private const double Ceiling = 18446744073709551616.0;
    private const double Up = Ceiling * Ceiling,
        Down = 1 / Up;

    /// <summary>Zero, or in [2^-64, 2^64), so that a product or quotient is at most one level out.</summary>
    private readonly double high;
    private readonly float low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Extended(double large, double small, int level)
    {
        double sum = large + small,
            rest = small - (sum - large);
        if (sum >= Ceiling)
        {
            (sum, rest, level) = (sum * Down, rest * Down, level + 1);
        }
        else if (sum < 1 / Ceiling)
        {
            (sum, rest, level) = (sum * Up, rest * Up, sum == 0 ? 0 : level - 1);
        }

        (high, low, Level) = (sum, (float)rest, level);
    }

    public static double Roundoff => 1 / (Ceiling * 1024);

    public int Level { get; }

    public bool IsZero => high == 0;

    public bool IsInRange => true;

    // Never denormal, nor is the product of two numbers scaled by them.
    private static ReadOnlySpan<double> Shrink => [1, Down, Down * Down, Down * Down * Down, 0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator +(Extended a, Extended b)
    {
        double x = a.high,
            y = b.high,
            lows = (double)a.low + b.low;
        int level = a.Level;
        if (a.Level != b.Level)
        {
            level =
                a.IsZero ? b.Level
                : b.IsZero ? a.Level
                : Math.Max(a.Level, b.Level);
            double scaleA = a.ScaleTo(level),
                scaleB = b.ScaleTo(level);
            (x, y, lows) = (x * scaleA, y * scaleB, (a.low * scaleA) + (b.low * scaleB));
        }

        double total = x + y,
            part = total - x;
        return new(total, (x - (total - part)) + (y - part) + lows, level);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator *(Extended a, Extended b)
    {
        double product = a.high * b.high;
        double rest = Math.FusedMultiplyAdd(a.high, b.high, -product) + ((a.high * b.low) + (a.low * b.high));
        return new(product, rest, a.Level + b.Level);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended operator /(Extended a, Extended b)
    {
        double quotient = a.high / b.high;
        double rest = Math.FusedMultiplyAdd(-quotient, b.high, a.high) + a.low - (quotient * b.low);
        return new(quotient, rest / b.high, a.Level - b.Level);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended From(double value) => From(value, 0);

    /// <summary>A finite value times 2^(128 <paramref name="level"/>).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended From(double value, int level)
    {
        for (; value >= Up; level++)
        {
            value *= Down;
        }

        for (; value is > 0 and < Down; level--)
        {
            value *= Up;
        }

        return new(value, 0, level);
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

    public static void AddPanel(Span<Extended> rates, int size, int kept, int width) =>
        ScaledPanel.Add(rates, size, kept, width);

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
            bool fits = share.Level >= -7;
            values[state] = fits ? Math.ScaleB(share.high, share.Level * LevelBits) : share.high;
            if (!fits)
            {
                (exponents ??= new long[values.Length])[state] = (long)share.Level * LevelBits;
            }
        }

        return new(values, exponents, accuracy);
    }

    public Extended ToExtended() => this;

    public Kernels.ExtendedRange ToExtendedRange() => new(high, (long)LevelBits * Level);

    /// <summary>As a multiple of a level no lower than its own; zero if it is more than three levels below.</summary>
    public double InUnitsOf(int level) => high * ScaleTo(level);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ScaleTo(int level) => Shrink[(int)Math.Min((uint)(level - Level), 4)];
}
