using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>
/// The off-diagonal entries of a generator or transition matrix, by source row. The diagonal is never stored: held in
/// a double it would already have lost a rate of 1e-17 beside one of 1. Entries are positive and finite; within a row
/// they are in no order, and entries for the same column add up. Immutable.
/// </summary>
internal sealed class RateMatrix(int[] rowStart, int[] columns, Coded<double> rates)
{
    private double[]? exitRates;

    /// <summary>Row i holds the entries from RowStart[i] up to RowStart[i + 1].</summary>
    public int[] RowStart { get; } = rowStart;

    public int[] Columns { get; } = columns;

    public Coded<double> Rates { get; } = rates;

    public int Size => RowStart.Length - 1;

    public int EntryCount => RowStart[^1];

    /// <summary>The sum of each row.</summary>
    public double[] ExitRates => exitRates ??= SumRows();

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

    private double[] SumRows()
    {
        var sums = GC.AllocateUninitializedArray<double>(Size);
        var rates = Rates;
        for (int row = 0; row < sums.Length; row++)
        {
            Sum sum = default;
            for (int k = RowStart[row], end = RowStart[row + 1]; k < end; k++)
            {
                sum.Add(rates[k]);
            }

            sums[row] = sum.Value;
        }

        return sums;
    }
}
