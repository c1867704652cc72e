using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Reads a matrix with names. States come in the order of the rows, and columns are matched to them by name.</summary>
internal sealed class CsvMatrix(
    TableSource text,
    TableRow header,
    ChainDraft draft,
    NumberReader numbers,
    StateColumns columns
)
{
    public const string Corner = "from\\to";

    private const string Hint = " If this is a list and no matrix, it needs the header from, to, rate.";

    private readonly OrderedDictionary<string, long> lineOfState = [];
    private readonly List<(int Row, int Column, double Value)> entries = [];

    public (string[] Names, int[]? Renumbered) Read(IEnumerable<TableRow> rows)
    {
        int[] stateColumns =
        [
            .. Enumerable
                .Range(0, header.Cells.Length)
                .Where(column => header[column].Length > 0 && !columns.TryAdd(header, column, isList: false)),
        ];
        int labels = -1;
        TableRow last = default;
        foreach (var row in rows)
        {
            (labels, last) = (labels < 0 ? row.First : labels, row);
            ReadRow(row, labels);
        }

        // Some programs write no corner, so that the header is one cell short.
        var exact = lineOfState.Keys.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var loose = lineOfState
            .Keys.Index()
            .ToLookup(pair => pair.Item, pair => pair.Index, StringComparer.OrdinalIgnoreCase);
        int shift =
            stateColumns.Contains(labels)
            && stateColumns.Length == exact.Count
            && loose.Contains(CellText.Unguard(header[labels]))
                ? 1
                : 0;
        if (shift == 0 && header[labels].Replace(" ", "").ToLowerInvariant() is "to\\from" or "to/from")
        {
            throw text.Fault(
                header.Line,
                "the corner says that rows are targets, so the matrix is transposed: rows must be sources and columns targets."
            );
        }

        var stateOfColumn = stateColumns
            .Where(column => column + shift > labels)
            .ToDictionary(
                column => column + shift,
                column =>
                    CellText.Unguard(header[column]) is var name && exact.TryGetValue(name, out int state) ? state
                    : loose[name].Count() == 1 ? loose[name].Single()
                    : -1
            );
        RequireSquare(stateOfColumn, shift, last);
        foreach (var (row, column, value) in entries)
        {
            var (name, line) = lineOfState.GetAt(row);
            int target = stateOfColumn.TryGetValue(column, out int state)
                ? state
                : throw text.Fault(
                    line,
                    "the row has more cells than the header. A number with a decimal comma needs quotes, or semicolons between the cells."
                );
            draft.Add(
                line,
                row,
                target,
                target != row || draft.IsDiscrete || value <= 0
                    ? value
                    : throw text.Fault(
                        line,
                        $"the diagonal of {CellText.Quote(name)} is positive, but a generator's is blank, zero or minus the row's sum. For probabilities use ReadDiscrete."
                    )
            );
        }

        return ([.. lineOfState.Keys], null);
    }

    private void ReadRow(TableRow row, int labels)
    {
        string name = CellText.Unguard(row[labels]);
        if (row.First != labels || !lineOfState.TryAdd(name, row.Line))
        {
            throw text.Fault(
                row.Line,
                row.First != labels
                    ? "the row does not begin with the name of its state."
                    : $"{CellText.Quote(name)} has two rows."
            );
        }

        columns.Read(row, lineOfState.Count - 1);
        for (int column = labels + 1; column < row.Cells.Length; column++)
        {
            // A zero matters on the diagonal and beyond the header, and it is not yet known where the diagonal is.
            if (
                row[column] is not ("" or "-")
                && !columns.Has(column)
                && numbers.Parse(row.Line, row[column]) is var value
                && (value != 0 || header[column].Length == 0 || Names(column, name) || Names(column - 1, name))
            )
            {
                entries.Add((lineOfState.Count - 1, column, value));
            }
        }
    }

    private bool Names(int column, string name) =>
        name.Equals(CellText.Unguard(header[column]), StringComparison.OrdinalIgnoreCase);

    private void RequireSquare(Dictionary<int, int> stateOfColumn, int shift, TableRow last)
    {
        var seen = new HashSet<int>();
        if (stateOfColumn.FirstOrDefault(pair => pair.Value >= 0 && !seen.Add(pair.Value)) is { Key: > 0 } twin)
        {
            throw text.Fault(header.Line, $"{CellText.Quote(header[twin.Key - shift])} has two columns.");
        }

        if (
            Enumerable.Range(0, lineOfState.Count).FirstOrDefault(state => !seen.Contains(state), -1)
            is >= 0
                and int unknown
        )
        {
            var (name, line) = lineOfState.GetAt(unknown);
            throw text.Fault(line, $"{CellText.Quote(name)} is an unknown state: no column has that name.{Hint}");
        }

        if (stateOfColumn.FirstOrDefault(pair => pair.Value < 0) is { Key: > 0 } stray)
        {
            throw text.Fault(
                header.Line,
                $"{CellText.Quote(header[stray.Key - shift])} is an unknown state: no row has that name. Is the file cut off?{Hint}"
            );
        }

        if (text.EndsInsideRow && last.Cells.Length <= stateOfColumn.Keys.Max())
        {
            throw text.Fault(last.Line, "the last row is shorter than the header. Is the file cut off?");
        }
    }
}
