using System.Numerics.Tensors;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Resolvents;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers.Transient.Krylov;

/// <summary>
/// The space of x, x R, x R^2 and so on, where R = (I - h Q)^-1, built by Arnoldi's process. A few dozen vectors hold
/// the distribution over a stretch of time however stiff the chain is (van den Eshof and Hochbruck, 2006). Vectors and
/// errors are multiples of each state's typical size, so a rare state counts as much as a likely one.
/// </summary>
/// <remarks>
/// The space has converged when its last two vectors change nothing at any time in the stretch, however early. Asking
/// at the end alone would miss a fast cycle that every approximation has damped away.
/// </remarks>
internal sealed class KrylovSpace(TransientProblem problem, IterativeResolvent resolvent, Action<double> count)
{
    /// <summary>Less accurate solves than this could make the projection unstable.</summary>
    private const double RoughestSolve = 1e-4;

    private readonly int size = problem.Rates.Size;
    private readonly List<double[]> basis = [];

    /// <summary>Each vector's largest entry.</summary>
    private readonly List<double> peaks = [];

    /// <summary>The error of the solve for each vector.</summary>
    private readonly List<double> solveErrors = [];

    /// <summary>For each dimension so far, the coordinates at the sampled times.</summary>
    private readonly List<Vector<double>[]> paths = [];
    private readonly Matrix<double> hessenberg = Matrix<double>.Build.Dense(
        MostVectors(problem.Rates.Size) + 1,
        MostVectors(problem.Rates.Size)
    );

    private double[] times = [];
    private double[] influences = [];
    private double step;
    private double norm;

    public int Dimension => solveErrors.Count;

    public bool IsFull => Dimension == hessenberg.ColumnCount;

    public Projection Projection { get; private set; } = null!;

    /// <summary>The error from the vectors that are missing, at its largest over the stretch.</summary>
    public double Truncation { get; private set; }

    /// <summary>The error from the solves and from rounding, which more vectors do not lessen.</summary>
    public double Noise { get; private set; }

    public static int MostVectors(int size) => size > 300_000 ? 28 : 48;

    /// <summary>Begins a space for a stretch, with the resolvent prepared for these sizes and this step.</summary>
    public void Begin(double[] start, double[] typical, double floor, double length, double implicitStep)
    {
        step = implicitStep;
        times = [.. SampleTimes(length).Distinct().Order()];
        peaks.Clear();
        solveErrors.Clear();
        paths.Clear();
        hessenberg.Clear();
        double[] first = Vector(0);
        TensorPrimitives.Add(typical, floor, first);
        TensorPrimitives.Divide(start, first, first);
        norm = Normalize(first);
        influences = [norm * length / step];
    }

    /// <summary>Adds a vector. False if its solve did not converge.</summary>
    /// <param name="allowed">The noise that all solves together may cause.</param>
    public bool Grow(double allowed)
    {
        int last = Dimension;
        double[] next = Vector(last + 1);

        // Later vectors weigh less in the answer, and need fewer digits.
        double influence = influences.TakeLast(2).Max();
        double goal = double.IsFinite(influence) ? allowed / (16 * influence) : 0;
        goal = Math.Clamp(goal, Rounding.Unit * peaks[last], RoughestSolve * peaks[last]);
        double error = resolvent.Solve(basis[last], next, goal);
        if (error > goal)
        {
            return false;
        }

        solveErrors.Add(error);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 0; i <= last; i++)
            {
                double overlap = TensorPrimitives.Dot<double>(basis[i], next);
                TensorPrimitives.MultiplyAdd(basis[i], -overlap, next, next);
                hessenberg[i, last] += overlap;
            }
        }

        hessenberg[last + 1, last] = Normalize(next);
        Projection = new(hessenberg.SubMatrix(0, Dimension, 0, Dimension), step, norm, times[^1], problem.IsDiscrete);
        paths.Add(Array.ConvertAll(times, Projection.At));
        EstimateErrors();
        count((2.0 * Dimension * size) + (40 * Math.Pow(Dimension, 3)) + 1e5);
        return true;
    }

    /// <summary>The vector with the given coordinates, in true units and with no negative entry.</summary>
    public double[] Expand(Vector<double> coordinates, double[] typical, double floor)
    {
        const int Block = 2048;
        var values = new double[size];
        for (int first = 0; first < size; first += Block)
        {
            var part = values.AsSpan(first, Math.Min(Block, size - first));
            for (int j = coordinates.Count - 1; j >= 0; j--)
            {
                TensorPrimitives.MultiplyAdd(basis[j].AsSpan(first, part.Length), coordinates[j], part, part);
            }

            for (int i = 0; i < part.Length; i++)
            {
                part[i] = Math.Max(0, part[i] * (typical[first + i] + floor));
            }
        }

        count(coordinates.Count * (size / 4.0));
        return values;
    }

    /// <summary>0, the powers of two from the fastest stay on, and the eighths of the stretch.</summary>
    private IEnumerable<double> SampleTimes(double length)
    {
        double shortest = problem.IsDiscrete ? 1 : 0.1 / problem.FastestRate;
        for (double time = Math.ScaleB(1, Math.ILogB(length)); time >= shortest; time /= 2)
        {
            yield return time;
        }

        for (int eighths = 0; eighths <= 8; eighths++)
        {
            double time = length / 8 * eighths;
            yield return problem.IsDiscrete ? Math.Floor(time) : time;
        }
    }

    /// <summary>
    /// With g = H^-1 y, a residual r left in the solve for vector j adds r g_j / h to the rate of change of the answer.
    /// An error e in the result of that solve, such as rounding or the vector that is left out, adds e (I - h Q) g_j / h,
    /// and by parts that comes to at most e times the integral of |g_j| / h plus the variation of g_j.
    /// </summary>
    private void EstimateErrors()
    {
        var path = paths[^1];
        influences = new double[Dimension];
        var variations = new double[Dimension];
        var before = Projection.Inverse * path[0];
        for (int k = 1; k < times.Length; k++)
        {
            var now = Projection.Inverse * path[k];
            var slope = Projection.Generator * now;
            double span = times[k] - times[k - 1];
            for (int j = 0; j < Dimension; j++)
            {
                influences[j] += span / step * (Math.Abs(before[j]) + Math.Abs(now[j])) / 2;
                variations[j] += Math.Max(span * Math.Abs(slope[j]), Math.Abs(now[j] - before[j]));
            }

            before = now;
        }

        Noise = 0;
        double reach = 0;
        for (int j = 0; j < Dimension; j++)
        {
            reach = influences[j] + (2 * variations[j]) + (2 * Math.Abs(before[j]));
            Noise += (solveErrors[j] * influences[j]) + (2 * Rounding.Unit * peaks[j] * reach);
        }

        double bound = hessenberg[Dimension, Dimension - 1] * peaks[Dimension] * reach;
        Truncation = Dimension < 4 ? bound : Math.Min(bound, Math.Max(Gap(paths[^2]), Gap(paths[^3])));
    }

    /// <summary>How far a smaller space is from this one, at worst.</summary>
    private double Gap(Vector<double>[] earlier)
    {
        double worst = 0;
        foreach (var (now, then) in paths[^1].Zip(earlier))
        {
            double gap = 0;
            for (int j = 0; j < Dimension; j++)
            {
                gap += peaks[j] * Math.Abs(now[j] - (j < then.Count ? then[j] : 0));
            }

            worst = Math.Max(worst, gap);
        }

        return double.IsNaN(worst) ? double.PositiveInfinity : worst;
    }

    private double Normalize(double[] vector)
    {
        double length = TensorPrimitives.Norm<double>(vector);
        if (length > 0)
        {
            TensorPrimitives.Divide(vector, length, vector);
        }

        peaks.Add(Math.Abs(TensorPrimitives.MaxMagnitude<double>(vector)));
        return length;
    }

    private double[] Vector(int index)
    {
        if (index == basis.Count)
        {
            basis.Add(new double[size]);
        }

        return basis[index];
    }
}
