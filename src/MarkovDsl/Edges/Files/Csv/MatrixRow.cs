namespace MarkovDsl.Edges.Files.Csv;

/// <summary>One row of a matrix as it was written, before it is known which column is which state.</summary>
/// <param name="line">Its line.</param>
/// <param name="name">The name before it; empty if there is none.</param>
internal sealed class MatrixRow(long line, string name)
{
    public long Line => line;

    public string Name => name;

    /// <summary>The numbers that are not 0.</summary>
    public List<(int Column, double Value, double LastDigit)> Entries { get; } = [];

    /// <summary>The runs of columns that hold a 0, each as its first column and the one after its last.</summary>
    public List<(int Start, int End)> Zeros { get; } = [];

    /// <summary>The columns that hold a mark such as NA.</summary>
    public List<int> Missing { get; } = [];

    /// <summary>False if the cell for the name is blank. A state may also be named by an empty text.</summary>
    public bool HasName { get; init; }

    /// <summary>The cells in the table's columns of text.</summary>
    public string[] Text { get; set; } = [];

    /// <summary>What the moves into each column of states earn. Those columns count from 1.</summary>
    public (string Reward, int Target, double Amount)[] MoveRewards { get; set; } = [];

    public void AddZero(int column)
    {
        if (Zeros is [.., var last] && last.End == column)
        {
            Zeros[^1] = (last.Start, column + 1);
        }
        else
        {
            Zeros.Add((column, column + 1));
        }
    }

    public bool HasZero(int column) => Zeros.Exists(run => run.Start <= column && column < run.End);

    public double Sum(Func<int, bool> counts) => Entries.Where(entry => counts(entry.Column)).Sum(entry => entry.Value);
}
