using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>
/// Decides which state each column of a matrix stands for, and what the states are called. Totals and other figures
/// beside the matrix are left out, and so are their rows.
/// </summary>
internal sealed class MatrixStates
{
    /// <summary>A table that lacks more rows than this is cut off, or is no matrix of transitions.</summary>
    private const int MostWithoutRow = 4;

    private const string ListHint = " If this is a list and no matrix, it needs the header from, to, rate.";

    private readonly TableRow header;
    private readonly List<int> columns;
    private readonly List<MatrixRow> rows;
    private readonly ChainDraft draft;
    private readonly Dictionary<int, int> stateOfColumn = [];
    private readonly HashSet<int> ignored = [];
    private readonly Dictionary<int, int> columnOfState;

    /// <param name="layout">The matrix.</param>
    /// <param name="numberColumns">Its columns of numbers.</param>
    /// <param name="rows">Its rows. Those of totals are removed.</param>
    /// <param name="draft">Takes the assumptions.</param>
    public MatrixStates(MatrixLayout layout, int[] numberColumns, List<MatrixRow> rows, ChainDraft draft)
    {
        (header, columns, this.rows, this.draft) = (layout.Header, [.. numberColumns], rows, draft);
        bool hasRowNames = layout.Labels >= 0;
        if (!draft.IsOwn)
        {
            RemoveTotals(hasRowNames);
        }

        RequireHeadings();
        if (hasRowNames && rows.Find(row => !row.HasName) is { } nameless)
        {
            throw draft.Fault(
                nameless.Line,
                "the row has no name of a state. If it holds standard errors or other notes on the row above, delete it."
            );
        }

        Names = hasRowNames && header.Cells.Length > 0 ? ByName(header[layout.Labels]) : ByPlace(hasRowNames);
        columnOfState = stateOfColumn.ToDictionary(pair => pair.Value, pair => pair.Key);
    }

    public string[] Names { get; }

    /// <summary>The state of a column; null for one that is left out.</summary>
    public int? StateOf(int column) => stateOfColumn.TryGetValue(column, out int state) ? state : null;

    /// <summary>The column of a state, or -1.</summary>
    public int ColumnOf(int state) => columnOfState.GetValueOrDefault(state, -1);

    private string Heading(int column) => CellText.Unguard(header[column]);

    private void RemoveTotals(bool hasRowNames)
    {
        var named = rows.Select(row => NameMatching.Key(row.Name)).ToHashSet();
        int last = Math.Max(columns[^1], rows.Max(row => row.Entries.LastOrDefault().Column));
        bool isStateless = header.Cells.Length > 0 && header[last].Length == 0;
        bool isSpare = header.Cells.Length == 0 && columns.Count == rows.Count + 1;
        foreach (int column in columns.Union([last]).ToList())
        {
            // A state may be called Total, so one that has a row too must prove to be a sum.
            bool isTotal = Words.IsTotal(header[column])
                ? !named.Contains(NameMatching.Key(header[column])) || SumsTheRest(column)
                : column == last && (isStateless || isSpare) && SumsTheRest(column);
            if (isTotal && columns.Count > 1)
            {
                Ignore(column);
            }
        }

        var headings = columns.Select(column => NameMatching.Key(header[column])).ToHashSet();
        bool isUnnamedSum = hasRowNames && !rows[^1].HasName && rows.Count == columns.Count + 1;
        if (
            rows.Count > 1
            && (isUnnamedSum || (Words.IsTotal(rows[^1].Name) && !headings.Contains(NameMatching.Key(rows[^1].Name))))
        )
        {
            draft.Assumptions.Add(Assumed.SkippedLine, $"Line {rows[^1].Line} was skipped as a row of totals.");
            draft.Forget(rows.Count - 1);
            rows.RemoveAt(rows.Count - 1);
        }
    }

    private void Ignore(int column)
    {
        columns.Remove(column);
        ignored.Add(column);
        string which = header[column].Length > 0 ? $"The column {CellText.Quote(header[column])}" : "The last column";
        draft.Assumptions.Add(Assumed.IgnoredColumn, $"{which} is no state, and was ignored.");
    }

    private bool SumsTheRest(int column) =>
        rows.Exists(row => row.Sum(other => other == column) != 0)
        && rows.TrueForAll(row =>
        {
            double total = row.Sum(other => other == column);
            return Math.Abs(row.Sum(other => other != column && !ignored.Contains(other)) - total)
                <= RowSums.LargestMiss * Math.Abs(total);
        });

    /// <summary>Whether these columns alone make every row sum to 1 or 100, or to 0 in a generator.</summary>
    private bool AreComplete(Func<int, bool> counts) =>
        rows.Exists(row => row.Entries.Exists(entry => counts(entry.Column)))
        && rows.TrueForAll(row =>
        {
            double sum = row.Sum(counts);
            double size = row.Entries.Where(entry => counts(entry.Column)).Sum(entry => Math.Abs(entry.Value));
            return draft.IsDiscrete
                ? size == 0
                    || Math.Abs(sum - 1) <= RowSums.LargestMiss
                    || Math.Abs((sum / 100) - 1) <= RowSums.LargestMiss
                : Math.Abs(sum) <= 1e-9 * size;
        });

    private void RequireHeadings()
    {
        var known = columns.Concat(ignored).ToHashSet();
        foreach (var row in rows)
        {
            var filled = row.Entries.Select(entry => entry.Column).Concat(row.Zeros.Select(run => run.End - 1));
            if (!filled.All(known.Contains))
            {
                throw draft.Fault(
                    row.Line,
                    $"the row has more cells than the {(header.Cells.Length > 0 ? "header" : "first rows")}. A number with a decimal comma needs quotes, or semicolons between the cells."
                );
            }
        }

        var seen = new HashSet<string>();
        foreach (int column in columns.Where(column => header.Cells.Length > 0 && !seen.Add(header[column])))
        {
            throw draft.Fault(header.Line, $"{CellText.Quote(header[column])} has two columns.");
        }
    }

    private string[] ByName(string corner)
    {
        string[] rowNames = [.. rows.Select(row => row.Name)];
        string[] columnNames = [.. columns.Select(Heading)];
        bool saysTransposed =
            Words.Of(corner) is ["to", "from"]
            || (NameMatching.AllSay("to", rowNames) && NameMatching.AllSay("from", columnNames));
        if (saysTransposed && !draft.Request.Transpose)
        {
            throw draft.Fault(
                header.Line,
                "the headings say that rows are targets, so the matrix is transposed: rows must be sources and columns targets, or set Transpose = true."
            );
        }

        int[] rowOf = NameMatching.Match(rowNames, columnNames, draft);
        if (Array.TrueForAll(rowOf, row => row < 0) && !draft.IsOwn)
        {
            return ByPlace(hasRowNames: true);
        }

        foreach (var (column, row) in columns.Zip(rowOf).Where(pair => pair.Second >= 0))
        {
            stateOfColumn[column] = row;
        }

        if (!draft.IsOwn)
        {
            RemoveOtherFigures();
        }

        int[] withoutColumn = [.. Enumerable.Range(0, rows.Count).Except(rowOf)];
        int[] withoutRow = [.. columns.Where(column => !stateOfColumn.ContainsKey(column))];
        RequireMeant(withoutColumn, withoutRow);
        foreach (int row in withoutColumn)
        {
            draft.Assumptions.Add(
                Assumed.NeverEntered,
                $"{CellText.Quote(rowNames[row])} has no column, so it is never entered."
            );
        }

        string[] names = [.. rowNames, .. AddAbsorbing(withoutRow)];
        bool hasDirections =
            !rowNames.Intersect(columnNames).Any()
            && names.DistinctBy(NameMatching.WithoutDirection).Count() == names.Length;
        return hasDirections ? Array.ConvertAll(names, NameMatching.WithoutDirection) : names;
    }

    /// <summary>Leaves out the columns without a row, such as costs or sample sizes, if the rest are complete.</summary>
    private void RemoveOtherFigures()
    {
        List<int> spare = columns.FindAll(column => !stateOfColumn.ContainsKey(column));
        if (spare.Count == 0 || AreComplete(column => !ignored.Contains(column)))
        {
            return;
        }

        if (AreComplete(stateOfColumn.ContainsKey))
        {
            spare.ForEach(Ignore);
        }
        else if (
            AreComplete(column => column != spare[^1] && !ignored.Contains(column))
            || (rows.Count > 1 && SumsTheRest(spare[^1]))
        )
        {
            Ignore(spare[^1]);
        }
    }

    /// <summary>Refuses rows and columns without partners where a slip or a cut is the likelier cause.</summary>
    private void RequireMeant(int[] withoutColumn, int[] withoutRow)
    {
        bool isShifted =
            Words.CountUp(rows.Select(row => row.Name))
            && Words.CountUp(columns.Select(Heading))
            && rows.Count == columns.Count;
        foreach (int row in withoutColumn)
        {
            string name = rows[row].Name;
            int rival = withoutRow
                .Take(MostWithoutRow)
                .FirstOrDefault(
                    column =>
                        isShifted
                        || (rows.Count == columns.Count && columns[row] == column)
                        || NameMatching.AreClose(name, Heading(column)),
                    -1
                );
            if (draft.IsOwn || rival >= 0 || withoutColumn.Length > stateOfColumn.Count)
            {
                string cure =
                    rival >= 0
                        ? $" If it is {CellText.Quote(header[rival])}, spell them alike; if not, give it a column of zeros."
                        : ListHint;
                throw draft.Fault(
                    rows[row].Line,
                    $"{CellText.Quote(name)} is an unknown state: no column has that name.{cure}"
                );
            }
        }

        if (withoutRow.Length > (draft.IsOwn ? 0 : MostWithoutRow))
        {
            throw draft.Fault(
                header.Line,
                $"{CellText.Quote(header[withoutRow[0]])} is an unknown state: no row has that name. Is the file cut off, or is it no square matrix? A state that is never left may have a row of zeros."
            );
        }
    }

    private string[] AddAbsorbing(int[] withoutRow)
    {
        foreach (var (i, column) in withoutRow.Index())
        {
            stateOfColumn[column] = rows.Count + i;
            draft.Assumptions.Add(
                Assumed.Absorbing,
                $"{CellText.Quote(header[column])} has no row, so it was taken as never {(draft.Request.Transpose ? "entered" : "left")}."
            );
        }

        return Array.ConvertAll(withoutRow, Heading);
    }

    /// <summary>Takes the columns in the order of the rows, and the names from the side that has real ones.</summary>
    private string[] ByPlace(bool hasRowNames)
    {
        bool hasHeadings = header.Cells.Length > 0;
        bool rowsAreNumbered = !hasRowNames || Words.CountUp(rows.Select(row => row.Name));
        bool columnsAreNumbered =
            !hasHeadings
            || Words.CountUp(
                columns.Select(column => string.Concat(Heading(column).SkipWhile(letter => !char.IsDigit(letter))))
            );
        bool takesHeadings = hasHeadings && (!hasRowNames || (rowsAreNumbered && !columnsAreNumbered));
        bool lacksLastRow =
            takesHeadings
            && rows.Count > 1
            && columns.Count == rows.Count + 1
            && AreComplete(column => !ignored.Contains(column));
        if (columns.Count != rows.Count && !lacksLastRow)
        {
            throw draft.Fault(
                rows[0].Line,
                $"the table has {rows.Count} rows and {columns.Count} columns of numbers, and no names that pair them, so it is no square matrix.{ListHint}"
            );
        }

        foreach (var (state, column) in columns.Take(rows.Count).Index())
        {
            stateOfColumn[column] = state;
        }

        AddAbsorbing([.. columns.Skip(rows.Count)]);
        if (!hasHeadings && !hasRowNames)
        {
            draft.Assumptions.Add(Assumed.StateNames, "The matrix has no names, so its states were numbered from 0.");
            return [.. Enumerable.Range(0, rows.Count).Select(state => $"{state}")];
        }

        draft.Assumptions.Add(
            Assumed.StateNames,
            "No names pair the rows with the columns, so both were taken to be in one order."
        );
        return takesHeadings ? [.. columns.Select(Heading)] : [.. rows.Select(row => row.Name)];
    }
}
