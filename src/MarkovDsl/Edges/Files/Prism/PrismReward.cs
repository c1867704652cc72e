namespace MarkovDsl.Edges.Files.Prism;

/// <summary>One reward structure as PRISM exports it: amounts for states, and amounts for pairs of states.</summary>
/// <param name="suffix">What its files have between their stem and their ending.</param>
/// <param name="size">The number of states.</param>
internal sealed class PrismReward(string suffix, int size)
{
    public string Suffix => suffix;

    public string? Name { get; set; }

    public Dictionary<int, double> InStates { get; } = [];

    /// <summary>The amounts for each pair of states, in the order of the file.</summary>
    public Dictionary<(int From, int To), List<double>> OnPairs { get; } = [];

    /// <summary>Places a fault in the amounts for pairs; null until they are read.</summary>
    public Func<string, ChainFormatException>? PairFault { get; private set; }

    public void ReadStates(PrismLines lines) => ReadStates(lines, ReadHeader(lines).Promised);

    public void ReadPairs(PrismLines lines) => ReadPairs(lines, ReadHeader(lines).Promised);

    /// <summary>Reads a section of the combined form, where each structure has its states and then its pairs.</summary>
    /// <returns>This structure if the section opened it, or null if the section completed <paramref name="last"/>.</returns>
    public PrismReward? ReadSection(PrismLines lines, PrismReward? last)
    {
        var (promised, isOfStates) = ReadHeader(lines);
        if (isOfStates)
        {
            ReadStates(lines, promised);
            return this;
        }

        bool completesLast = last is { PairFault: null } && (Name is null || Name == last.Name);
        (completesLast ? last! : this).ReadPairs(lines, promised);
        return completesLast ? null : this;
    }

    private (int Promised, bool IsOfStates) ReadHeader(PrismLines lines)
    {
        bool isOfStates = false;
        lines.OnComment = comment =>
        {
            isOfStates |= comment == "State rewards";
            if (
                comment.StartsWith(PrismLines.Reward, StringComparison.Ordinal)
                && comment.Split('"') is [_, { Length: > 0 } name, _]
            )
            {
                Name ??= name;
            }
        };
        string[] words = PrismLines.Words(lines.Next() ?? "");
        lines.OnComment = null;
        return words is [var states, var entries] && lines.Count(states, ChainDraft.MostStates, "states") == size
            ? (lines.Count(entries, ChainDraft.MostTransitions, "rewards"), isOfStates)
            : throw lines.Fault($"the first line must give the chain's {size} states and the number of rewards.");
    }

    private void ReadStates(PrismLines lines, int promised)
    {
        long count = 0;
        for (; lines.Next() is { } line; count++)
        {
            if (lines.IsCombined && count == promised)
            {
                lines.PutBack();
                break;
            }

            if (PrismLines.Words(line) is not [var state, var amount])
            {
                throw lines.Fault("a line must be 'state reward'. Is the file cut off?");
            }

            InStates[lines.State(state, size)] = lines.Value(amount);
        }

        lines.RequireCount(count, promised);
    }

    private void ReadPairs(PrismLines lines, int promised)
    {
        long count = 0;
        while (lines.Next() is { } line)
        {
            foreach (var (from, to, amount, action) in lines.Entries(PrismLines.Words(line), size))
            {
                if (action is not null)
                {
                    throw lines.Fault("a line must be 'from to reward'. Is this the reward of an MDP?");
                }

                OnPairs.TryAdd((from, to), []);
                OnPairs[(from, to)].Add(lines.Value(amount));
                count++;
            }
        }

        lines.RequireCount(count, promised);
        PairFault = lines.Fault;
    }
}
