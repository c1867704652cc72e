using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Modelling;

/// <summary>Reads a chain from a full generator or transition matrix.</summary>
internal static class MatrixModel
{
    /// <summary>A generator's diagonal is only a check on its row, so it may be off by this much, relatively.</summary>
    private const double DiagonalSlack = 1e-9;

    public static Matrix<double> Dense(double[,] matrix) =>
        Matrix<double>.Build.DenseOfArray(matrix ?? throw new ArgumentNullException(nameof(matrix)));

    public static int[] Numbers(Matrix<double> matrix) =>
        [.. Enumerable.Range(0, matrix?.RowCount ?? throw new ArgumentNullException(nameof(matrix)))];

    public static ChainParts<TState> Build<TState>(Matrix<double> matrix, IReadOnlyList<TState> states, bool isDiscrete)
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(matrix);
        ArgumentNullException.ThrowIfNull(states);
        int size = matrix.RowCount;
        if (size == 0 || matrix.ColumnCount != size)
        {
            throw new ArgumentException(
                $"The matrix must be square and not empty; it is {size} by {matrix.ColumnCount}.",
                nameof(matrix)
            );
        }

        if (states.Count != size || states.Distinct().Count() != size)
        {
            throw new ArgumentException($"The matrix needs {size} different states.", nameof(states));
        }

        var description = new ModelDescription<TState>();
        foreach (var state in states)
        {
            description.Declare(state);
        }

        description.Start.Add((states[0], 1));
        var rowSums = new Sum[size];
        foreach (var (row, column, value) in matrix.EnumerateIndexed(Zeros.AllowSkip))
        {
            if (value != 0 && (isDiscrete || row != column))
            {
                description.Transitions.Add((row, column, value, NamedMatrix.Unnamed));
                rowSums[row].Add(value);
            }
        }

        var parts = description.Build(isDiscrete, default);
        for (int row = 0; row < size; row++)
        {
            double diagonal = matrix[row, row],
                sum = rowSums[row].Value;
            bool isOff = isDiscrete
                ? diagonal == 0 && parts.Core.Stay![row] > 0
                : diagonal != 0 && !(Math.Abs(diagonal + sum) <= DiagonalSlack * sum);
            if (isOff)
            {
                throw new ModelException(
                    $"The row of state {parts.Space.NameOf(row)} sums to {Validation.Exact(diagonal + sum)}, not {(isDiscrete ? 1 : 0)}. "
                        + "Rows are sources and columns targets: is the matrix transposed, or an entry rounded?"
                );
            }
        }

        return parts;
    }
}
