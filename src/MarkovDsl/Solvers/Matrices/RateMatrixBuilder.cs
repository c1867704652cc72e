namespace MarkovDsl.Solvers.Matrices;

/// <summary>Collects a matrix row by row.</summary>
internal sealed class RateMatrixBuilder(int rowCapacity = 0, int entryCapacity = 0)
{
    private readonly List<int> rowStart = new(rowCapacity + 1) { 0 };
    private readonly List<int> columns = new(entryCapacity);
    private readonly List<double> rates = new(entryCapacity);

    /// <summary>The positive entries off the diagonal of a dense matrix.</summary>
    public static RateMatrix OffDiagonal(double[][] rows)
    {
        var builder = new RateMatrixBuilder(rows.Length);
        foreach (double[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                builder.Add(column, row[column]);
            }

            builder.EndRow();
        }

        return builder.Build();
    }

    /// <summary>Adds an entry to the current row, unless it is zero or on the diagonal.</summary>
    public void Add(int column, double rate)
    {
        if (rate > 0 && column != rowStart.Count - 1)
        {
            columns.Add(column);
            rates.Add(rate);
        }
    }

    public void EndRow() => rowStart.Add(columns.Count);

    public RateMatrix Build() => new([.. rowStart], [.. columns], rates.ToArray());
}
