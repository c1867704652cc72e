namespace MarkovDsl.Edges.Files;

/// <summary>The kinds of thing that a reader may assume. Each number is the id of its warning in the manual.</summary>
internal enum Assumed
{
    StateNames = 101,
    OneState = 102,
    Rounding = 103,
    Percentages = 104,
    Absorbing = 105,
    NeverEntered = 106,
    IgnoredColumn = 107,
    SkippedLine = 108,
    Headings = 109,
    AddedUp = 110,
    CellContent = 111,
    Sheet = 112,
    Remainder = 113,
    UniformStart = 114,
    ParallelRewards = 115,
    TwoStates = 116,
}

/// <summary>What a reader has assumed: the first few cases of each kind, and how many more there are.</summary>
internal sealed class Assumptions
{
    private const int MostShown = 3;

    private readonly SortedDictionary<Assumed, (List<string> Messages, long Count)> kinds = [];

    public void Add(Assumed kind, string message)
    {
        var (messages, count) = kinds.GetValueOrDefault(kind, ([], 0));
        if (messages.Count < MostShown)
        {
            messages.Add(message);
        }

        kinds[kind] = (messages, count + 1);
    }

    /// <summary>One warning for each kind, or null if nothing was assumed.</summary>
    public ModelWarning[]? ToWarnings() =>
        kinds.Count == 0
            ? null
            : [.. kinds.Select(each => Warning(each.Key, each.Value.Messages, each.Value.Count - MostShown))];

    private static ModelWarning Warning(Assumed kind, List<string> messages, long more) =>
        new($"MKV{(int)kind}", string.Join(' ', messages) + (more > 0 ? $" Likewise in {more} more." : ""));
}
