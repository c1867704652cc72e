using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>
/// State elimination (Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov
/// chains", 1985). Removing state k, whose rates to the states that remain sum to s(k), adds a(i,k) a(k,j) / s(k) to
/// each a(i,j); afterwards x(k) = sum of x(i) a(i,k) / s(k). Nothing is subtracted, so every entry keeps its digits.
/// </summary>
internal static class DenseElimination
{
    private const int LargestOnStack = 24;

    public static StationaryVector Solve(RateMatrix matrix, SolveContext context) =>
        Solve<Plain>(matrix, context) is { } plain && plain.Accuracy.Error <= context.Tolerance
            ? plain
            : Solve<Extended>(matrix, context)!.Value;

    private static StationaryVector? Solve<T>(RateMatrix matrix, SolveContext context)
        where T : unmanaged, IMagnitude<T>
    {
        int size = matrix.Size, cells = size * size;
        Span<T> space = size <= LargestOnStack ? stackalloc T[cells + size] : new T[cells + size];
        Span<T> rates = space[..cells], weights = space[cells..];
        var (rowStart, columns, entries) = (matrix.RowStart, matrix.Columns, matrix.Rates);
        for (int i = 0, k = 0; i < size; i++)
        {
            for (int end = rowStart[i + 1]; k < end; k++)
            {
                rates[(i * size) + columns[k]] += T.From(entries[k]);
            }
        }

        for (int k = size - 1; k > 0; k--)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            var row = rates.Slice(k * size, k);
            T exit = default, leastOut = T.From(double.MaxValue), leastIn = T.From(1);
            foreach (var rate in row)
            {
                exit += rate;
                leastOut = T.Least(leastOut, rate);
            }

            weights[k] = exit;
            for (int j = 0; j < row.Length; j++)
            {
                row[j] /= exit;
            }

            for (int i = 0; i < k; i++)
            {
                var entering = rates[(i * size) + k];
                if (!entering.IsZero)
                {
                    leastIn = T.Least(leastIn, entering);
                    T.AddMultiple(rates[(i * size)..], row, entering);
                }
            }

            if (!exit.IsInRange || !(leastOut / exit * leastIn).IsInRange)
            {
                return null;
            }
        }

        weights[0] = T.From(1);
        for (int k = 1; k < size; k++)
        {
            T inflow = default;
            for (int i = 0; i < k; i++)
            {
                inflow += weights[i] * rates[(i * size) + k];
            }

            weights[k] = inflow / weights[k];
            if (!inflow.IsInRange || !weights[k].IsInRange)
            {
                return null;
            }
        }

        double error = (4.0 * size * T.Roundoff) + (2 * Rounding.Unit);
        return T.Normalize(weights, new(SolverMethod.Elimination, error, isProven: false, size - 1));
    }
}
