using System.Globalization;
using System.Text.RegularExpressions;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>
/// The optional columns that describe the state of a row: <c>[initial]</c>, <c>[down]</c> and <c>[reward] Name</c>.
/// What its moves earn stands under <c>[move reward] Name</c> in a list, and in a matrix under
/// <c>[move reward to 2] Name</c> for the second column of states.
/// </summary>
internal sealed partial class StateColumns(ChainDraft draft, NumberReader numbers)
{
    public const string Initial = "[initial]";
    public const string Down = "[down]";
    public const string Reward = "[reward] ";

    private readonly Dictionary<int, Dictionary<int, double>> columns = [];
    private readonly Dictionary<int, (string Reward, int Target)> moveColumns = [];
    private Dictionary<int, double>? down;

    public bool IsEmpty => columns.Count == 0;

    /// <summary>The heading of what moves earn: in a list, or in a matrix those into one state, counted from 1.</summary>
    public static string MoveReward(string name, int? target) =>
        $"[move reward{(target is null ? "" : $" to {target}")}] {CellText.Guard(name)}";

    /// <summary>Takes a column if its heading is one of these. In a list, the first two need no brackets.</summary>
    public bool TryAdd(TableRow header, int column, bool isList)
    {
        var move = MoveHeading().Match(header[column]);
        if (move.Success && move.Groups["target"].Success != isList)
        {
            string name = CellText.Unguard(header[column][move.Length..].Trim());
            int target = isList ? 0 : int.Parse(move.Groups["target"].Value, CultureInfo.InvariantCulture);
            draft.Rewards.TryAdd(name, []);
            moveColumns.Add(column, (name, target));
            return true;
        }

        if (ValuesUnder(header[column], isList) is not { } values)
        {
            return false;
        }

        if (columns.ContainsValue(values))
        {
            throw draft.Fault(header.Line, $"there are two columns for {CellText.Quote(header[column])}.");
        }

        columns.Add(column, values);
        return true;
    }

    public bool Has(int column) => columns.ContainsKey(column) || moveColumns.ContainsKey(column);

    /// <summary>What a row says that its moves earn. In a list the target is 0.</summary>
    public (string Reward, int Target, double Amount)[] MoveRewards(TableRow row) =>
        moveColumns.Count == 0
            ? []
            :
            [
                .. moveColumns
                    .Where(each => row[each.Key].Length > 0)
                    .Select(each => (each.Value.Reward, each.Value.Target, numbers.Parse(row.Line, row[each.Key]))),
            ];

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
                    throw draft.Fault(
                        row.Line,
                        $"{CellText.Quote(row[column])} differs from what an earlier row says of the same state."
                    );
                }
            }
        }
    }

    public void Finish() => draft.Down = down?.Where(mark => mark.Value != 0).Select(mark => mark.Key).ToHashSet();

    [GeneratedRegex(
        @"^\[move reward( to (?<target>[1-9][0-9]{0,8}))?\] ",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MoveHeading();

    private Dictionary<int, double>? ValuesUnder(string heading, bool isList)
    {
        string word = heading.ToLowerInvariant();
        if (word == Initial || (isList && word is "initial" or "start"))
        {
            return draft.Start;
        }

        if (word == Down || (isList && word == "down"))
        {
            down ??= [];
            return down;
        }

        if (!word.StartsWith(Reward, StringComparison.Ordinal))
        {
            return null;
        }

        string name = CellText.Unguard(heading[Reward.Length..].Trim());
        draft.Rewards.TryAdd(name, []);
        return draft.Rewards[name];
    }
}
