using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>Reads the labels, variables and rewards that lie beside a <c>.tra</c> file.</summary>
internal sealed class PrismSidecars(string path, int size, ChainDraft draft, CancellationToken cancellationToken)
{
    /// <summary>Each reward and label takes a number for every state, however short its own file is.</summary>
    private const long MostNumbers = 1_000_000_000;

    private readonly string stem = path[..^".tra".Length];

    /// <summary>Takes <c>init</c> as the start and <c>down</c> as the down states. Any label may become a reward of 0 or 1.</summary>
    public void ReadLabels(bool areRewards)
    {
        using var lines = Open(".lab");
        if (lines is null)
        {
            return;
        }

        var labels = new Dictionary<string, (string Name, Dictionary<int, double> States)>();
        foreach (string word in PrismLines.Words(lines.Next() ?? throw lines.Fault("the file is empty.")))
        {
            if (word.Split('=') is not [var number, ['"', .. var name, '"']] || !labels.TryAdd(number, (name, [])))
            {
                throw lines.Fault($"{CellText.Quote(word)} does not declare a label, as 0=\"init\" does.");
            }
        }

        while (lines.Next() is { } line)
        {
            var parts = line.Split(':') is { Length: 2 } halves
                ? halves
                : throw lines.Fault("a line must be 'state: labels'. Is the file cut off?");
            int state = lines.State(parts[0].Trim(), size);
            foreach (string number in PrismLines.Words(parts[1]))
            {
                (
                    labels.TryGetValue(number, out var label)
                        ? label
                        : throw lines.Fault($"{CellText.Quote(number)} is an unknown label.")
                ).States[state] = 1;
            }
        }

        foreach (var (name, states) in labels.Values)
        {
            if (name == "init" && draft.Start.Count == 0)
            {
                foreach (
                    int state in states.Count > 0
                        ? states.Keys
                        : throw lines.Fault("no state has the label 'init'. Is the file cut off?")
                )
                {
                    draft.Start[state] = 1.0 / states.Count;
                }
            }

            draft.Down = name.Equals("down", StringComparison.OrdinalIgnoreCase) ? [.. states.Keys] : draft.Down;
            if (areRewards && name is not ("init" or "deadlock"))
            {
                Add(lines, draft.Rewards.ContainsKey(name) ? $"label {name}" : name, states);
            }
        }
    }

    /// <summary>Each state's variables as PRISM prints them, or nothing.</summary>
    public string[] ReadValuations()
    {
        using var lines = Open(".sta");
        List<string> valuations = [];
        for (string? line = lines?.Next(); line is not null && (line = lines!.Next()) is not null; )
        {
            valuations.Add(
                line.Split(':') is [var state, ['(', .., ')'] values] && lines.State(state, size) == valuations.Count
                    ? values
                    : throw lines.Fault(
                        "a line must be 'state:(values)', with the states in order. Is the file cut off?"
                    )
            );
        }

        return lines is null || valuations.Count == size
            ? [.. valuations]
            : throw lines.Fault($"the chain has {size} states, but this lists {valuations.Count}. Is it cut off?");
    }

    /// <param name="noted">The rewards that the chain was saved with; null to look for them as PRISM names them.</param>
    public void ReadRewards(List<(string Name, string Suffix)>? noted)
    {
        // A numbered file belongs to another chain if there is one of that name.
        var numbered = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => $"{number}")
            .TakeWhile(suffix => Exists(suffix) && !File.Exists($"{stem}{suffix}.tra"));
        bool ownsPlain =
            Exists("") && !(stem is [.., >= '1' and <= '9'] && File.Exists(stem[..^1] + ".tra") && SizeIn("") != size);
        foreach (
            var (given, suffix) in noted?.Select(each => ((string?)each.Name, each.Suffix))
                ?? (ownsPlain ? [""] : numbered).Select(suffix => ((string?)null, suffix))
        )
        {
            string? name = given;
            var values = new Dictionary<int, double>();
            using var states = Open(suffix + ".srew");
            using var firings = given is null ? Open(suffix + ".trew") : null;
            foreach (var (key, value) in Entries(states, indices: 1, found => name ??= found))
            {
                values[key.From] = value;
            }

            AddFirings(
                firings,
                Entries(firings, indices: 2, found => name ??= found)
                    .ToLookup(entry => entry.Key, entry => entry.Value),
                values
            );
            Add(
                states
                    ?? firings
                    ?? throw new ChainFormatException(
                        path,
                        1,
                        $"its reward file {Path.GetFileName(stem)}{suffix}.srew is missing."
                    ),
                name ?? $"reward{suffix}",
                values
            );
        }

        bool Exists(string suffix) => File.Exists($"{stem}{suffix}.srew") || File.Exists($"{stem}{suffix}.trew");

        int SizeIn(string suffix)
        {
            using var lines = Open(suffix + ".srew") ?? Open(suffix + ".trew")!;
            return int.TryParse(PrismLines.Words(lines.Next() ?? "0")[0], out int claimed) ? claimed : size;
        }
    }

    private PrismLines? Open(string ending) =>
        File.Exists(stem + ending) ? new(stem + ending, cancellationToken) : null;

    private void Add(PrismLines source, string name, Dictionary<int, double> values)
    {
        if (
            (draft.Rewards.Count + 1L) * size > MostNumbers
            || values.Values.Any(value => !double.IsFinite(value))
            || !draft.Rewards.TryAdd(name, values)
        )
        {
            throw source.Fault(
                $"the reward or label {CellText.Quote(name)} is given twice, or is over the limits on size."
            );
        }
    }

    private IEnumerable<((int From, int To) Key, double Value)> Entries(
        PrismLines? lines,
        int indices,
        Action<string> named
    )
    {
        if (lines is null)
        {
            yield break;
        }

        lines.OnComment = comment =>
        {
            if (
                comment.StartsWith("Reward structure", StringComparison.Ordinal)
                && comment.Split('"') is [_, { Length: > 0 } name, _]
            )
            {
                named(name);
            }
        };
        int promised =
            PrismLines.Words(lines.Next() ?? "") is [var states, var entries]
            && lines.Count(states, ChainDraft.MostStates, "states") == size
                ? lines.Count(entries, ChainDraft.MostTransitions, "rewards")
                : throw lines.Fault($"the first line must give the chain's {size} states and the number of rewards.");
        long count = 0;
        for (; lines.Next() is { } line; count++)
        {
            var words =
                PrismLines.Words(line) is var all && all.Length == indices + 1
                    ? all
                    : throw lines.Fault(
                        $"a line must be '{(indices == 1 ? "state" : "from to")} reward'. Is the file cut off?"
                    );
            yield return ((lines.State(words[0], size), lines.State(words[^2], size)), lines.Value(words[^1]));
        }

        lines.RequireCount(count, promised);
    }

    /// <summary>A reward for each firing earns, in its source, the reward times the rate. Repeats of a pair match in order.</summary>
    private void AddFirings(
        PrismLines? lines,
        ILookup<(int From, int To), double> rewards,
        Dictionary<int, double> values
    )
    {
        var matched = new Dictionary<(int From, int To), int>();
        foreach (
            var (from, to, rate) in rewards.Count == 0
                ? []
                : draft.Transitions.Where(each => rewards.Contains((each.From, each.To)))
        )
        {
            int earlier = (matched[(from, to)] = matched.GetValueOrDefault((from, to)) + 1) - 1;
            var own = rewards[(from, to)];
            values[from] = values.GetValueOrDefault(from) + (rate * own.ElementAt(Math.Min(earlier, own.Count() - 1)));
        }

        if (
            rewards.FirstOrDefault(pair =>
                matched.GetValueOrDefault(pair.Key) is var count
                && (count == 0 || (pair.Count() > 1 && pair.Count() != count))
            ) is
            { } stray
        )
        {
            throw lines!.Fault(
                $"the rewards from state {stray.Key.From} to {stray.Key.To} match no transitions of the chain."
            );
        }
    }
}
