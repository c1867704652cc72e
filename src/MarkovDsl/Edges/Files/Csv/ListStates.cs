using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>The states that a list names. They come in the order in which they are sources, then as targets.</summary>
internal sealed class ListStates(ChainDraft draft)
{
    private readonly Dictionary<string, int> numbers = [];
    private readonly List<string> names = [];
    private readonly List<long> firstLines = [];
    private readonly List<bool> isSource = [];
    private readonly List<int> sourceOrder = [];
    private readonly HashSet<string> respelled = [];

    public int Count => names.Count;

    public bool Contains(string cell) => numbers.ContainsKey(Key(CellText.Unguard(cell)));

    public int Source(string cell, long line)
    {
        int state = Target(cell, line);
        if (!isSource[state])
        {
            isSource[state] = true;
            sourceOrder.Add(state);
        }

        return state;
    }

    public int Target(string cell, long line)
    {
        string name = CellText.Unguard(cell);
        string key = Key(name);
        if (!numbers.TryGetValue(key, out int state))
        {
            state = numbers[key] = names.Count;
            names.Add(name);
            firstLines.Add(line);
            isSource.Add(false);
        }
        else if (names[state] != name && respelled.Add(key))
        {
            draft.Assumptions.Add(
                Assumed.OneState,
                $"{CellText.Quote(key)} is spelled in two ways, on lines {firstLines[state]} and {line}, and was taken as one state."
            );
            names[state] = key;
        }

        return state;
    }

    public (string[] Names, int[] Renumbered) Finish()
    {
        if (draft.Start.Count == 0)
        {
            RefuseTwins();
        }
        else if (draft.IsOwn && isSource.Contains(false))
        {
            RefuseRespelledTargets();
        }

        // Where some numbers are spelled as 1 and as 1.0, those that are only ever 2.0 follow suit.
        for (int state = 0; respelled.Count > 0 && state < Count; state++)
        {
            names[state] = Key(names[state]);
        }

        int[] order = [.. sourceOrder, .. Enumerable.Range(0, Count).Where(state => !isSource[state])];
        var renumbered = new int[order.Length];
        for (int place = 0; place < order.Length; place++)
        {
            renumbered[order[place]] = place;
        }

        return (Array.ConvertAll(order, state => names[state]), renumbered);
    }

    private static string TwinKey(string name) =>
        NumberReader.Value(name) is { } number
            ? Validation.Exact(number)
            : string.Join(' ', name.TrimStart('#', '/').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>A guarded name, and any name in a file of ours, is meant letter for letter.</summary>
    private string Key(string name) => draft.IsOwn || name != name.Trim() ? name : CellText.Canonical(name);

    /// <summary>We save a row for every state, so a target without one was respelled by another program.</summary>
    private void RefuseRespelledTargets()
    {
        var sources = sourceOrder.Select(state => CellText.Canonical(names[state])).ToHashSet();
        foreach (var (state, name) in names.Index().Where(each => !isSource[each.Index]))
        {
            if (sources.Contains(CellText.Canonical(name)))
            {
                throw draft.Fault(
                    firstLines[state],
                    $"{CellText.Quote(name)} has no row, but a state that is spelled almost alike has. Spell them alike."
                );
            }
        }
    }

    /// <summary>
    /// Two names that differ only in case, spacing or a comment mark are probably one state mistyped, unless a
    /// transition joins them or both are entered and left. Three or more, as AA, Aa and aa, are meant.
    /// </summary>
    private void RefuseTwins()
    {
        var groups = new Dictionary<string, (int First, int Last, int Count)>(Count, StringComparer.OrdinalIgnoreCase);
        foreach (var (state, name) in names.Index())
        {
            string key = TwinKey(name);
            groups[key] = groups.TryGetValue(key, out var group)
                ? (group.First, state, group.Count + 1)
                : (state, state, 1);
        }

        var twins = groups
            .Values.Where(group => group.Count == 2)
            .ToDictionary(group => group.First, group => group.Last);
        var isTarget = new bool[Count];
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
                string how = NumberReader.IsNumber(names[first]) ? "its zeros" : "case, spacing or a comment mark";
                throw draft.Fault(
                    firstLines[second],
                    $"{CellText.Quote(names[second])} differs from {CellText.Quote(names[first])} only in {how}. "
                        + "Spell them alike, or delete a row that is not meant; or, if they are two states, give the start in a column [initial]."
                );
            }
        }
    }
}
