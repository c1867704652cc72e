using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Features.Fitting;

/// <summary>
/// Finds a maximum and shows that it is one. After the ascent, each coordinate is followed both ways until the
/// likelihood falls, which finds plateaus and boundaries. Newton's method then finishes: with g the gradient and I the
/// information, g' I^-1 g is the squared distance to the peak in standard errors, and I's least eigenvalue shows a ridge.
/// </summary>
internal sealed class PeakSearch(Surface surface)
{
    private const int MostRounds = 10;
    private const int MostNewtonSteps = 30;

    /// <summary>Log-likelihoods that differ by less are taken to be equal.</summary>
    private const double Level = 1e-6;

    /// <summary>With a unit diagonal, information with an eigenvalue below this cannot be told from singular.</summary>
    private const double LeastEigenvalue = 3e-5;

    private Vector<double> point = surface.Start;
    private double height;

    public Peak From(Vector<double> start)
    {
        point = start;
        for (int round = 0; round < MostRounds; round++)
        {
            var ascent = new Ascent(surface, point).Climb();
            (point, height) = (ascent.Point, ascent.Height);
            var scales = surface.Scales(point, height);
            var peak = Survey(scales);
            if (peak.Fault == FitFault.None)
            {
                var finished = Finish(scales);
                peak = Survey(scales);
                if (peak.Fault == FitFault.None)
                {
                    return finished;
                }
            }

            if (peak.Fault != FitFault.Unconverged)
            {
                return peak;
            }
        }

        return Here(FitFault.Unconverged);
    }

    private Peak Here(FitFault fault, params int[] culprits) => new(point, height, fault, culprits);

    /// <summary>Follows each coordinate both ways. If that finds a higher point, it moves there and is unconverged.</summary>
    private Peak Survey(Vector<double> scales)
    {
        double before = height;
        var faults = new FitFault[point.Count];
        for (int i = 0; i < faults.Length; i++)
        {
            faults[i] = (NeverFalls(i, -scales[i]), NeverFalls(i, scales[i])) switch
            {
                (true, true) => FitFault.Flat,
                (true, false) => FitFault.RunsDown,
                (false, true) => FitFault.RunsUp,
                _ => FitFault.None,
            };
        }

        var fault = Array.Find(faults, each => each != FitFault.None);
        return height > before
            ? Here(FitFault.Unconverged)
            : Here(fault, [.. Enumerable.Range(0, faults.Length).Where(i => faults[i] == fault)]);
    }

    private bool NeverFalls(int coordinate, double scale)
    {
        bool isLogarithm = surface.Coordinates[coordinate].IsLogarithm;
        var probe = point;
        for (int steps = 0; steps < (isLogarithm ? 60 : 8); steps++)
        {
            double stride = Math.ScaleB(scale, steps);
            var next = surface.Clamp(
                Surface.Moved(probe, coordinate, isLogarithm ? Math.Clamp(stride, -3, 3) : stride)
            );
            if (next.Equals(probe))
            {
                break;
            }

            probe = next;
            double there = surface.At(probe);
            if (there < height - Level)
            {
                // Far along a plateau, a value that overflows is no fall.
                return double.IsInfinity(there) && steps >= 7 && isLogarithm;
            }

            if (there > height + Level)
            {
                (point, height) = (probe, there);
            }
        }

        return true;
    }

    private Peak Finish(Vector<double> scales)
    {
        int[] ridge = [];
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            var information = surface.Information(point, height, scales);
            var gradient = surface.Gradient(point, scales);
            if (!information.ForAll(double.IsFinite) || !gradient.ForAll(double.IsFinite))
            {
                return AtEdge(information);
            }

            var norms = information
                .Diagonal()
                .Map(entry => 1 / Math.Sqrt(Math.Max(Math.Abs(entry), 1e-12)), Zeros.Include);
            var eigen = Scaled(information, norms).Evd(Symmetricity.Symmetric);
            var (values, vectors) = (eigen.D.Diagonal(), eigen.EigenVectors);
            var inverses = values.Map(value => 1 / Math.Max(Math.Abs(value), LeastEigenvalue), Zeros.Include);
            var inverse = Scaled(
                vectors * Matrix<double>.Build.DenseOfDiagonalVector(inverses) * vectors.Transpose(),
                norms
            );
            ridge = Ridge(values, vectors);

            var stride = inverse * gradient;
            double squaredDistance = stride * gradient;
            bool hasMoved = TryStep(stride.PointwiseMultiply(scales));
            if (squaredDistance < 1e-9 || (!hasMoved && squaredDistance < 1e-5))
            {
                return ridge.Length > 0 ? Stalled(ridge) : Settled(Scaled(inverse, scales), scales);
            }

            if (!hasMoved)
            {
                break;
            }
        }

        return Stalled(ridge);
    }

    private Peak Settled(Matrix<double> covariance, Vector<double> scales)
    {
        int[] kinked = [.. Enumerable.Range(0, point.Count).Where(i => !surface.IsSmooth(point, height, scales, i))];
        return kinked.Length > 0 ? Here(FitFault.Kink, kinked) : Here(FitFault.None) with { Covariance = covariance };
    }

    /// <summary>Why Newton's method found no peak. Close to an edge the steps shrink until every slope looks flat.</summary>
    private Peak Stalled(int[] ridge)
    {
        int[] atEdge = [.. Enumerable.Range(0, point.Count).Where(i => surface.IsAtEdge(point, height, i))];
        if (atEdge.Length > 0)
        {
            return Here(FitFault.Edge, atEdge);
        }

        return ridge.Length switch
        {
            0 => Here(FitFault.Unconverged),
            1 => Here(FitFault.Flat, ridge),
            _ => Here(FitFault.Ridge, ridge),
        };
    }

    private static Matrix<double> Scaled(Matrix<double> matrix, Vector<double> factors) =>
        matrix.PointwiseMultiply(factors.OuterProduct(factors));

    /// <summary>The coordinates that take part in a direction with no curvature.</summary>
    private static int[] Ridge(Vector<double> values, Matrix<double> vectors)
    {
        var all = Enumerable.Range(0, values.Count).ToList();
        return [.. all.Where(i => all.Exists(k => values[k] < LeastEigenvalue && Math.Abs(vectors[i, k]) > 0.05))];
    }

    private Peak AtEdge(Matrix<double> information)
    {
        var all = Enumerable.Range(0, point.Count).ToList();
        var alone = all.FindAll(i => !double.IsFinite(information[i, i]));
        return Here(
            FitFault.Edge,
            [.. alone.Count > 0 ? alone : all.Where(i => !information.Row(i).ForAll(double.IsFinite))]
        );
    }

    /// <summary>Takes a step, or the longest of its halves that gains anything.</summary>
    private bool TryStep(Vector<double> stride)
    {
        for (int halvings = 0; halvings < 12; halvings++)
        {
            var next = surface.Clamp(point + (stride * Math.ScaleB(1, -halvings)));
            double there = surface.At(next);
            if (there > height)
            {
                (point, height) = (next, there);
                return true;
            }
        }

        return false;
    }
}
