using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Matrices;

/// <summary>
/// The off-diagonal entries of a generator or transition matrix, by source row. The diagonal is never stored: held in
/// a double it would already have lost a rate of 1e-17 beside one of 1. Entries are positive and finite; within a row
/// they are in no order, and entries for the same column add up. Immutable.
/// </summary>
internal sealed class RateMatrix
{
    private readonly PackedColumns? packed;
    private int[]? columns;
    private double[]? exitRates;
    private Components? components;
    private Inflows? inflows;

    public RateMatrix(int[] rowStart, int[] columns, PaletteVector<double> rates) =>
        (RowStart, this.columns, Rates) = (rowStart, columns, rates);

    public RateMatrix(int[] rowStart, PackedColumns columns, PaletteVector<double> rates) =>
        (RowStart, packed, Rates) = (rowStart, columns, rates);

    /// <summary>Row i holds the entries from RowStart[i] up to RowStart[i + 1].</summary>
    public int[] RowStart { get; }

    /// <summary>The column of each entry. Packed ones are unpacked once, which <see cref="ColumnsNear"/> avoids.</summary>
    public int[] Columns => columns ??= packed!.Unpack();

    public PaletteVector<double> Rates { get; }

    public int Size => RowStart.Length - 1;

    public int EntryCount => RowStart[^1];

    /// <summary>The sum of each row.</summary>
    public double[] ExitRates => exitRates ??= SumRows();

    public Components Components => components ??= new(this);

    /// <summary>Set by a maker that already knows that every state leads to every other.</summary>
    public bool IsKnownIrreducible { get; init; }

    /// <summary>Set by a maker that knows a state from which every other can be reached.</summary>
    public int? Root { get; init; }

    public double this[int from, int to]
    {
        get
        {
            double rate = 0;
            for (int k = RowStart[from]; k < RowStart[from + 1]; k++)
            {
                rate += Columns[k] == to ? Rates[k] : 0;
            }

            return rate;
        }
    }

    /// <summary>Reads the columns of a row, and of the others in its band of <see cref="PackedColumns.RowsPerBand"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColumnReader ColumnsNear(int row) => columns is { } plain ? new(plain, null, 0) : packed!.Near(row);

    /// <summary>From a known root, a search backwards is many times quicker than finding the components.</summary>
    public bool IsIrreducible(SolveContext context) =>
        IsKnownIrreducible
        || (
            components is null && Size > SolveContext.SmallChain && Root is int root
                ? BackwardSearch.AllLeadTo(Inflows(context), root)
                : Components.Count == 1
        );

    /// <summary>The matrix laid out for products, which is made once.</summary>
    public Inflows Inflows(SolveContext context) =>
        inflows ??= new(
            RowStart,
            ColumnsNear,
            Rates,
            canGroup: System.Runtime.Intrinsics.Vector128.IsHardwareAccelerated,
            context.Threads,
            context.CancellationToken
        );

    /// <summary>The row of each entry.</summary>
    public int[] Sources()
    {
        var sources = new int[EntryCount];
        for (int row = 0; row < Size; row++)
        {
            sources.AsSpan(RowStart[row]..RowStart[row + 1]).Fill(row);
        }

        return sources;
    }

    public ReadOnlySpan<int> Targets(int state) =>
        Columns.AsSpan(RowStart[state], RowStart[state + 1] - RowStart[state]);

    /// <summary>For each state, the sum over its transitions of the rate times the weight of the target.</summary>
    public double[] Apply(PaletteVector<double> weights)
    {
        var sums = new double[Size];
        var rates = Rates;
        for (int row = 0; row < sums.Length; row++)
        {
            double sum = 0;
            for (int k = RowStart[row], end = RowStart[row + 1]; k < end; k++)
            {
                sum += rates[k] * weights[Columns[k]];
            }

            sums[row] = sum;
        }

        return sums;
    }

    /// <summary>Writes x Q: what flows into each state, less what flows out.</summary>
    public void Derivative(ReadOnlySpan<double> values, Span<double> change)
    {
        var rates = Rates;
        change[..Size].Clear();
        for (int row = 0; row < Size; row++)
        {
            change[row] -= values[row] * ExitRates[row];
            for (int k = RowStart[row], end = RowStart[row + 1]; k < end; k++)
            {
                change[Columns[k]] += values[row] * rates[k];
            }
        }
    }

    /// <summary>The matrix of the entries whose source and target pass a test, and which entries those are.</summary>
    public RateMatrix Where(Func<int, int, bool> keep, out int[] kept)
    {
        var entries = new List<int>();
        var starts = new int[Size + 1];
        for (int row = 0; row < Size; row++)
        {
            for (int k = RowStart[row]; k < RowStart[row + 1]; k++)
            {
                if (keep(row, Columns[k]))
                {
                    entries.Add(k);
                }
            }

            starts[row + 1] = entries.Count;
        }

        kept = [.. entries];
        return new(starts, new PaletteVector<int>(Columns).Pick(kept).Values, Rates.Pick(kept));
    }

    /// <summary>The number of distinct pairs of states that have an entry.</summary>
    public int CountPairs()
    {
        var lastSource = new int[Size];
        int pairs = 0;
        for (int state = 0; state < Size; state++)
        {
            foreach (int target in Targets(state))
            {
                pairs += lastSource[target] == state + 1 ? 0 : 1;
                lastSource[target] = state + 1;
            }
        }

        return pairs;
    }

    /// <summary>Writes the exit rates of the rows from one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumRows(int first, Span<double> sums)
    {
        var (starts, rates) = (RowStart, Rates);
        for (int i = 0; i < sums.Length; i++)
        {
            Sum sum = default;
            for (int k = starts[first + i], end = starts[first + i + 1]; k < end; k++)
            {
                sum.Add(rates[k]);
            }

            sums[i] = sum.Value;
        }
    }

    private double[] SumRows()
    {
        var sums = GC.AllocateUninitializedArray<double>(Size);
        SumRows(0, sums);
        return sums;
    }
}
