using MarkovDsl.Foundation;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl;

/// <summary>A square matrix indexed by state, with rows for sources and columns for targets. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class StateMatrix<TState>
    where TState : notnull
{
    /// <summary>A table shows at most this many rows and columns.</summary>
    private const int MostColumns = 12;

    private readonly StateSpace<TState> space;
    private readonly RateMatrix offDiagonal;
    private readonly Func<int, double> diagonal;

    internal StateMatrix(
        StateSpace<TState> space,
        RateMatrix offDiagonal,
        Func<int, double> diagonal,
        Accuracy? accuracy = null
    )
    {
        this.space = space;
        this.offDiagonal = offDiagonal;
        this.diagonal = diagonal;
        Accuracy = accuracy;
    }

    /// <summary>The states, in the order of the rows and columns of <see cref="ToMatrix"/>.</summary>
    public IReadOnlyList<TState> States => space;

    /// <summary>The accuracy of the least accurate row, or null for a matrix that is given and not solved for.</summary>
    public Accuracy? Accuracy { get; }

    /// <summary>One entry; 0 for a target that a model's rules never reach.</summary>
    /// <param name="from">The row.</param>
    /// <param name="to">The column.</param>
    /// <exception cref="ArgumentException">A state is not one of the chain's.</exception>
    public double this[TState from, TState to]
    {
        get
        {
            int row = space.FindReached(from, nameof(from));
            int column = space.Find(to, nameof(to));
            return column < 0 ? 0 : Entry(row, column);
        }
    }

    /// <summary>A copy as a MathNet matrix: dense for up to 500 states, and sparse beyond.</summary>
    public Matrix<double> ToMatrix()
    {
        int size = space.Count;
        int entries = offDiagonal.EntryCount + size;

        // The entries are listed, copied into arrays, and copied again by MathNet.
        double bytes = (3 * 12.0 * entries) + (12.0 * offDiagonal.EntryCount);
        if (!MemoryBudget.Fits(bytes))
        {
            throw MemoryBudget.Exceeded(
                $"Copying a matrix of {entries:N0} entries",
                bytes,
                "Read the entries that you need with the indexer, or save the chain to a file."
            );
        }

        List<int> starts = [0];
        List<int> columns = new(entries);
        List<double> values = new(entries);
        var row = new SortedDictionary<int, double>();
        for (int state = 0; state < size; state++)
        {
            row.Clear();
            row[state] = diagonal(state);
            for (int k = offDiagonal.RowStart[state]; k < offDiagonal.RowStart[state + 1]; k++)
            {
                row[offDiagonal.Columns[k]] = row.GetValueOrDefault(offDiagonal.Columns[k]) + offDiagonal.Rates[k];
            }

            columns.AddRange(row.Keys);
            values.AddRange(row.Values);
            starts.Add(columns.Count);
        }

        var sparse = Matrix<double>.Build.SparseFromCompressedSparseRowFormat(
            size,
            size,
            values.Count,
            [.. starts],
            [.. columns],
            [.. values]
        );
        return size <= SolveContext.SmallChain ? Matrix<double>.Build.DenseOfMatrix(sparse) : sparse;
    }

    /// <summary>An aligned table; of the first rows and columns only, when there are many states.</summary>
    public override string ToString()
    {
        int[] shown = [.. Enumerable.Range(0, Math.Min(space.Count, MostColumns))];
        var table = new TextTable(["From \\ to", .. shown.Select(space.NameOf)]);
        foreach (int row in shown)
        {
            table.Add([space.NameOf(row), .. shown.Select(column => TextTable.Number(Entry(row, column)))]);
        }

        if (space.Count > MostColumns)
        {
            table.Add(FormattableString.Invariant($"... and {space.Count - MostColumns:N0} more states"));
        }

        return table.ToString();
    }

    internal static StateMatrix<TState> OfRows(StateSpace<TState> space, Solution[] rows)
    {
        double[] diagonal = [.. rows.Select((row, state) => row.Values[state])];
        return new(
            space,
            RateMatrixBuilder.OffDiagonal([.. rows.Select(row => row.Values)]),
            state => diagonal[state],
            rows.MaxBy(row => row.Accuracy.Error).Accuracy
        );
    }

    private double Entry(int row, int column) => row == column ? diagonal(row) : offDiagonal[row, column];
}
