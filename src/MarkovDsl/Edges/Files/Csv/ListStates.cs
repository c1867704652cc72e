using System.Text;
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
            if (CellText.IsFailedFormula(name) && !draft.IsOwn)
            {
                throw draft.Fault(line, $"{CellText.Quote(name)} is a formula that failed, not the name of a state.");
            }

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
        CheckTwins();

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

    /// <summary>A name without what a slip of the hand changes, but for letter case.</summary>
    private static string TwinKey(string name)
    {
        if (NumberReader.Value(name) is { } number)
        {
            return Validation.Exact(number);
        }

        string plain = CellText.Canonical(name).Normalize(NormalizationForm.FormKC).TrimStart('#', '/').TrimEnd('.');
        return string.Join(' ', plain.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>A guarded name, and any name in a file of ours, is meant letter for letter.</summary>
    private string Key(string name) => draft.IsOwn || name != name.Trim() ? name : CellText.Canonical(name);

    /// <summary>
    /// Two names that are almost alike are probably one state mistyped, unless both are entered and left. They are
    /// refused; or only warned of, if a transition joins them or the file gives a start.
    /// </summary>
    private void CheckTwins()
    {
        var isEntered = new bool[Count];
        var starts = draft.Start.Where(each => each.Value > 0).Select(each => each.Key);
        foreach (int state in draft.Transitions.Select(each => each.To).Concat(starts))
        {
            isEntered[state] = true;
        }

        bool IsSound(int state) => isSource[state] && isEntered[state];
        var twins = Enumerable.Range(0, Count).All(IsSound)
            ? []
            : Twins().Where(pair => !IsSound(pair.First) || !IsSound(pair.Second)).ToHashSet();
        var joined = draft
            .Transitions.Select(each => (Math.Min(each.From, each.To), Math.Max(each.From, each.To)))
            .Where(twins.Contains)
            .ToHashSet();
        foreach (var (first, second) in twins)
        {
            var (one, other) = (CellText.Quote(names[second]), CellText.Quote(names[first]));

            // Only a file of ours keeps such names apart, and there another program must have respelled one.
            bool areNumbersWithRows = NumberReader.IsNumber(names[first]) && isSource[first] && isSource[second];
            if (
                draft.IsOwn
                && !areNumbersWithRows
                && CellText.Canonical(names[first]) == CellText.Canonical(names[second])
            )
            {
                throw draft.Fault(
                    firstLines[second],
                    $"{one} and {other} look like one state, but differ in their characters. Spell them alike."
                );
            }

            string how = NumberReader.IsNumber(names[first])
                ? "its zeros"
                : "case, spacing, width, a full stop or a comment mark";
            if (draft.Start.Count == 0 && !joined.Contains((first, second)))
            {
                throw draft.Fault(
                    firstLines[second],
                    $"{one} differs from {other} only in {how}. "
                        + "Spell them alike, or delete a row that is not meant; or, if they are two states, give the start in a column [initial]."
                );
            }

            draft.Assumptions.Add(
                Assumed.TwoStates,
                $"{one} differs from {other} only in {how}, but was taken as another state."
            );
        }
    }

    /// <summary>The pairs of names that are almost alike. Three or more, as AA, Aa and aa, are meant.</summary>
    private IEnumerable<(int First, int Second)> Twins()
    {
        var groups = new Dictionary<string, (int First, int Last, int Count)>(Count, StringComparer.OrdinalIgnoreCase);
        foreach (var (state, name) in names.Index())
        {
            string key = TwinKey(name);
            groups[key] = groups.TryGetValue(key, out var group)
                ? (group.First, state, group.Count + 1)
                : (state, state, 1);
        }

        return groups.Values.Where(group => group.Count == 2).Select(group => (group.First, group.Last));
    }
}
