using System.Runtime.Intrinsics;

namespace MarkovDsl.Solvers.Varying;

/// <summary>How much depends on a state's rates.</summary>
/// <param name="Bound">About the most mass that it will hold.</param>
/// <param name="IsDeclining">True if most of what it once held has gone.</param>
/// <param name="IsSpent">True if it once held far more, and what is left is too little for any answer to show.</param>
internal readonly record struct MassHeld(double Bound, bool IsDeclining, bool IsSpent);

/// <summary>
/// Deals with rates that are rough at every scale: those computed in single precision, and a density over a survival
/// function that has lost its digits. Their countless small jumps are not traced. The rate is projected on the
/// polynomials instead, by stratified sampling, which also gives the standard error of the result.
/// </summary>
/// <param name="reader">Reads the rows.</param>
/// <param name="tolerance">The relative error allowed in a value.</param>
internal sealed class NoiseFilter(RowReader reader, double tolerance)
{
    /// <summary>Up to about this many jumps in a question's span are traced, however small they are.</summary>
    private const double AlwaysTraced = 1 << 16;

    /// <summary>So many are traced if they are larger than single precision would make them, and they matter.</summary>
    private const double MostTraced = 1 << 19;

    /// <summary>Noise must show in each of so many short windows.</summary>
    private const int Windows = 16;

    /// <summary>The misfit that single precision can cause.</summary>
    private const double SingleRounding = 3e-7;

    private const int FewestSamples = 256;
    private const int MostSamples = 1 << 22;

    /// <summary>The readings that are shared out by how often the terms fire, and by the time that they cover.</summary>
    private const double ReadingsByFirings = 1 << 25;

    private const double ReadingsByTime = 1 << 22;

    private readonly CurveFit window = new(tolerance, imperceptible: 0);
    private readonly Vector512<double>[] moments = new Vector512<double>[Legendre.Count];

    /// <summary>The firings of all terms that have been averaged so far.</summary>
    private double allFirings;

    /// <summary>How many of those terms needed more than the fewest samples.</summary>
    private int resampled;

    /// <summary>The length of the question.</summary>
    public double Span { get; set; }

    /// <summary>Whether a fit has failed for noise alone, of a kind that may be averaged.</summary>
    public bool IsNoisy(int state, int term, CurveFit fit, ReadOnlySpan<double> values, MassHeld held)
    {
        bool isSmall = fit.Misfit <= 4 * Math.Sqrt(tolerance) * fit.Largest;
        bool mayBeNoise = held.IsSpent || (held.IsDeclining && fit.Misfit <= fit.Largest / 100);
        bool isHarmless = mayBeNoise && held.Bound * fit.Misfit * fit.Length <= tolerance;
        if (!double.IsFinite(fit.Misfit) || !(isSmall || isHarmless))
        {
            return false;
        }

        bool isSlight = fit.Misfit <= Math.Max(SingleRounding, 100 * tolerance) * fit.Largest;
        double length = fit.Length / Windows;
        if (!held.IsSpent && !(isSlight && AreSingles(values)))
        {
            length = Math.Min(length, Span / (isSlight || isHarmless ? AlwaysTraced : MostTraced));
        }

        double roughest = 0;
        for (int index = 0; index < Windows; index++)
        {
            double share = (index + Scatter.Share(index * index)) / Windows;
            double start = fit.Start + (share * (fit.Length - length));
            if (!(start + length > start))
            {
                return false;
            }

            window.Place(start, start + length);
            reader.Read(state, window.Times);
            if (window.Fit(reader.ValuesOf(term)) && window.Misfit <= fit.Misfit / 1000)
            {
                return false;
            }

            roughest = Math.Max(roughest, window.Misfit);
        }

        return fit.Misfit <= 4 * roughest;
    }

    /// <summary>The curve that is nearest to a noisy term in the mean square.</summary>
    /// <param name="state">The row.</param>
    /// <param name="term">The term.</param>
    /// <param name="fit">The failed fit, which is the first guess.</param>
    /// <param name="held">The mass at stake.</param>
    /// <param name="rivals">The number of curves in the panel so far, which share the work.</param>
    public Curve Average(int state, int term, CurveFit fit, MassHeld held, int rivals)
    {
        // A panel's share of the squared tolerance is its firings, or a small one of its own if those are fewer.
        double firings = held.Bound * Math.Min(1, Math.Abs(fit.Series[0]) * fit.Length);
        double share = Math.Max(firings, 0.05 / (1 + resampled));
        double allowed = 2.5 * tolerance * Math.Sqrt(share) / firings;

        double readings = (ReadingsByFirings * firings / (1 + allFirings)) + (ReadingsByTime * fit.Length / Span);
        double affordable = Math.Min(MostSamples, readings / rivals / reader.TermsOf(state).Length);
        allFirings += firings;

        // The error falls faster than the root of the samples once they resolve the jumps, so they grow in stages.
        int samples = FewestSamples;
        var curve = Sample(state, term, fit, samples);
        while (curve.Noise > allowed && 2 * samples <= affordable)
        {
            resampled += samples == FewestSamples ? 1 : 0;
            double wanted = 1.2 * samples * Math.Pow(curve.Noise / allowed, 2);
            double next = Math.Min(wanted, affordable);
            samples = (int)(next > 256.0 * samples ? next / 16 : next) & ~7;
            curve = Sample(state, term, fit, samples);
        }

        return curve;
    }

    private static bool AreSingles(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if ((float)value != value)
            {
                return false;
            }
        }

        return true;
    }

    private Curve Sample(int state, int term, CurveFit fit, int samples)
    {
        Array.Clear(moments);
        Span<double> times = stackalloc double[8];
        Vector512<double> squares = default;
        Vector512<double> largest = default;
        ulong jitter = (ulong)BitConverter.DoubleToInt64Bits(fit.End);
        for (int first = 0; first < samples; first += 8)
        {
            for (int i = 0; i < 8; i++)
            {
                jitter = (jitter * 6364136223846793005) + 1442695040888963407;
                double share = (first + i + ((jitter >> 40) / (double)(1 << 24))) / samples;
                times[i] = Math.Clamp(fit.Start + (share * fit.Length), fit.Times[0], fit.Times[^1]);
            }

            reader.Read(state, times);
            var x = fit.PositionsOf(Vector512.Create<double>(times));
            var residuals = (Vector512.Create(reader.ValuesOf(term)) - Legendre.Evaluate(fit.Series, x)) / fit.Largest;

            // A time at which the rate is not finite is left for the survey to find.
            residuals &= Vector512.IsFinite(residuals);
            Legendre.AddMoments(residuals, x, moments);
            largest = Vector512.Max(largest, Vector512.Abs(residuals));

            // Neighbouring strata share all but the noise.
            var differences = residuals - Vector512.Shuffle(residuals, Vector512.Create(1L, 0, 3, 2, 5, 4, 7, 6));
            squares += differences * differences;
        }

        var series = new double[Legendre.Count];
        double allowed = 0;
        for (int k = 0; k < series.Length; k++)
        {
            series[k] = (fit.Series[k] / fit.Largest) + (((2 * k) + 1) * Vector512.Sum(moments[k]) / samples);
            allowed += largest[k % 8];
        }

        return new(series, allowed) { Noise = Math.Sqrt(Vector512.Sum(squares) / 2) / samples };
    }
}
