using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace MarkovDsl.Features.Fitting;

/// <summary>Climbs a surface by MathNet's BFGS, in units of the standard errors, and keeps the highest point seen.</summary>
internal sealed class Ascent(Surface surface, Vector<double> start)
{
    private const int MostRounds = 8;
    private const int MostIterations = 200;

    /// <summary>The step for a forward difference, in standard errors.</summary>
    private const double Step = 1e-4;

    /// <summary>BFGS accepts only finite values, and turns back from this one.</summary>
    private const double Invalid = 1e100;

    public Vector<double> Point { get; private set; } = start;

    public double Height { get; private set; } = surface.At(start);

    /// <summary>The scales are measured afresh after any large gain, since they held only where it began.</summary>
    public Ascent Climb()
    {
        double before = double.NegativeInfinity;
        for (int round = 0; round < MostRounds && Height - before > 1; round++)
        {
            before = Height;
            RunBfgs(Point, Height, surface.Scales(Point, Height));
        }

        return this;
    }

    private void RunBfgs(Vector<double> origin, double level, Vector<double> scales)
    {
        (Vector<double>? Steps, double Depth) latest = (null, 0);
        try
        {
            var minimizer = new BfgsMinimizer(1e-3, 1e-8, 1e-8, MostIterations);
            minimizer.FindMinimum(
                ObjectiveFunction.Gradient(Remembered, Gradient),
                Vector<double>.Build.Dense(origin.Count)
            );
        }
        catch (Exception error) when (error is OptimizationException or ArgumentException)
        {
            // It gives up at an edge or on a plateau. Whether the highest point is a peak is judged afterwards.
        }

        double Remembered(Vector<double> steps)
        {
            if (!steps.Equals(latest.Steps))
            {
                latest = (steps.Clone(), Depth(steps));
            }

            return latest.Depth;
        }

        double Depth(Vector<double> steps)
        {
            var point = surface.Clamp(origin + steps.PointwiseMultiply(scales));
            double height = surface.At(point);
            if (height > Height)
            {
                (Point, Height) = (point, height);
            }

            return Math.Min(Invalid, level - height);
        }

        Vector<double> Gradient(Vector<double> steps)
        {
            double here = Remembered(steps);
            var gradient = Vector<double>.Build.Dense(steps.Count);
            for (int i = 0; i < steps.Count && here < Invalid; i++)
            {
                double ahead = Depth(Surface.Moved(steps, i, Step));
                gradient[i] =
                    ahead < Invalid ? (ahead - here) / Step : (here - Depth(Surface.Moved(steps, i, -Step))) / Step;
            }

            return gradient;
        }
    }
}
