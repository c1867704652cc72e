using MarkovDsl.Foundation.Tables;
using MarkovDsl.Modelling;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Reads a chain from a table. Its separator or sheet, and its layout, are found from the first rows.</summary>
internal static class CsvReader
{
    public static ChainParts<string> Read(ReadRequest request, CancellationToken cancellationToken)
    {
        var sources = TableSource.Candidates(request.Path, request.Sheet, cancellationToken);
        var layout = Choose(sources, request);
        var draft = new ChainDraft(request, layout.Source.Fault)
        {
            IsOwn = layout.IsOwn,
            RowsAreWhole = layout is ListLayout { LacksHeader: true },
        };
        if (layout.Source.Sheet is { } sheet && sources.Count > 1)
        {
            draft.Assumptions.Add(Assumed.Sheet, $"Of {sources.Count} sheets, {CellText.Quote(sheet)} was read.");
        }

        var numbers = new NumberReader(layout.Source, areSmall: request.IsDiscrete && !request.Rescale);
        var (names, renumbered) = layout.Read(Selected(layout, request), draft, numbers);
        numbers.Finish();
        return draft.Build(new ListedStates<string>(names), renumbered, layout.Header.Line);
    }

    private static Layout Choose(IReadOnlyList<TableSource> sources, ReadRequest request)
    {
        List<Layout> found = [];
        foreach (var source in sources)
        {
            // Spaces and bars stand in names and notes too, so they part cells only if nothing else does.
            if (source.Separator is ' ' or '|' && found.Count > 0)
            {
                break;
            }

            List<TableRow> sample = [.. source.Rows().Take(Layout.SampleSize)];
            var layout = ListLayout.WithUsualHeadings(source, sample, request)
                ?? MatrixLayout.WithMatchingNames(source, sample)
                ?? ListLayout.WithOtherHeadings(source, sample, request)
                ?? ListLayout.WithoutHeadings(source, sample, request)
                ?? (Layout?)MatrixLayout.ByShape(source, sample);
            if (layout is not null)
            {
                found.Add(layout);
            }
        }

        if (found.Exists(layout => layout.IsNamed))
        {
            found.RemoveAll(layout => !layout.IsNamed);
        }

        if (found is [{ Source.Sheet: not null }, _, ..])
        {
            string sheets = string.Join(", ", found.Select(layout => CellText.Quote(layout.Source.Sheet!)));
            throw new ChainFormatException(
                request.Path,
                1,
                $"the sheets {sheets} each hold a table. Set Sheet to one."
            );
        }

        string values = request.ValueColumn is null ? "rate (or probability)" : CellText.Quote(request.ValueColumn);
        return found.MaxBy(layout => layout.Width)
            ?? throw new ChainFormatException(
                request.Path,
                1,
                $"no header of a list was found, and no matrix. A list needs the columns from, to and {values}; "
                    + "a matrix needs a row and a column of numbers for each state."
            );
    }

    /// <summary>The rows below the header that <c>Where</c> keeps.</summary>
    private static IEnumerable<TableRow> Selected(Layout layout, ReadRequest request)
    {
        var (source, header) = (layout.Source, layout.Header);
        var rows = source.Rows().Where(row => row.Line > header.Line);
        foreach (var (heading, wanted) in request.Where)
        {
            int column = Array.FindIndex(header.Cells, cell => CellText.AreAlike(cell, heading));
            if (column < 0)
            {
                throw source.Fault(
                    header.Line,
                    $"Where names the column {CellText.Quote(heading)}, but there is none."
                );
            }

            // A blank could mean the value above it, or every value.
            var blank = rows.FirstOrDefault(row =>
                (row[column].Length == 0 || Words.IsDitto(row[column])) && row.Cells.Any(NumberReader.IsNumber)
            );
            if (blank.Cells is not null && wanted.Length > 0)
            {
                throw source.Fault(blank.Line, $"the row has no {CellText.Quote(heading)}, so Where cannot place it.");
            }

            var kept = rows.Where(row => CellText.AreAlike(row[column], wanted));
            if (!kept.Any())
            {
                var present = rows.Select(row => CellText.Quote(row[column])).Distinct().Take(8);
                throw source.Fault(
                    header.Line,
                    $"no row has {CellText.Quote(wanted)} under {CellText.Quote(heading)}, as Where asks. There are {string.Join(", ", present)}."
                );
            }

            rows = kept;
        }

        return rows;
    }
}
