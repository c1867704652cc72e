using MarkovDsl.Core;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Reads a list of transitions. States come in the order in which they are sources, then as targets.</summary>
internal sealed class CsvList(
    TableSource text,
    char delimiter,
    TableRow header,
    ChainDraft draft,
    NumberReader numbers,
    StateColumns columns
)
{
    private static readonly string[] Sources = ["from", "source", "origin"],
        Targets = ["to", "target", "destination"];
    private static readonly string[] Values = ["rate", "probability", "prob", "value"],
        Names = ["name", "transition", "action"];

    private static readonly string[] Remarks = ["note", "notes", "comment", "comments", "description"];

    private readonly Dictionary<string, int> states = [];
    private readonly List<int> sourceOrder = [];
    private readonly List<bool> isSource = [];
    private readonly List<long> firstLines = [];

    public static bool IsHeader(TableRow row) =>
        row[0] != CsvMatrix.Corner
        && new[] { Sources, Targets, Values }.All(words => row.Cells.Any(cell => Means(cell, words)));

    public (string[] Names, int[]? Renumbered) Read(IEnumerable<TableRow> rows)
    {
        var (from, to, value, name) = (Column(Sources), Column(Targets), Column(Values), Column(Names));
        if (Means(header[value], draft.IsDiscrete ? ["rate"] : ["probability", "prob"]))
        {
            throw text.Fault(
                header.Line,
                $"the column {CellText.Quote(header[value])} belongs to a {(draft.IsDiscrete ? "continuous chain: use ReadContinuous" : "discrete chain: use ReadDiscrete")}."
            );
        }

        bool describesStates = false;
        for (int column = 0; column < header.Cells.Length; column++)
        {
            describesStates |= columns.TryAdd(header, column, isList: true);
            if (header[column] is ['[', ..] && !columns.Has(column))
            {
                throw text.Fault(
                    header.Line,
                    $"the heading {CellText.Quote(header[column])} is none of [initial], [down] and [reward] Name."
                );
            }
        }

        bool isPercent =
            header[value].Contains('%') || header[value].Contains("percent", StringComparison.OrdinalIgnoreCase);
        bool commaCanSplit =
            delimiter == ',' && !describesStates && (value + 1 == name || Means(header[value + 1], Remarks));
        foreach (var row in rows)
        {
            RequireWhole(row, from, to, value, describesStates);
            if (commaCanSplit && IsDigits(row[value]) && IsDigits(row[value + 1]))
            {
                throw text.Fault(
                    row.Line,
                    $"'{row[value]},{row[value + 1]}' looks like one number. A decimal comma needs quotes, or semicolons between the cells."
                );
            }

            int source = State(row[from], row.Line);
            if (!isSource[source])
            {
                isSource[source] = true;
                sourceOrder.Add(source);
            }

            columns.Read(row, source);
            if (row[to].Length > 0)
            {
                int flow = row[name].Length == 0 ? NamedMatrix.Unnamed : draft.Flow(CellText.Unguard(row[name]));
                string number = isPercent && row[value][^1] != '%' ? row[value] + "%" : row[value];
                draft.Add(row.Line, source, State(row[to], row.Line), numbers.Parse(row.Line, number), flow);
            }
        }

        int[] order = [.. sourceOrder, .. Enumerable.Range(0, states.Count).Where(state => !isSource[state])];
        var (names, renumbered) = (states.Keys.ToArray(), new int[order.Length]);
        if (draft.Start.Count == 0)
        {
            RefuseTwins(names);
        }

        for (int place = 0; place < order.Length; place++)
        {
            renumbered[order[place]] = place;
        }

        return order.Length > 0
            ? (Array.ConvertAll(order, state => names[state]), renumbered)
            : throw text.Fault(header.Line, "there is no row below the header.");
    }

    /// <summary>Whether a heading is one of the words, alone or before "state" or a unit in brackets.</summary>
    private static bool Means(string heading, string[] words) =>
        heading.Length < 80
        && Array.Exists(words, word =>
            heading.StartsWith(word, StringComparison.OrdinalIgnoreCase)
            && heading[word.Length..].TrimStart(' ', '_', '-').ToLowerInvariant()
                is ""
                    or "state"
                    or ['(' or '[' or '/', ..]
                    or ['p', 'e', 'r', ' ', ..]
        );

    private static bool IsDigits(string cell) => cell.Length > 0 && cell.All(char.IsAsciiDigit);

    private int Column(string[] words) =>
        Enumerable.Range(0, header.Cells.Length).Where(column => Means(header[column], words)).ToList() switch
        {
            [] => -1,
            [int only] => only,
            var several => throw text.Fault(
                header.Line,
                $"both {CellText.Quote(header[several[0]])} and {CellText.Quote(header[several[1]])} could be the column '{words[0]}'."
            ),
        };

    private void RequireWhole(TableRow row, int from, int to, int value, bool describesStates)
    {
        bool isStateOnly =
            describesStates && row[to].Length + row[value].Length == 0 && row.Cells.Length >= header.Cells.Length;
        if (row[from].Length == 0 || (!isStateOnly && (row[to].Length == 0 || row[value].Length == 0)))
        {
            string missing = header[
                row[from].Length == 0 ? from
                : row[to].Length == 0 ? to
                : value
            ];
            throw text.Fault(row.Line, $"the row has no {CellText.Quote(missing)}. Is the file cut off?");
        }

        for (int column = 0; column < row.Cells.Length; column++)
        {
            if (row[column].Length > 0 && header[column].Length == 0 && column > Math.Min(from, value))
            {
                throw text.Fault(
                    row.Line,
                    $"{CellText.Quote(row[column])} stands under no heading. A number with a decimal comma needs quotes, or semicolons between the cells."
                );
            }
        }
    }

    /// <summary>
    /// Two names that differ only in case, spacing or a comment mark are probably one state mistyped, unless a
    /// transition joins them or both are entered and left. Three or more, as AA, Aa and aa, are meant.
    /// </summary>
    private void RefuseTwins(string[] names)
    {
        var groups = new Dictionary<string, (int First, int Last, int Count)>(
            names.Length,
            StringComparer.OrdinalIgnoreCase
        );
        foreach (var (state, name) in names.Index())
        {
            string key = string.Join(
                ' ',
                name.TrimStart('#', '/').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            );
            groups[key] = groups.TryGetValue(key, out var group)
                ? (group.First, state, group.Count + 1)
                : (state, state, 1);
        }

        var twins = groups
            .Values.Where(group => group.Count == 2)
            .ToDictionary(group => group.First, group => group.Last);
        var isTarget = new bool[names.Length];
        foreach (var (source, target, _) in twins.Count > 0 ? draft.Transitions : [])
        {
            isTarget[target] = true;
            if (twins.GetValueOrDefault(Math.Min(source, target), -1) == Math.Max(source, target))
            {
                twins.Remove(Math.Min(source, target));
            }
        }

        foreach (var (first, second) in twins)
        {
            if (!(isSource[first] && isTarget[first] && isSource[second] && isTarget[second]))
            {
                throw text.Fault(
                    firstLines[second],
                    $"{CellText.Quote(names[second])} differs from {CellText.Quote(names[first])} only in case, spacing or a comment mark. "
                        + "Spell them alike, or delete a row that is not meant; or, if they are two states, give the start in a column [initial]."
                );
            }
        }
    }

    private int State(string cell, long line)
    {
        string name = CellText.Unguard(cell);
        if (states.TryAdd(name, states.Count))
        {
            isSource.Add(false);
            firstLines.Add(line);
        }

        return states[name];
    }
}
