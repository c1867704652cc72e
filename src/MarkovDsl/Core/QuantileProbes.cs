using MathNet.Numerics.Interpolation;

namespace MarkovDsl.Core;

/// <summary>
/// Finds a quantile in about three passes through time, where a root finder would take a dozen. Each pass answers for
/// several times round the latest estimate. The logarithm of time is a nearly straight function of that of the
/// cumulative hazard, so interpolating between them gains digits fast.
/// </summary>
/// <param name="logHazards">For ascending times, the logarithm of the cumulative hazard over the one that is sought.</param>
/// <param name="isDiscrete">Whether times are whole numbers.</param>
/// <param name="resolution">The relative error that is good enough.</param>
internal sealed class QuantileProbes(Func<double[], double[]> logHazards, bool isDiscrete, double resolution)
{
    private const int MostPasses = 8;
    private const int ProbesEachSide = 3;

    /// <summary>Over a wider span than this, in the logarithm, an interpolation is not trusted to be the last.</summary>
    private const double Narrow = 0.02;

    /// <summary>The quantile, or null if the distribution is too irregular for this search.</summary>
    public double? Find(double guess)
    {
        double width = 0.5;
        for (int pass = 0; pass < MostPasses && double.IsNormal(guess * 1e3) && !(isDiscrete && guess > 1e18); pass++)
        {
            double[] times = Around(guess, width);
            double[] gaps = logHazards(times);
            int late = Array.FindIndex(gaps, gap => gap >= 0);
            if (isDiscrete && late > 0 && times[late] - times[late - 1] == 1)
            {
                return times[late];
            }

            double[] logTimes = Array.ConvertAll(times, time => Math.Log(time / guess));
            if (!gaps.All(double.IsFinite) || gaps.Zip(gaps.Skip(1)).Any(pair => pair.First >= pair.Second))
            {
                return null;
            }

            if (late <= 0)
            {
                int end = late == 0 ? 0 : gaps.Length - 2;
                double slope = (logTimes[end + 1] - logTimes[end]) / (gaps[end + 1] - gaps[end]);
                guess *= Math.Exp(Math.Clamp(logTimes[end] - (gaps[end] * slope), -8, 4));
                width = Math.Min(0.5, 4 * width);
                continue;
            }

            double move = NevillePolynomialInterpolation.InterpolateSorted(gaps, logTimes).Interpolate(0);
            double rougher = NevillePolynomialInterpolation.InterpolateSorted(gaps[1..], logTimes[1..]).Interpolate(0);
            double error = Math.Abs(move - rougher);
            guess *= Math.Exp(Math.Clamp(move, logTimes[late - 1], logTimes[late]));
            if (width <= Narrow && error <= resolution && !(isDiscrete && guess * resolution < 1))
            {
                return isDiscrete ? Math.Ceiling(guess) : guess;
            }

            width = Math.Clamp(
                8 * error,
                isDiscrete ? 10 * resolution : Narrow / 100,
                Math.Max(width / 3, Narrow / 100)
            );
        }

        return null;
    }

    private double[] Around(double guess, double width)
    {
        double stride = guess * width / ProbesEachSide;
        if (isDiscrete)
        {
            stride = Math.Max(1, Math.Floor(stride));
            guess = Math.Max(Math.Ceiling(guess), 1 + (ProbesEachSide * stride));
        }

        return [.. Enumerable.Range(-ProbesEachSide, (2 * ProbesEachSide) + 1).Select(k => guess + (k * stride))];
    }
}
