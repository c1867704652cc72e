using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>Reads what PRISM says of the states: their labels, and the values of their variables.</summary>
internal sealed class PrismLabels(ChainDraft draft, int size)
{
    private readonly Dictionary<string, (string Name, Dictionary<int, double> States)> labels = [];

    /// <summary>The states that the transitions themselves mark as initial.</summary>
    public HashSet<int> Initial { get; } = [];

    /// <summary>Each state's variables as PRISM prints them, or nothing.</summary>
    public string[] Valuations { get; private set; } = [];

    /// <summary>The labels that are not PRISM's own.</summary>
    public IEnumerable<(string Name, Dictionary<int, double> States)> Declared =>
        labels.Values.Where(label => label.Name is not ("init" or "deadlock"));

    /// <summary>Takes <c>init</c> as the start and <c>down</c> as the down states.</summary>
    public void ReadLabels(PrismLines lines)
    {
        foreach (string word in PrismLines.Words(lines.Next() ?? throw lines.Fault("the labels are empty.")))
        {
            if (word.Split('=') is not [var number, ['"', .. var name, '"']] || !labels.TryAdd(number, (name, [])))
            {
                throw lines.Fault($"{CellText.Quote(word)} does not declare a label, as 0=\"init\" does.");
            }
        }

        while (lines.Next() is { } line)
        {
            if (line.Split(':') is not [var before, var numbers])
            {
                throw lines.Fault("a line must be 'state: labels'. Is the file cut off?");
            }

            int state = lines.State(before.Trim(), size);
            foreach (string number in PrismLines.Words(numbers))
            {
                if (!labels.TryGetValue(number, out var label))
                {
                    throw lines.Fault($"{CellText.Quote(number)} is an unknown label.");
                }

                label.States[state] = 1;
            }
        }

        foreach (var (name, states) in labels.Values)
        {
            if (name == "init" && draft.Start.Count == 0)
            {
                TakeInitial(lines, states.Keys);
            }
            else if (name.Equals("down", StringComparison.OrdinalIgnoreCase))
            {
                draft.Down = [.. states.Keys];
            }
        }
    }

    public void ReadValuations(PrismLines lines)
    {
        // The first line names the variables.
        lines.Next();
        List<string> valuations = [];
        while (lines.Next() is { } line)
        {
            if (
                line.Split(':') is not [var state, ['(', .., ')'] values]
                || lines.State(state, size) != valuations.Count
            )
            {
                throw lines.Fault("a line must be 'state:(values)', with the states in order. Is the file cut off?");
            }

            valuations.Add(values);
        }

        Valuations =
            valuations.Count == size
                ? [.. valuations]
                : throw lines.Fault($"the chain has {size} states, but this lists {valuations.Count}. Is it cut off?");
    }

    /// <summary>Starts the chain in the initial states, unless notes of ours have given the start.</summary>
    public void SetStart()
    {
        if (draft.Start.Count > 0)
        {
            return;
        }

        foreach (int state in Initial)
        {
            draft.Start[state] = 1.0 / Initial.Count;
        }

        if (Initial.Count > 1)
        {
            draft.Assumptions.Add(
                Assumed.UniformStart,
                $"The {Initial.Count} initial states were taken as equally likely."
            );
        }
    }

    private void TakeInitial(PrismLines lines, Dictionary<int, double>.KeyCollection states)
    {
        if (Initial.Count > 0 && !Initial.SetEquals(states))
        {
            throw lines.Fault("the label 'init' and the transitions give different initial states.");
        }

        Initial.UnionWith(
            states.Count > 0 ? states : throw lines.Fault("no state has the label 'init'. Is the file cut off?")
        );
    }
}
