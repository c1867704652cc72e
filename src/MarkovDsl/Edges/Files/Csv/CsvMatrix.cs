using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Reads the rows of a matrix. States come in the order of the rows, then those that have only a column.</summary>
internal sealed class CsvMatrix
{
    public const string Corner = "from\\to";

    private readonly MatrixLayout layout;
    private readonly ChainDraft draft;
    private readonly NumberReader numbers;
    private readonly StateColumns stateColumns;
    private readonly OtherColumns otherColumns;
    private readonly int[] columns;
    private readonly HashSet<int> textColumns;
    private readonly HashSet<string> headings;
    private readonly List<MatrixRow> rows = [];
    private long entryCount;

    public CsvMatrix(MatrixLayout layout, ChainDraft draft, NumberReader numbers)
    {
        (this.layout, this.draft, this.numbers) = (layout, draft, numbers);
        var header = layout.Header;
        stateColumns = new(draft, numbers);
        columns = [.. layout.Columns.Where(column => !stateColumns.TryAdd(header, column, isList: false))];
        textColumns =
        [
            .. Enumerable
                .Range(0, header.Cells.Length)
                .Except([layout.Labels, .. layout.Columns])
                .Where(column => header[column].Length > 0),
        ];
        otherColumns = new(header, [.. textColumns], draft);
        headings = [.. columns.Select(column => NameMatching.Key(header[column]))];
    }

    public string[] Read(IEnumerable<TableRow> table)
    {
        TableRow last = default;
        foreach (var row in table)
        {
            last = IsRemark(row) ? default : row;
            if (last.Cells is not null)
            {
                otherColumns.Read(row);
                rows.Add(Parse(row));
            }
        }

        if (rows.Count == 0 || columns.Length == 0)
        {
            throw draft.Fault(layout.Header.Line, "there is no row of numbers below the header. Is the file cut off?");
        }

        int width = draft.IsOwn ? layout.Columns[^1] : columns[^1];
        if (layout.Source.EndsInsideRow && last.Cells?.Length <= width)
        {
            throw draft.Fault(last.Line, "the last row is shorter than the header. Is the file cut off?");
        }

        RequireRowsApart();
        otherColumns.Finish();
        var states = new MatrixStates(layout, columns, rows, draft);
        foreach (var (state, row) in rows.Index())
        {
            Add(state, row, states);
        }

        stateColumns.Finish();
        return states.Names;
    }

    /// <summary>Comments, footnotes and subheadings: rows that name no column, and are marked or hold no number.</summary>
    private bool IsRemark(TableRow row)
    {
        string name = row[layout.Labels];
        if (
            name.Length > 0
            && headings.Contains(NameMatching.Key(name))
            && (!row.HasCommentMark || layout.Header.Cells.Contains(name))
        )
        {
            return false;
        }

        if (
            row.HasCommentMark
                && (row.First == row.Last || row[row.First].TrimStart('#', '/', '%') is not [>= '0' and <= '9', ..])
            || row.Cells.Any(Words.IsRule)
        )
        {
            return true;
        }

        bool isBlankRow =
            !layout.IsNamed
            && row.Cells.Length > columns.LastOrDefault()
            && columns.All(column => Words.IsEntry(row[column]))
            && rows.Count < columns.Length
            && rows.Count > 0;
        if (
            !Words.IsFootnote(row)
            && (
                isBlankRow
                || row.Cells.Index().Any(cell => cell.Index >= layout.FirstEntry && NumberReader.IsNumber(cell.Item))
            )
        )
        {
            return false;
        }

        draft.Assumptions.Add(Assumed.SkippedLine, $"Line {row.Line}, {CellText.Quote(row[row.First])}, was skipped.");
        return true;
    }

    private MatrixRow Parse(TableRow cells)
    {
        var row = new MatrixRow(cells.Line, CellText.Unguard(cells[layout.Labels]))
        {
            HasName = cells[layout.Labels].Length > 0,
        };
        for (int column = layout.FirstEntry; column < cells.Cells.Length; column++)
        {
            string cell = cells[column];
            if (
                Words.IsBlank(cell)
                || column == layout.Labels
                || stateColumns.Has(column)
                || textColumns.Contains(column)
            )
            {
                continue;
            }

            if (Words.IsMissing(cell))
            {
                row.Missing.Add(column);
            }
            else if (!NumberReader.IsNumber(cell) && Array.BinarySearch(columns, column) < 0)
            {
                draft.Assumptions.Add(
                    Assumed.IgnoredColumn,
                    $"{CellText.Quote(cell)} on line {cells.Line} was ignored."
                );
            }
            else
            {
                double value = numbers.Parse(cells.Line, cell);
                if (value == 0)
                {
                    row.AddZero(column);
                }
                else
                {
                    row.Entries.Add((column, value, NumberReader.LastDigit(cell)));
                }
            }
        }

        stateColumns.Read(cells, rows.Count);
        row.MoveRewards = stateColumns.MoveRewards(cells);
        row.Text = [.. textColumns.Select(column => cells[column])];
        entryCount += row.Entries.Count;
        draft.RequireRoom(cells.Line, rows.Count, entryCount);
        return row;
    }

    private void RequireRowsApart()
    {
        var seen = new Dictionary<string, MatrixRow>();
        foreach (var row in rows.Where(row => row.HasName))
        {
            string key = draft.IsOwn ? row.Name : CellText.Canonical(row.Name);
            if (seen.TryAdd(key, row))
            {
                continue;
            }

            int parting = textColumns.Where((_, i) => seen[key].Text[i] != row.Text[i]).FirstOrDefault(-1);
            throw draft.Fault(
                row.Line,
                $"{CellText.Quote(row.Name)} has two rows. "
                    + (
                        parting >= 0
                            ? $"They differ in the column {CellText.Quote(layout.Header[parting])}: choose one matrix with Where."
                            : "Keep one matrix in the file; a list needs the header from, to, rate."
                    )
            );
        }
    }

    private void Add(int state, MatrixRow row, MatrixStates states)
    {
        int diagonal = states.ColumnOf(state);
        var earned = row.MoveRewards.ToLookup(each => columns.ElementAtOrDefault(each.Target - 1));
        foreach (var (column, value, lastDigit) in row.Entries)
        {
            if (states.StateOf(column) is not int other)
            {
                continue;
            }

            if (other == state && !draft.IsDiscrete && value > 0)
            {
                throw draft.Fault(
                    row.Line,
                    $"the diagonal of {CellText.Quote(states.Names[state])} is positive, but a generator's is blank, zero or minus the row's sum. For probabilities use ReadDiscrete."
                );
            }

            var (source, target) = draft.Request.Transpose ? (other, state) : (state, other);
            draft.Add(row.Line, source, target, value, lastDigit);
            foreach (var (reward, _, amount) in value > 0 ? earned[column] : [])
            {
                draft.Earn(reward, draft.TransitionCount - 1, amount);
            }
        }

        // A written 0 on the diagonal says that the row is whole. So does the lack of a column to stay in.
        if (diagonal < 0 || row.HasZero(diagonal))
        {
            draft.Add(row.Line, state, state, 0, lastDigit: 0);
        }

        draft.AddZeros(state, row.Zeros.Sum(run => run.End - run.Start));
        if (row.Missing.Exists(column => column != diagonal && states.StateOf(column) is not null))
        {
            if (!draft.IsDiscrete)
            {
                throw draft.Fault(
                    row.Line,
                    "a rate is marked as missing, which is not a number. Write 0 for no transition."
                );
            }

            draft.Assumptions.Add(Assumed.CellContent, $"The missing numbers on line {row.Line} were taken as 0.");
        }
    }
}
