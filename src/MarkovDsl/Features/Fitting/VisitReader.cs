using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Features.Fitting;

/// <summary>Reads a file with a row for each visit.</summary>
internal static class VisitReader
{
    /// <param name="path">The file.</param>
    /// <param name="headings">The headings of the subject, the time and the state.</param>
    /// <param name="dateFormat">How dates are written, or null to find out.</param>
    /// <param name="sheet">The sheet, or null for any.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static VisitTable Read(
        string path,
        string[] headings,
        string? dateFormat,
        string? sheet,
        CancellationToken cancellationToken
    )
    {
        var table = Table.Open(path, headings, sheet, cancellationToken);
        int[] columns = Array.ConvertAll(headings, table.Column);
        if (columns.Distinct().Count() < columns.Length)
        {
            throw new ArgumentException("The subject, the time and the state must be three different columns.");
        }

        var (subjects, states) = (new TextColumn(headings[0]), new TextColumn(headings[2]));
        var others = table
            .Header.Cells.Select(
                (heading, index) => (Index: index, Column: new TextColumn(CellText.Canonical(heading)))
            )
            .Where(other => !columns.Contains(other.Index) && other.Column.Heading != "")
            .ToArray();
        var times = new TimeColumn(table, dateFormat);
        List<VisitRow> rows = [];
        List<long> skipped = [];
        foreach (var row in table.Rows)
        {
            var (subject, time, state) = (row[columns[0]], row[columns[1]], row[columns[2]]);
            if (row.Last >= table.Header.Cells.Length)
            {
                throw table.Source.Fault(
                    row.Line,
                    "there are more cells than headings. Is a separator inside a cell unquoted?"
                );
            }

            if (TextColumn.IsMissing(subject) || TextColumn.IsMissing(time) || TextColumn.IsMissing(state))
            {
                skipped.Add(row.Line);
                continue;
            }

            times.Add(time, row.Line);
            int who = subjects.Code(CellText.Canonical(subject), row.Line);
            rows.Add(new(who, 0, rows.Count, states.Code(CellText.Canonical(state), row.Line), row.Line));
            foreach (var (index, column) in others)
            {
                column.Cells.Add(
                    TextColumn.IsMissing(row[index]) ? TextColumn.Missing : column.Code(row[index], row.Line)
                );
            }
        }

        if (rows.Count == 0)
        {
            throw table.Source.Fault(table.Header.Line, "no row below the headings has a subject, a time and a state.");
        }

        double[] values = times.Finish();
        return new([.. rows.Select(row => row with { Time = values[row.Place] })], subjects, states)
        {
            Source = table.Source,
            OtherColumns = [.. others.Select(other => other.Column)],
            HasDates = times.HasDates,
            Warnings =
                skipped.Count == 0 ? [] : [$"Left out for want of a subject, a time or a state: {Lines(skipped)}."],
        };
    }

    /// <summary>Some lines in words: the first few, and how many there are.</summary>
    public static string Lines(List<long> lines) =>
        lines.Count switch
        {
            1 => $"line {lines[0]}",
            <= 5 => $"lines {string.Join(", ", lines.Order())}",
            _ => $"lines {string.Join(", ", lines.Order().Take(5))} and {lines.Count - 5} more",
        };
}
