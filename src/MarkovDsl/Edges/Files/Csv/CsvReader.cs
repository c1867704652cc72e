using MarkovDsl.Foundation.Tables;
using MarkovDsl.Modelling;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Finds a CSV file's delimiter, its header and its layout, by trying each on the first rows.</summary>
internal static class CsvReader
{
    private const int MostTitleRows = 50,
        RowsCompared = 6;

    public static ChainParts<string> Read(string path, bool isDiscrete, CancellationToken cancellationToken)
    {
        var found = TableSource
            .Candidates(path, null, cancellationToken)
            .Take(3)
            .SelectMany(source =>
                FindHeader(source.Rows()).Select(each => (Source: source, each.Header, each.IsList)).Take(1)
            )
            .ToList();
        if (found.Count == 0)
        {
            throw new ChainFormatException(
                path,
                1,
                "no header was found. A list needs the columns from, to and rate (or probability); a matrix needs the names of "
                    + "its states above the columns and before the rows."
            );
        }

        var (text, header, isList) = found.MaxBy(each => each.Header.Cells.Length);
        var rows = text.Rows().Where(row => row.Line > header.Line);
        var (draft, numbers) = (new ChainDraft(path, isDiscrete), new NumberReader(text, areSmall: isDiscrete));
        var columns = new StateColumns(text, draft, numbers);
        var (names, renumbered) = isList
            ? new CsvList(text, text.Separator ?? ' ', header, draft, numbers, columns).Read(rows)
            : new CsvMatrix(text, header, draft, numbers, columns).Read(rows);
        numbers.Finish();
        columns.Finish();
        return draft.Build(new ListedStates<string>(names), renumbered, cause => text.Fault(header.Line, cause));
    }

    /// <summary>A matrix's header is the row that names most of the rows below it.</summary>
    private static IEnumerable<(TableRow Header, bool IsList)> FindHeader(IEnumerable<TableRow> all)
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
