using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Where a chain stands in a table, and in which form.</summary>
/// <param name="Source">The table.</param>
/// <param name="Header">The headings; without cells if there are none. The chain is in the rows below its line.</param>
internal abstract record Layout(TableSource Source, TableRow Header)
{
    /// <summary>How many rows below a heading are looked at to tell what it heads.</summary>
    public const int RowsCompared = 12;

    /// <summary>How many rows a layout is found from.</summary>
    public const int SampleSize = TableSource.MostTitleRows + RowsCompared;

    /// <summary>True if the table's own words show the layout, and false if only its shape does.</summary>
    public required bool IsNamed { get; init; }

    /// <summary>Whether the table is headed as we save one.</summary>
    public abstract bool IsOwn { get; }

    /// <summary>How many columns the layout explains. The right separator explains the most.</summary>
    public abstract int Width { get; }

    /// <summary>Reads the rows into the draft.</summary>
    /// <returns>The states in order and, unless it is the same, the place there of each state of the draft.</returns>
    public abstract (string[] Names, int[]? Renumbered) Read(
        IEnumerable<TableRow> rows,
        ChainDraft draft,
        NumberReader numbers
    );

    /// <summary>The first few rows after one that could be data: they hold a number and are no footnote.</summary>
    protected static List<TableRow> DataBelow(List<TableRow> sample, int index) =>
        [.. sample.Skip(index + 1).Where(CouldBeData).Take(RowsCompared)];

    protected static bool CouldBeData(TableRow row) =>
        row.First < row.Last && row.Cells.Any(NumberReader.IsNumber) && !Words.IsFootnote(row);
}
