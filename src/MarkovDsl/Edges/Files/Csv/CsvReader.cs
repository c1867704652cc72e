using MarkovDsl.Modelling;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Finds a CSV file's delimiter, its header and its layout, by trying each on the first rows.</summary>
internal static class CsvReader
{
    private const int MostTitleRows = 50,
        RowsCompared = 6;

    public static ChainParts<string> Read(string path, bool isDiscrete, CancellationToken cancellationToken)
    {
        ChainFormatException? fault = null;
        var found = new List<(char Delimiter, CsvRow Header, bool IsList)>();
        foreach (char delimiter in "\t;,")
        {
            using var sample = new SourceText(path, cancellationToken);
            try
            {
                found.AddRange(
                    FindHeader(CsvRows.Of(sample, delimiter))
                        .Select(each => (delimiter, each.Header, each.IsList))
                        .Take(1)
                );
            }
            catch (ChainFormatException unreadable)
            {
                fault = unreadable;
            }
        }

        using var text = new SourceText(path, cancellationToken);
        if (found.Count == 0)
        {
            throw fault
                ?? text.Fault(
                    1,
                    "no header was found. A list needs the columns from, to and rate (or probability); a matrix needs the names of "
                        + "its states above the columns and before the rows."
                );
        }

        var (chosen, header, isList) = found.MaxBy(each => each.Header.Cells.Length);
        var rows = CsvRows.Of(text, chosen).Where(row => row.Line > header.Line);
        var (draft, numbers) = (
            new ChainDraft(path, isDiscrete),
            new CsvNumbers(
                text,
                commaIsDecimal: chosen == ';' || isDiscrete,
                pointIsDecimal: chosen != ';' || isDiscrete
            )
        );
        var columns = new StateColumns(text, draft, numbers);
        var (names, renumbered) = isList
            ? new CsvList(text, chosen, header, draft, numbers, columns).Read(rows)
            : new CsvMatrix(text, header, draft, numbers, columns).Read(rows);
        numbers.Finish();
        columns.Finish();
        return draft.Build(new ListedStates<string>(names), renumbered, cause => text.Fault(header.Line, cause));
    }

    /// <summary>A matrix's header is the row that names most of the rows below it.</summary>
    private static IEnumerable<(CsvRow Header, bool IsList)> FindHeader(IEnumerable<CsvRow> all)
    {
        var rows = all.Take(MostTitleRows + RowsCompared).ToList();
        var matrices = rows.Where(
            (row, index) =>
            {
                var names = row.Cells.ToHashSet(StringComparer.OrdinalIgnoreCase);
                var below = rows.Skip(index + 1).Take(RowsCompared).ToList();
                return below.Any(other => other.Cells.Length > 1)
                    && 2 * below.Count(other => names.Contains(other[other.First])) >= below.Count
                    && below
                        .Take(1)
                        .All(other =>
                            !CsvList.IsHeader(other)
                            && !(
                                other[other.First + 1] is [var first, ..] next
                                && char.IsLetter(first)
                                && names.Contains(next)
                            )
                        );
            }
        );
        return rows.Where(CsvList.IsHeader).Select(row => (row, true)).Concat(matrices.Select(row => (row, false)));
    }
}
