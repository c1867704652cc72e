using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>Where a panel on which a rate has no polynomial should be cut.</summary>
/// <param name="Time">The place, strictly inside the panel.</param>
/// <param name="IsForScale">True if the rate is smooth, and only changes too much for one polynomial.</param>
internal readonly record struct Cut(double Time, bool IsForScale);

/// <summary>Finds the edges of one term of a row: its jumps, kinks and poles, and where it turns infinite or faulty.</summary>
/// <param name="reader">Reads the rows.</param>
/// <param name="noise">Tells noise from edges.</param>
/// <param name="trial">Tries fits on parts of a panel.</param>
internal sealed class EdgeFinder(RowReader reader, NoiseFilter noise, CurveFit trial)
{
    /// <summary>Halving comes no nearer to an end than a fit reads.</summary>
    private const int MostHalvings = 100;

    private readonly double[] samples = new double[CurveFit.Samples];

    /// <summary>True if the last zoom led to the start of its interval, as it would again in the first half.</summary>
    private bool hasZoomedToStart;

    /// <summary>The first time after one at which a test holds, given a later one at which it does not.</summary>
    public static double FirstChange(double early, double late, Func<double, bool> holds)
    {
        for (int halving = 0; halving < 2 * MostHalvings; halving++)
        {
            double middle = early + ((late - early) / 2);
            if (middle == early || middle == late)
            {
                break;
            }

            (early, late) = holds(middle) ? (middle, late) : (early, middle);
        }

        return late;
    }

    /// <summary>Whether an interval is so short that a singular end is bridged rather than approached any further.</summary>
    /// <param name="fit">The failed fit.</param>
    /// <param name="values">Its samples.</param>
    /// <param name="span">The length of the question.</param>
    public static bool IsShortest(CurveFit fit, ReadOnlySpan<double> values, double span)
    {
        double inner = Math.Max(Math.Abs(values[1]), Math.Abs(values[^2]));
        bool isSlight = fit.Length <= 1e-5 * span && Math.Max(inner, Math.Abs(values[8])) * fit.Length <= 1e-15;
        return isSlight || fit.Length <= Math.Max((1 << 22) * CurveFit.Grain(fit.End), 1e-250);
    }

    /// <summary>Halves an interval on which a term has no polynomial, until the reason shows.</summary>
    public Cut Locate(int state, int term, double start, double end, MassHeld held)
    {
        var (low, high) = (start, end);
        for (int level = 0; ; level++)
        {
            bool isKnown = level > 0 && hasZoomedToStart && low == start;
            if ((level < 16 && !isKnown) || level % 16 == 0)
            {
                if (Zoom(state, term, low, high) is { } edge)
                {
                    return new(edge, IsForScale: false);
                }
            }

            double middle = low + ((high - low) / 2);
            if (!IsUsable(state, term, low, middle, held))
            {
                high = middle;
            }
            else if (!IsUsable(state, term, middle, high, held))
            {
                low = middle;
            }
            else
            {
                return new(middle, IsForScale: low == start);
            }

            if (IsShortest(trial, samples, noise.Span))
            {
                return low == start ? new(high, IsForScale: true) : new(low, IsForScale: false);
            }
        }
    }

    /// <summary>
    /// Follows the largest second difference into ever smaller windows. That of a smooth curve is soon the same in all
    /// of them, and then there is no edge; nor is there if the way leads to an end of the interval.
    /// </summary>
    public double? Zoom(int state, int term, double start, double end)
    {
        trial.Place(start, end);
        var (first, last) = (trial.Times[0], trial.Times[^1]);
        Span<double> t = [first, 0, first + ((last - first) / 2), 0, last];
        Span<double> f = [Value(t[0]), 0, Value(t[2]), 0, Value(t[4])];
        for (int halving = 0; halving < MostHalvings; halving++)
        {
            hasZoomedToStart = halving > 32 && t[0] == first;
            (t[1], t[3]) = (t[0] + ((t[2] - t[0]) / 2), t[2] + ((t[4] - t[2]) / 2));
            (f[1], f[3]) = (Value(t[1]), Value(t[3]));
            int odd = FirstNotFinite(f);
            if (odd >= 0)
            {
                return odd == 0 ? null : FirstChange(t[odd - 1], t[odd], time => double.IsFinite(Value(time)));
            }

            if (t[4] - t[0] <= 4 * CurveFit.Grain(t[0]))
            {
                return IsAtAnEnd(t) ? null : LargestChange(t, f, state, term);
            }

            double left = f[0] - (2 * f[1]) + f[2];
            double centre = f[1] - (2 * f[2]) + f[3];
            double right = f[2] - (2 * f[3]) + f[4];
            double size = Math.Max(Math.Abs(centre), Math.Max(Math.Abs(left), Math.Abs(right)));
            if (size <= 16 * Rounding.Unit * Math.Abs(f[2]))
            {
                return IsAtAnEnd(t) ? null : t[2];
            }

            if (Math.Max(Math.Abs(left - centre), Math.Abs(right - centre)) < size / 4)
            {
                return null;
            }

            int from = size == Math.Abs(centre) ? 1 : 2;
            from = size == Math.Abs(left) ? 0 : from;
            (t[0], t[2], t[4]) = (t[from], t[from + 1], t[from + 2]);
            (f[0], f[2], f[4]) = (f[from], f[from + 1], f[from + 2]);
        }

        return null;

        double Value(double time) => reader.Probe(state, term, time);

        // Within a few doubles of a pole, their uneven spacing looks like an edge.
        bool IsAtAnEnd(Span<double> window) =>
            window[0] - first <= 256 * CurveFit.Grain(first) || last - window[4] <= 256 * CurveFit.Grain(last);
    }

    private static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Of a few neighbouring doubles, the first with the new value; or the one before, if that is a pole.</summary>
    private double LargestChange(ReadOnlySpan<double> times, ReadOnlySpan<double> values, int state, int term)
    {
        int after = 1;
        for (int i = 2; i < times.Length; i++)
        {
            after = Math.Abs(values[i] - values[i - 1]) > Math.Abs(values[after] - values[after - 1]) ? i : after;
        }

        double later = reader.Probe(state, term, Math.BitIncrement(times[after]));
        bool fallsFromPole = values[after] > values[after - 1] && values[after] > 1.01 * later;
        return fallsFromPole ? times[after - 1] : times[after];
    }

    private bool IsUsable(int state, int term, double start, double end, MassHeld held)
    {
        trial.Place(start, end);
        reader.Read(state, trial.Times);
        reader.ValuesOf(term).CopyTo(samples);
        return trial.Fit(samples) || noise.IsNoisy(state, term, trial, samples, held);
    }
}
