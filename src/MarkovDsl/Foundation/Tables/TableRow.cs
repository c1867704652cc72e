namespace MarkovDsl.Foundation.Tables;

/// <summary>One row of a table that holds anything, with its cells trimmed.</summary>
/// <param name="Line">Its line in the file, or its row in the sheet, from 1.</param>
/// <param name="Cells">Its cells.</param>
internal readonly record struct TableRow(long Line, string[] Cells)
{
    /// <summary>The first column that is not empty.</summary>
    public int First => Array.FindIndex(Cells, cell => cell.Length > 0);

    /// <summary>The last column that is not empty.</summary>
    public int Last => Array.FindLastIndex(Cells, cell => cell.Length > 0);

    /// <summary>Whether the row begins with a comment mark. A state's name may do so too.</summary>
    public bool HasCommentMark =>
        this[First] is ['#', ..] or ['/', '/', ..] or ['%', ..] && !CellText.IsFailedFormula(this[First]);

    /// <summary>A cell; empty for a column that the row does not have.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}
