using System.Numerics.Tensors;
using MarkovDsl.Solvers.Resolvents;

namespace MarkovDsl.Solvers.Transient.Krylov;

/// <summary>The rough course of each state's probability over a stretch, from a few implicit Euler steps.</summary>
/// <param name="Peaks">The most that each state holds.</param>
/// <param name="Steepness">
/// About the most by which a peak exceeds the probability at a time that is asked for. Errors in proportion to the
/// peaks are magnified by this.
/// </param>
internal sealed record Forecast(double[] Peaks, double Steepness)
{
    private const int Steps = 6;

    /// <summary>Errors are a tiny share of the floor, so the solves need the shape of the mass far below it too.</summary>
    private const double BelowFloor = 1e-13;

    /// <param name="resolvent">The chain.</param>
    /// <param name="start">The distribution at the start of the stretch.</param>
    /// <param name="length">The length of the stretch.</param>
    /// <param name="firstAsked">The first time in it at which the distribution is needed.</param>
    /// <param name="floor">Smaller probabilities than this do not count.</param>
    public static Forecast Of(
        IterativeResolvent resolvent,
        double[] start,
        double length,
        double firstAsked,
        double floor
    )
    {
        double[] peaks = [.. start];
        double[] troughs = [.. start];
        double[] before = new double[start.Length];
        double[] now = [.. start];
        int firstCounted = (int)(firstAsked / length * Steps);
        for (int step = 1; step <= Steps; step++)
        {
            now.CopyTo(before, 0);
            resolvent.Estimate(length / Steps, before, now, Math.Max(floor * BelowFloor, double.Epsilon));
            TensorPrimitives.Max(peaks, now, peaks);
            TensorPrimitives.Min(step <= firstCounted ? now : troughs, now, troughs);
        }

        // Euler's steps blur time, and so overstate what changes by a factor e^g a step by about e^(Steps g^2 / 2).
        double steepness = 1;
        for (int state = 0; state < start.Length; state++)
        {
            if (peaks[state] > floor / 4)
            {
                double growth = Math.Log((now[state] + floor) / (before[state] + floor));
                double least = Math.Min(troughs[state], now[state] * Math.Exp(-0.7 * Steps * growth * growth));
                steepness = Math.Max(steepness, (peaks[state] + floor) / (least + floor));
            }
        }

        return new(peaks, steepness);
    }

    /// <summary>A guess, which is more often too high than too low, at the least figure at a time.</summary>
    public static double LeastFigure(TransientProblem problem, IterativeResolvent resolvent, double time)
    {
        const double Floor = 1e-50;
        double[] before = new double[problem.Start.Length];
        double[] now = [.. problem.Start];
        for (int step = 0; step < 3; step++)
        {
            now.CopyTo(before, 0);
            resolvent.Estimate(time / 3, before, now, Floor);
        }

        return Math.Clamp(problem.LeastFigure(now), Floor, 1);
    }
}
