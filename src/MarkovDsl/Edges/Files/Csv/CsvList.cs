using MarkovDsl.Core;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Reads the rows of a list of transitions.</summary>
internal sealed class CsvList
{
    private readonly ListLayout layout;
    private readonly ChainDraft draft;
    private readonly NumberReader numbers;
    private readonly ListStates states;
    private readonly StateColumns stateColumns;
    private readonly OtherColumns otherColumns;
    private readonly int nameColumn;
    private readonly bool isPercent;
    private readonly bool commaCanSplit;
    private HashSet<string>? markedTargets;
    private TableRow above = new(0, []);
    private int section;

    public CsvList(ListLayout layout, ChainDraft draft, NumberReader numbers)
    {
        (this.layout, this.draft, this.numbers) = (layout, draft, numbers);
        (states, stateColumns) = (new(draft), new(draft, numbers));
        var header = layout.Header;
        int[] rest = [.. Enumerable.Range(0, header.Cells.Length).Except([layout.From, layout.To, layout.Value])];
        int[] names = Array.FindAll(rest, column => ListHeadings.IsName(header[column]));
        if (names is [int one, int other, ..])
        {
            throw draft.Fault(
                header.Line,
                $"both {layout.Heading(one)} and {layout.Heading(other)} could be the column 'name'."
            );
        }

        nameColumn = names.FirstOrDefault(-1);
        int[] others = [.. rest.Except(names).Where(column => !stateColumns.TryAdd(header, column, isList: true))];
        foreach (int column in others.Where(column => header[column] is ['[', ..]))
        {
            throw draft.Fault(
                header.Line,
                $"the heading {layout.Heading(column)} is none of [initial], [down], [reward] Name and [move reward] Name."
            );
        }

        otherColumns = new(
            header,
            [.. others.Where(column => header[column].Length > 0 || column < layout.From)],
            draft
        );
        string heading = header[layout.Value];
        isPercent = heading.Contains('%') || heading.Contains("percent", StringComparison.OrdinalIgnoreCase);
        commaCanSplit =
            layout.Source.Separator == ','
            && stateColumns.IsEmpty
            && (layout.Value + 1 == nameColumn || OtherColumns.IsRemark(header[layout.Value + 1]));
    }

    public (string[] Names, int[]? Renumbered) Read(IEnumerable<TableRow> rows)
    {
        TableRow? bare = null;
        foreach (var row in rows)
        {
            if (draft.IsOwn ? IsAnnotationOfOwn(row) : IsComment(row, rows) || IsRemark(row))
            {
                bare = row.First == row.Last && !row.HasCommentMark && !Words.IsFootnote(row) ? row : null;
                section++;
                continue;
            }

            bare = null;
            above = draft.IsOwn ? row : WithDittosFilled(row);
            ReadRow(above);
        }

        if (
            bare is { } last
            && layout.Source.EndsInsideRow
            && last.Line == above.Line + 1
            && last[last.First].Count(' ') < 2
        )
        {
            throw draft.Fault(last.Line, $"the row has no {layout.Heading(layout.To)}. Is the file cut off?");
        }

        if (states.Count == 0)
        {
            throw draft.Fault(layout.Header.Line, "there is no row below the header.");
        }

        otherColumns.Finish();
        stateColumns.Finish();
        return states.Finish();
    }

    private static bool IsDigits(string cell) => cell.Length > 0 && cell.All(char.IsAsciiDigit);

    private void ReadRow(TableRow row)
    {
        RequireWhole(row);
        string number = row[layout.Value];
        if (commaCanSplit && IsDigits(number) && IsDigits(row[layout.Value + 1]))
        {
            throw draft.Fault(
                row.Line,
                $"'{number},{row[layout.Value + 1]}' looks like one number. A decimal comma needs quotes, or semicolons between the cells."
            );
        }

        int source = states.Source(row[layout.From], row.Line);
        stateColumns.Read(row, source);
        if (row[layout.To].Length == 0)
        {
            return;
        }

        otherColumns.Read(row);
        int target = states.Target(row[layout.To], row.Line);
        int flow = row[nameColumn].Length == 0 ? NamedMatrix.Unnamed : draft.Flow(CellText.Unguard(row[nameColumn]));
        if ((isPercent || otherColumns.SaysPercent) && number[^1] != '%' && NumberReader.IsNumber(number))
        {
            number += "%";
        }

        int place = draft.TransitionCount;
        draft.Add(row.Line, source, target, numbers.Parse(row.Line, number), NumberReader.LastDigit(number), flow);
        foreach (var (reward, _, amount) in draft.TransitionCount > place ? stateColumns.MoveRewards(row) : [])
        {
            draft.Earn(reward, place, amount);
        }

        if (!draft.IsOwn || layout.HasAddedColumns)
        {
            otherColumns.Add(row.Line, (source, target, flow), section);
        }
    }

    /// <summary>We save every row at full width, so a lone cell was added by hand, unless the file is cut off there.</summary>
    private bool IsAnnotationOfOwn(TableRow row) =>
        row.Cells.Length < layout.Value + 1
        && (row[0] is ['#', ' ', ..] or ['`', '`', '`', ..] || Words.IsFootnote(row));

    /// <summary>A name may begin with a comment mark too. It then has a number, and a space only if it is also a target.</summary>
    private bool IsComment(TableRow row, IEnumerable<TableRow> all)
    {
        if (!row.HasCommentMark)
        {
            return false;
        }

        markedTargets ??= [.. all.Select(other => other[layout.To]).Where(cell => cell is ['#' or '/' or '%', ..])];
        if (markedTargets.Contains(row[row.First]))
        {
            return false;
        }

        if (!NumberReader.IsNumber(row[layout.Value]))
        {
            return true;
        }

        if (row[row.First].TrimStart('#', '/', '%') is not [' ', ..])
        {
            return false;
        }

        draft.Assumptions.Add(Assumed.SkippedLine, $"Line {row.Line} was skipped as a comment.");
        return true;
    }

    /// <summary>A footnote, a subheading, a total or a repeated header: text that names no state.</summary>
    private bool IsRemark(TableRow row)
    {
        var (from, to, value) = (row[layout.From], row[layout.To], row[layout.Value]);
        bool hasNumber = NumberReader.IsNumber(value);
        if (hasNumber && to.Length > 0 && !Words.IsFootnote(row))
        {
            return false;
        }

        if (Words.IsRule(from))
        {
            return true;
        }

        bool isRemark =
            !states.Contains(from)
            && !states.Contains(to)
            && (
                Words.IsFootnote(row)
                || (Words.IsTotal(row[row.First]) && to.Length == 0)
                || (from == layout.Header[layout.From] && to == layout.Header[layout.To])
                || (row.First == row.Last && !hasNumber && stateColumns.IsEmpty)
                || (
                    row.Line > above.Line + 1
                    && above.Line > 0
                    && from.Contains(' ')
                    && value.Length == 0
                    && stateColumns.IsEmpty
                )
            );
        if (isRemark)
        {
            draft.Assumptions.Add(
                Assumed.SkippedLine,
                $"Line {row.Line}, {CellText.Quote(row[row.First])}, was skipped."
            );
        }

        return isRemark;
    }

    /// <summary>A ditto mark repeats the cell above, and so does a blank source, as under merged cells.</summary>
    private TableRow WithDittosFilled(TableRow row)
    {
        foreach (int column in (ReadOnlySpan<int>)[layout.From, layout.To, layout.Value, nameColumn])
        {
            bool isMerged = column == layout.From && column < row.Cells.Length && row[column].Length == 0;
            if ((isMerged || Words.IsDitto(row[column])) && above[column].Length > 0)
            {
                row.Cells[column] = above[column];
                draft.Assumptions.Add(
                    Assumed.CellContent,
                    $"On line {row.Line}, {layout.Heading(column)} was taken from the row above."
                );
            }
        }

        return row;
    }

    private void RequireWhole(TableRow row)
    {
        bool isStateOnly =
            !stateColumns.IsEmpty
            && row[layout.To].Length + row[layout.Value].Length == 0
            && row.Cells.Length >= layout.Header.Cells.Length;
        foreach (int column in (ReadOnlySpan<int>)[layout.From, layout.To, layout.Value])
        {
            if (row[column].Length == 0 && (column == layout.From || !isStateOnly))
            {
                throw draft.Fault(row.Line, $"the row has no {layout.Heading(column)}. Is the file cut off?");
            }
        }

        for (int column = Math.Min(layout.From, layout.Value) + 1; column < row.Cells.Length; column++)
        {
            if (row[column].Length > 0 && layout.Header[column].Length == 0)
            {
                throw draft.Fault(
                    row.Line,
                    $"{CellText.Quote(row[column])} stands under no heading. Give its column one; a number with a decimal comma needs quotes, or semicolons between the cells."
                );
            }
        }
    }
}
