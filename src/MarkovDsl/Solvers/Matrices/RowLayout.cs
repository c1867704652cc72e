namespace MarkovDsl.Solvers.Matrices;

/// <summary>Where each of a list of entries goes in a matrix, so that the list can be filled in again and again.</summary>
internal sealed class RowLayout
{
    private readonly int[] rowStart;
    private readonly int[] columns;

    /// <param name="size">The number of states.</param>
    /// <param name="from">Each entry's row.</param>
    /// <param name="to">Each entry's column.</param>
    /// <param name="include">Which entries belong in the matrix; all, if null.</param>
    public RowLayout(int size, IReadOnlyList<int> from, IReadOnlyList<int> to, Func<int, bool>? include = null)
    {
        rowStart = new int[size + 1];
        for (int entry = 0; entry < from.Count; entry++)
        {
            rowStart[from[entry] + 1] += include?.Invoke(entry) == false ? 0 : 1;
        }

        for (int row = 0; row < size; row++)
        {
            rowStart[row + 1] += rowStart[row];
        }

        Order = new int[rowStart[size]];
        int[] next = [.. rowStart];
        for (int entry = 0; entry < from.Count; entry++)
        {
            if (include?.Invoke(entry) != false)
            {
                Order[next[from[entry]]++] = entry;
            }
        }

        columns = Array.ConvertAll(Order, entry => to[entry]);
    }

    /// <summary>For each place in the matrix, the entry of the list that goes there.</summary>
    public int[] Order { get; }

    public RateMatrix Fill(ReadOnlySpan<double> rates, bool isKnownIrreducible = false)
    {
        var order = Order;
        var values = new double[order.Length];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = rates[order[k]];
        }

        return new(rowStart, columns, values) { IsKnownIrreducible = isKnownIrreducible };
    }
}
