using System.Numerics.Tensors;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Transient.Squaring;

/// <summary>
/// Where a chain is, given that it has not been absorbed, at a time so late that the chance of that underflows. The
/// transition matrix among the living states is taken as far as doubles allow, then squared and rescaled.
/// </summary>
internal static class Survivors
{
    private const double SafeSurvival = 1e-100;

    /// <summary>A vector proportional to the distribution over the living states, or null if it cannot be found.</summary>
    /// <param name="problem">A chain of few states, with one horizon.</param>
    /// <param name="alive">1 for each state that can be reached without absorption, else 0.</param>
    /// <param name="context">The caller's options.</param>
    public static double[]? At(TransientProblem problem, double[] alive, SolveContext context)
    {
        var horizon = problem.Horizons[0];
        int first = PowerLadder.FirstExponent(problem);
        int last = Math.ILogB(horizon.Time);
        int size = problem.Rates.Size;
        var ladder = new PowerLadder(problem, precise: true, context);
        var start = new DenseMatrix(1, size);
        var vector = new DenseMatrix(1, size);
        TensorPrimitives.Multiply(problem.Start, DenseMatrix.One, start[0]);
        for (; ladder.Exponent < last; ladder.Square())
        {
            DenseProduct.Multiply(start, ladder.Current, vector, context.Threads, context.CancellationToken);
            if (TensorPrimitives.Dot<double>(vector[0], alive) < SafeSurvival * DenseMatrix.One)
            {
                break;
            }
        }

        var rest = problem.IsDiscrete
            ? Horizon.OfSteps(horizon.Steps % (1L << Math.Min(ladder.Exponent, 62)))
            : Horizon.OfTime(horizon.Time % Math.ScaleB(1, ladder.Exponent));
        var early = SquaringSolver.Solve(problem with { Horizons = [rest] }, context)[0].Values;
        TensorPrimitives.Multiply(early, alive, vector[0]);
        var power = new DenseMatrix(size, size);
        for (int state = 0; state < size; state++)
        {
            TensorPrimitives.Multiply(ladder.Current[state], alive, power[state]);
            TensorPrimitives.Multiply(power[state], alive[state], power[state]);
        }

        for (int exponent = Math.Max(ladder.Exponent, first); exponent <= last; exponent++)
        {
            if (!Rescale(power) || !Rescale(vector) || !(problem.IsDiscrete || KeepsDiagonal(power)))
            {
                return null;
            }

            vector = PowerLadder.HasDigit(horizon, exponent) ? Product(vector, power, context) : vector;
            power = Product(power, power, context);
        }

        return Rescale(vector) ? [.. vector[0].ToArray().Select(value => value / DenseMatrix.One)] : null;
    }

    /// <summary>False once growth like t^k, along k equal stages, has pushed the diagonal out of range.</summary>
    private static bool KeepsDiagonal(DenseMatrix power) =>
        Enumerable
            .Range(0, power.Rows)
            .Any(state => power[state][state] > SafeSurvival * SafeSurvival * DenseMatrix.One);

    private static bool Rescale(DenseMatrix matrix)
    {
        double largest = TensorPrimitives.Max<double>(matrix.High);
        if (largest > 0)
        {
            TensorPrimitives.Divide(matrix.High, largest, matrix.High);
            TensorPrimitives.Multiply(matrix.High, DenseMatrix.One, matrix.High);
        }

        return largest > 0;
    }

    private static DenseMatrix Product(DenseMatrix left, DenseMatrix right, SolveContext context)
    {
        var product = new DenseMatrix(left.Rows, right.Columns);
        DenseProduct.Multiply(left, right, product, context.Threads, context.CancellationToken);
        return product;
    }
}
