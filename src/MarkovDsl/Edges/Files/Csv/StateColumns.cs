using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>The optional columns that describe the state of a row: <c>[initial]</c>, <c>[down]</c> and <c>[reward] Name</c>.</summary>
internal sealed class StateColumns(TableSource text, ChainDraft draft, NumberReader numbers)
{
    public const string Initial = "[initial]",
        Down = "[down]",
        Reward = "[reward] ";

    private readonly Dictionary<int, Dictionary<int, double>> columns = [];
    private Dictionary<int, double>? down;

    /// <summary>Takes a column if its heading is one of these. In a list, the first two need no brackets.</summary>
    public bool TryAdd(TableRow header, int column, bool isList)
    {
        string heading = header[column],
            word = heading.ToLowerInvariant();
        var values =
            word == Initial || (isList && word is "initial" or "start") ? draft.Start
            : word == Down || (isList && word == "down") ? down ??= []
            : word.StartsWith(Reward, StringComparison.Ordinal)
            && CellText.Unguard(heading[Reward.Length..].Trim()) is var name
                ? draft.Rewards[name] = draft.Rewards.GetValueOrDefault(name) ?? []
            : null;
        return values is not null
            && (
                columns.ContainsValue(values)
                    ? throw text.Fault(header.Line, $"there are two columns for {CellText.Quote(heading)}.")
                    : columns.TryAdd(column, values)
            );
    }

    public bool Has(int column) => columns.ContainsKey(column);

    public void Read(TableRow row, int state)
    {
        foreach (var (column, values) in columns)
        {
            if (row[column].Length > 0)
            {
                double value = row[column].ToLowerInvariant() switch
                {
                    "true" or "yes" or "x" => 1,
                    "false" or "no" => 0,
                    _ => numbers.Parse(row.Line, row[column]),
                };
                if (!values.TryAdd(state, value) && values[state] != value)
                {
                    throw text.Fault(
                        row.Line,
                        $"{CellText.Quote(row[column])} differs from what an earlier row says of the same state."
                    );
                }
            }
        }
    }

    public void Finish() => draft.Down = down?.Where(mark => mark.Value != 0).Select(mark => mark.Key).ToHashSet();
}
