using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Features.Fitting;

/// <summary>A log-likelihood over coordinates, which is minus infinity where the model is invalid, and its differences.</summary>
/// <param name="coordinates">The coordinates.</param>
/// <param name="logLikelihood">The log-likelihood at the parameters' values.</param>
internal sealed class Surface(Coordinate[] coordinates, Func<double[], double> logLikelihood)
{
    /// <summary>Steps for differences, in standard errors.</summary>
    private const double GradientStep = 1e-3,
        CurvatureStep = 0.02;

    public Coordinate[] Coordinates => coordinates;

    public Vector<double> Start => Vector<double>.Build.Dense([.. coordinates.Select(each => each.Start)]);

    public static Vector<double> Moved(Vector<double> point, int coordinate, double distance)
    {
        var moved = point.Clone();
        moved[coordinate] += distance;
        return moved;
    }

    public Vector<double> Clamp(Vector<double> point) =>
        point.MapIndexed((i, x) => coordinates[i].Clamp(x), Zeros.Include);

    public double[] ValuesAt(Vector<double> point) =>
        [.. coordinates.Select((each, i) => each.ValueAt(each.Clamp(point[i])))];

    public double At(Vector<double> point) => logLikelihood(ValuesAt(point));

    /// <summary>
    /// For each coordinate, about the standard error that it would have if the others were known, and at most 1 for a
    /// logarithm. In these units every coordinate is equally curved, whatever the size of the data or of a covariate.
    /// </summary>
    public Vector<double> Scales(Vector<double> point, double height) =>
        Vector<double>.Build.Dense([.. coordinates.Select((_, i) => Scale(point, height, i))]);

    /// <summary>The gradient, in units of the scales, by central differences.</summary>
    public Vector<double> Gradient(Vector<double> point, Vector<double> scales)
    {
        double Rise(int i) =>
            At(Moved(point, i, GradientStep * scales[i])) - At(Moved(point, i, -GradientStep * scales[i]));
        return Vector<double>.Build.Dense([.. coordinates.Select((_, i) => Rise(i) / (2 * GradientStep))]);
    }

    /// <summary>The observed information, minus the Hessian, in units of the scales. It is not finite at an edge.</summary>
    public Matrix<double> Information(Vector<double> point, double height, Vector<double> scales)
    {
        var information = Matrix<double>.Build.Dense(point.Count, point.Count);
        var none = Vector<double>.Build.Dense(point.Count);
        for (int i = 0; i < point.Count; i++)
        {
            var along = Moved(none, i, CurvatureStep * scales[i]);
            information[i, i] = Fall(point, height, along) / (CurvatureStep * CurvatureStep);
            for (int j = 0; j < i; j++)
            {
                double both =
                    Fall(point, height, Moved(along, j, CurvatureStep * scales[j])) / (CurvatureStep * CurvatureStep);
                information[i, j] = (both - information[i, i] - information[j, j]) / 2;
                information[j, i] = information[i, j];
            }
        }

        return information;
    }

    /// <summary>Whether a coordinate's curvature is about the same over a longer step, as it is not at a corner.</summary>
    public bool IsSmooth(Vector<double> point, double height, Vector<double> scales, int coordinate)
    {
        var step = Moved(Vector<double>.Build.Dense(point.Count), coordinate, CurvatureStep * scales[coordinate]);
        double near = Fall(point, height, step);
        double far = Fall(point, height, 4 * step) / 16;
        return double.IsInfinity(far) || Math.Abs(far - near) <= 0.25 * Math.Abs(near);
    }

    /// <summary>Whether the model refuses a value within a millionth of a coordinate's own.</summary>
    public bool IsAtEdge(Vector<double> point, double height, int coordinate)
    {
        double step = 1e-6 * (coordinates[coordinate].IsLogarithm ? 1 : Math.Abs(point[coordinate]));
        return !double.IsFinite(Fall(point, height, Moved(Vector<double>.Build.Dense(point.Count), coordinate, step)));
    }

    /// <summary>The second difference over a step, with the sign that is positive at a peak.</summary>
    private double Fall(Vector<double> point, double height, Vector<double> step) =>
        (height - At(point + step)) + (height - At(point - step));

    private double Scale(Vector<double> point, double height, int coordinate)
    {
        double largest = coordinates[coordinate].IsLogarithm ? 1 : 1e12;
        var none = Vector<double>.Build.Dense(point.Count);
        double FallOver(double step) => Math.Abs(Fall(point, height, Moved(none, coordinate, step)));

        double step = 0.05;
        double fall = FallOver(step);
        while (fall < 1e-4 && 4 * step < largest)
        {
            step *= 4;
            fall = FallOver(step);
        }

        while (!(fall <= 16) && step > 1e-14)
        {
            step /= 4;
            fall = FallOver(step);
        }

        // A fall that sets in abruptly, as at an edge, says little about the curvature.
        return double.IsFinite(fall)
            ? Math.Min(largest, step / Math.Sqrt(Math.Max(fall, 1e-4)))
            : Math.Min(largest, 0.05);
    }
}
