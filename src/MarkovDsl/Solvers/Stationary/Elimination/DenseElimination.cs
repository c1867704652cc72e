using System.Runtime.InteropServices;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>Solves a tiny chain as one <see cref="Front"/> on the stack. Parameter sweeps do so a million times.</summary>
internal static class DenseElimination
{
    public const int Largest = 24;

    public static StationaryVector Solve(RateMatrix matrix, double tolerance) =>
        (SolveInVectors(matrix) ?? Solve<DoubleRange>(matrix)) is { } plain && plain.Accuracy.Error <= tolerance
            ? plain
            : Solve<Extended>(matrix)!.Value;

    private static StationaryVector? SolveInVectors(RateMatrix matrix)
    {
        Span<DoubleRange> space = [default, default, default, default, default, default, default, default];
        var weights = space[..Math.Min(matrix.Size, VectorFront.Largest)];
        return VectorFront.TrySolve(matrix, MemoryMarshal.Cast<DoubleRange, double>(weights))
            ? Normalize<DoubleRange>(weights)
            : null;
    }

    private static StationaryVector? Solve<T>(RateMatrix matrix)
        where T : unmanaged, IMagnitude<T>
    {
        int size = matrix.Size,
            cells = size * size;
        Span<T> space = stackalloc T[cells + size];
        Span<T> rates = space[..cells],
            weights = space[cells..];
        var (rowStart, columns, entries) = (matrix.RowStart, matrix.Columns, matrix.Rates);
        for (int i = 0, k = 0; i < size; i++)
        {
            for (int end = rowStart[i + 1]; k < end; k++)
            {
                rates[(i * size) + columns[k]] += T.From(entries[k]);
            }
        }

        if (!Front.Eliminate(rates, size, 1, size - 1, inPanel: false))
        {
            return null;
        }

        weights[0] = T.From(1);
        for (int k = 1; k < size; k++)
        {
            T inflow = default;
            for (int i = 0; i < k; i++)
            {
                inflow += weights[i] * rates[(i * size) + k];
            }

            weights[k] = inflow / rates[(k * size) + k];
            if (!inflow.IsInRange || !weights[k].IsInRange)
            {
                return null;
            }
        }

        return Normalize<T>(weights);
    }

    private static StationaryVector? Normalize<T>(ReadOnlySpan<T> weights)
        where T : unmanaged, IMagnitude<T>
    {
        double error = (4.0 * weights.Length * T.Roundoff) + (2 * Rounding.Unit);
        return T.Normalize(weights, new(SolverMethod.Elimination, error, isProven: false, weights.Length - 1));
    }
}
