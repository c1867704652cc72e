using MarkovDsl.Core;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Modelling;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>Reads a model that PRISM exported: a <c>.tra</c> file with those beside it, or the combined form.</summary>
internal sealed class PrismReader
{
    /// <summary>So many states may go unmentioned. More would let a header of a few bytes claim gigabytes.</summary>
    private const int MostUnmentioned = 10_000;

    /// <summary>Each reward and label takes a number for every state, however short its own file is.</summary>
    private const long MostNumbers = 1_000_000_000;

    private readonly PrismLines lines;
    private readonly PrismFiles files;
    private readonly ChainDraft draft;
    private readonly PrismNotes notes;
    private readonly List<PrismReward> rewards = [];
    private bool isInExplicitOrder = true;

    private PrismReader(ReadRequest request, PrismFiles files, PrismLines lines)
    {
        (this.files, this.lines) = (files, lines);
        draft = new(request, (line, cause) => new(request.Path, line, cause)) { RowsAreWhole = true };
        notes = new(draft, lines);
    }

    public static ChainParts<string> Read(ReadRequest request, CancellationToken cancellationToken)
    {
        var files = new PrismFiles(request.Path, cancellationToken);
        using var lines = new PrismLines(request.Path, cancellationToken) { IsCombined = !files.HasSidecars };
        if (request.Transpose || request.Where.Length > 0 || (request.Sheet ?? request.ValueColumn) is not null)
        {
            throw lines.Fault(
                "Transpose, Sheet, ValueColumn and Where are for tables, and this is one of PRISM's files."
            );
        }

        return new PrismReader(request, files, lines).Read();
    }

    private ChainParts<string> Read()
    {
        var (size, count) = ReadHeader();
        long header = lines.Number;
        var labels = new PrismLabels(draft, size);
        long found = ReadTransitions(size, labels.Initial);
        Require(
            found >= count || !isInExplicitOrder || draft.HasFlows,
            $"the first line promises {count} entries, but there are {found}. Is the file cut off? If PRISM's explicit "
                + "engine wrote it with actions=false, it has merged parallel transitions: export it with actions."
        );
        lines.RequireCount(found, count);
        if (files.HasSidecars)
        {
            ReadSidecars(size, labels);
        }
        else
        {
            ReadSections(size, labels);
        }

        labels.SetStart();
        AddRewards(size, labels);
        string[] numbers = [.. Enumerable.Range(0, size).Select(state => $"{state}")];
        var space =
            notes.Names.Count > 0
                ? new AliasedStates([.. notes.Names], numbers)
                : new AliasedStates(numbers, labels.Valuations);
        return draft.Build(space, null, header);
    }

    private (int Size, int Count) ReadHeader()
    {
        lines.OnComment = ReadComment;
        var (size, count) = PrismLines.Words(lines.Next() ?? throw lines.Fault("the file is empty.")) switch
        {
            [var states, var transitions] => (
                lines.Count(states, ChainDraft.MostStates, "states"),
                lines.Count(transitions, ChainDraft.MostTransitions, "transitions")
            ),
            { Length: 3 or 4 } => throw Nondeterministic(),
            _ => throw lines.Fault("the first line must give the numbers of states and of transitions."),
        };
        lines.OnComment = null;
        var names = notes.Names;
        Require(size > 0, "the chain has no states.");
        Require(
            count <= lines.Length / 3,
            $"the first line promises {count} transitions, more than the file can hold. Is it cut off?"
        );
        Require(
            size <= (2L * count) + names.Count + MostUnmentioned,
            $"the first line claims {size} states, far more than {count} transitions can join."
        );
        Require(
            names.Count == 0 || (names.Count == size && names.Distinct().Count() == size),
            $"the notes above do not name {size} different states."
        );
        Require(draft.Start.Keys.All(state => state < size), "the notes above start in an unknown state.");
        draft.RequireRoom(lines.Number, size, count);
        return (size, count);
    }

    private void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw lines.Fault(cause);
        }
    }

    private void ReadComment(string comment)
    {
        const string Opening = "Transitions (";
        notes.Read(comment);
        if (!comment.StartsWith(Opening, StringComparison.Ordinal))
        {
            return;
        }

        string kind = comment[Opening.Length..].TrimEnd(')');
        if (kind.EndsWith("MDP", StringComparison.Ordinal))
        {
            throw Nondeterministic();
        }

        Require(
            kind is "DTMC" or "CTMC",
            $"the file holds a model of type {CellText.Quote(kind)}, not a Markov chain."
        );
        Require(
            kind == (draft.IsDiscrete ? "DTMC" : "CTMC"),
            $"the file holds a {kind}: use {(draft.IsDiscrete ? "ReadContinuous" : "ReadDiscrete")}."
        );
    }

    private long ReadTransitions(int size, HashSet<int> initial)
    {
        long count = 0;
        (int From, int To, string Action) last = (-1, -1, "");
        while (lines.Next() is { } line)
        {
            var words = PrismLines.Words(line);
            if (words is ["-", var start, ..])
            {
                initial.Add(lines.State(start, size));
                continue;
            }

            foreach (var (from, to, value, action) in lines.Entries(words, size))
            {
                draft.Add(lines.Number, from, to, lines.Value(value), NumberReader.LastDigit(value), Flow(action));
                count++;

                // The explicit engine sorts by target and then by action, where none counts as the word "null".
                int order = (from, to).CompareTo((last.From, last.To));
                isInExplicitOrder &=
                    order > 0 || (order == 0 && string.CompareOrdinal(action ?? "null", last.Action) > 0);
                last = (from, to, action ?? "null");
            }
        }

        return count;
    }

    private int Flow(string? action)
    {
        if (string.IsNullOrEmpty(action))
        {
            return NamedMatrix.Unnamed;
        }

        if (notes.Actions.TryGetValue(action, out int noted))
        {
            return noted;
        }

        return char.IsDigit(action[0]) ? throw Nondeterministic() : draft.Flow(action);
    }

    private void ReadSidecars(int size, PrismLabels labels)
    {
        var structures = notes.Version is null
            ? files.RewardSuffixes(size).Select(suffix => new PrismReward(suffix, size))
            : notes.Rewards.Select(noted => new PrismReward(noted.Suffix, size) { Name = noted.Name });
        foreach (var reward in structures)
        {
            bool isNoted = notes.Version is not null;
            ReadFile(reward.Suffix + ".srew", reward.ReadStates, isNeeded: isNoted);
            if (notes.Version != PrismNotes.FirstVersion)
            {
                ReadFile(reward.Suffix + ".trew", reward.ReadPairs, isNeeded: isNoted);
            }

            rewards.Add(reward);
        }

        ReadFile(".lab", labels.ReadLabels, isNeeded: false);
        if (notes.Names.Count == 0)
        {
            ReadFile(".sta", labels.ReadValuations, isNeeded: false);
        }
    }

    private void ReadFile(string ending, Action<PrismLines> read, bool isNeeded)
    {
        using var sidecar = files.Open(ending);
        if (sidecar is not null)
        {
            read(sidecar);
        }
        else if (isNeeded)
        {
            throw draft.Fault(1, $"its reward file {files.NameOf(ending)} is missing.");
        }
    }

    private void ReadSections(int size, PrismLabels labels)
    {
        while (lines.NextSection() is { } section)
        {
            if (section == PrismLines.States)
            {
                labels.ReadValuations(lines);
            }
            else if (section == PrismLines.Labels)
            {
                labels.ReadLabels(lines);
            }
            else if (
                new PrismReward($"{rewards.Count + 1}", size).ReadSection(lines, rewards.LastOrDefault()) is { } opened
            )
            {
                rewards.Add(opened);
            }
        }
    }

    /// <summary>In a file that is not ours, each label becomes a reward of 0 or 1 as well.</summary>
    private void AddRewards(int size, PrismLabels labels)
    {
        TransitionRewards? matcher = null;
        var noted = notes.Amounts.ToLookup(each => each.Suffix);
        foreach (var reward in rewards)
        {
            string name = reward.Name
                ?? (rewards.Count == 1 && !files.HasSidecars ? "reward" : $"reward{reward.Suffix}");
            Add(name, reward.InStates);
            if (reward.OnPairs.Count > 0)
            {
                matcher ??= new(draft, rewards, isInExplicitOrder && notes.Version is null);
                draft.MoveRewards[name] = matcher.Of(reward);
            }

            foreach (var (_, transition, amount) in noted[reward.Suffix])
            {
                Require(transition < draft.TransitionCount, "the notes give a reward to an unknown transition.");
                draft.Earn(name, transition, amount);
            }
        }

        foreach (var (name, states) in notes.Version is null ? labels.Declared : [])
        {
            Add(draft.Rewards.ContainsKey(name) ? $"label {name}" : name, states);
        }

        void Add(string name, Dictionary<int, double> values)
        {
            Require(
                (draft.Rewards.Count + 1L) * size <= MostNumbers,
                "the rewards and labels are over the limit on size."
            );
            Require(draft.Rewards.TryAdd(name, values), $"the reward or label {CellText.Quote(name)} is given twice.");
        }
    }

    private ChainFormatException Nondeterministic() =>
        lines.Fault(
            "this is an MDP or POMDP, whose choices no Markov chain has. Export the chain of one strategy instead."
        );

    /// <summary>States that also answer to a second name: their number, or their variables' values.</summary>
    private sealed class AliasedStates(string[] names, string[] aliases) : StateSpace<string>
    {
        private readonly ListedStates<string> listed = new(names);
        private readonly Lazy<ILookup<string, int>> others = new(() =>
            aliases.Index().ToLookup(pair => pair.Item, pair => pair.Index)
        );

        public override int Count => names.Length;

        public override bool IsExplored => false;

        public override string this[int index] => names[index];

        public override int IndexOf(string state) =>
            listed.IndexOf(state) is >= 0 and int index ? index : others.Value[state].FirstOrDefault(-1);
    }
}
