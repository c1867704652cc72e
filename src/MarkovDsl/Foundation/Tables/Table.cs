namespace MarkovDsl.Foundation.Tables;

/// <summary>A table with named columns, found in a text file of any separator or in a workbook, below any title.</summary>
internal sealed class Table
{
    private Table(TableSource source, TableRow header) => (Source, Header, Numbers) = (source, header, new(source));

    public TableSource Source { get; }

    public TableRow Header { get; }

    /// <summary>Reads the table's numbers. Call its <see cref="NumberReader.Finish"/> after the last.</summary>
    public NumberReader Numbers { get; }

    /// <summary>The rows below the header, without empty rows and comment lines.</summary>
    public IEnumerable<TableRow> Rows =>
        Source.Rows().Where(row => row.Line > Header.Line && !(row.HasCommentMark && row.First == row.Last));

    /// <summary>Finds the first row that has all of the headings, in any letter case.</summary>
    /// <exception cref="ChainFormatException">No row has them, or several sheets do.</exception>
    public static Table Open(string path, string[] headings, string? sheet, CancellationToken cancellationToken)
    {
        var best = (
            from source in TableSource.Candidates(path, sheet, cancellationToken)
            from row in source.Rows().Take(TableSource.MostTitleRows)
            let lacking = Array.FindAll(headings, heading => IndexOf(row, heading) < 0)
            orderby lacking.Length
            select (Source: source, Row: row, Lacking: lacking)
        ).ToList();
        if (best.Count == 0)
        {
            throw new ChainFormatException(path, 1, "the file is empty.");
        }

        var (chosen, header, missing) = best[0];
        if (missing.Length > 0)
        {
            throw chosen.Fault(
                header.Line,
                $"no column is headed {string.Join(" or ", missing.Select(CellText.Quote))}."
            );
        }

        if (best.Find(other => other.Lacking.Length == 0 && other.Source.Sheet != chosen.Sheet).Source is { } rival)
        {
            throw chosen.Fault(
                header.Line,
                $"there is such a table, and so there is in {CellText.Quote(rival.Sheet!)}. Name the sheet to read."
            );
        }

        return new(chosen, header);
    }

    /// <summary>The column with this heading in any letter case, or -1.</summary>
    /// <exception cref="ChainFormatException">Two columns have it.</exception>
    public int Column(string heading) =>
        Header.Cells.Count(cell => CellText.AreAlike(cell, heading)) > 1
            ? throw Source.Fault(Header.Line, $"two columns are headed {CellText.Quote(heading)}.")
            : IndexOf(Header, heading);

    private static int IndexOf(TableRow row, string heading) =>
        Array.FindIndex(row.Cells, cell => CellText.AreAlike(cell, heading));
}
