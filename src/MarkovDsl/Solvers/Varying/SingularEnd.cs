namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// The mean of a rate over a very short interval that has a pole at one end. At a distance s from the pole the rate is
/// taken to be c + k s^-a. Three values at distances in geometric progression give a, k and c, and the integral
/// diverges if a is 1 or more.
/// </summary>
/// <param name="Mean">The mean; or, if the integral diverges, the rate at a fixed distance from the pole.</param>
/// <param name="Doubt">The relative error of the mean.</param>
/// <param name="Diverges">Whether the integral is infinite.</param>
internal readonly record struct SingularEnd(double Mean, double Doubt, bool Diverges)
{
    private const double Ratio = 8;

    /// <summary>A power above this is taken for 1, from which the rounding of the time may have moved it.</summary>
    private const double SteepestPower = 0.998;

    public static SingularEnd Of(RowReader reader, int state, int term, CurveFit fit, ReadOnlySpan<double> samples)
    {
        // Distances that are powers of two are exact, however late the pole is.
        double farthest = Math.ScaleB(1, Math.ILogB(fit.Length) - 1);
        bool isAtStart = samples[0] > samples[^1];
        Span<double> values = stackalloc double[4];
        for (int i = 0; i < values.Length; i++)
        {
            double distance = farthest / Math.Pow(Ratio, i);
            double time = isAtStart ? fit.Start + distance : fit.End - distance;
            values[i] = reader.Probe(state, term, Math.Clamp(time, fit.Times[0], fit.Times[^1]));
        }

        double? outer = PowerLawMean(values[..3], farthest / fit.Length);
        double? inner = PowerLawMean(values[1..], farthest / Ratio / fit.Length);
        if (outer is double.PositiveInfinity && inner is not null)
        {
            return new(values[1], 0, Diverges: true);
        }

        if (outer is { } mean && inner is { } other && double.IsFinite(mean + other))
        {
            return new(mean, Math.Abs(1 - (other / mean)), Diverges: false);
        }

        double tail = Math.Abs(fit.Series[^1]) + Math.Abs(fit.Series[^2]);
        double plain = fit.Series[0];
        return new(plain, plain == 0 ? 0 : Math.Min(1, tail / Math.Abs(plain)), Diverges: false);
    }

    /// <summary>Null unless the values rise towards the pole like a power.</summary>
    /// <param name="values">Three values, each nearer to the pole.</param>
    /// <param name="share">The distance of the first, as a share of the interval.</param>
    private static double? PowerLawMean(ReadOnlySpan<double> values, double share)
    {
        double rise = values[1] - values[0];
        double growth = (values[2] - values[1]) / rise;
        if (!(rise > 0 && growth > 1.01))
        {
            return null;
        }

        double power = Math.Log(growth, Ratio);
        double singular = rise / (growth - 1);
        return power > SteepestPower
            ? double.PositiveInfinity
            : values[0] - singular + (singular * Math.Pow(share, power) / (1 - power));
    }
}
