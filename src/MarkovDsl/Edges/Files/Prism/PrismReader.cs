using MarkovDsl.Core;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Modelling;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>Reads a <c>.tra</c> file, in triples or in rows, and the files beside it.</summary>
internal sealed class PrismReader(string path, bool isDiscrete, PrismLines lines, CancellationToken cancellationToken)
{
    /// <summary>So many states may go unmentioned. More would let a header of a few bytes claim gigabytes.</summary>
    private const int MostUnmentioned = 10_000;

    private readonly ChainDraft draft = new(path, isDiscrete) { RowsAreWhole = true };
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> actions = [];
    private List<(string Name, string File)>? rewardFiles;

    public static ChainParts<string> Read(string path, bool isDiscrete, CancellationToken cancellationToken)
    {
        using var lines = new PrismLines(path, cancellationToken);
        return new PrismReader(path, isDiscrete, lines, cancellationToken).Read();
    }

    private ChainParts<string> Read()
    {
        lines.OnComment = Note;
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
        long header = lines.Number;
        string? fault =
            size == 0 ? "the chain has no states."
            : count > new FileInfo(path).Length / 3
                ? $"the first line promises {count} transitions, more than the file can hold. Is it cut off?"
            : size > (2L * count) + names.Count + MostUnmentioned
                ? $"the first line claims {size} states, far more than {count} transitions can join."
            : names.Count > 0 && (names.Count != size || names.Distinct().Count() != size)
                ? $"the notes above do not name {size} different states."
            : draft.Start.Keys.Any(state => state >= size) ? "the notes above start in an unknown state."
            : null;
        lines.RequireCount(fault is null ? ReadTransitions(size) : throw lines.Fault(fault), count);

        var beside = new PrismSidecars(path, size, draft, cancellationToken);
        beside.ReadRewards(rewardFiles);
        beside.ReadLabels(areRewards: rewardFiles is null);
        string[] numbers = [.. Enumerable.Range(0, size).Select(state => $"{state}")];
        var space =
            names.Count > 0
                ? new AliasedStates([.. names], numbers)
                : new AliasedStates(numbers, beside.ReadValuations());
        return draft.Build(space, null, cause => new ChainFormatException(path, header, cause));
    }

    private long ReadTransitions(int size)
    {
        long count = 0;
        while (lines.Next() is { } line)
        {
            var words = PrismLines.Words(line);
            int source = lines.State(words[0], size);
            if (words.Length > 1 && !words[1].Contains(':'))
            {
                Add(
                    source,
                    words is [_, _, _] or [_, _, _, _]
                        ? words[1..]
                        : throw lines.Fault(
                            "a line must be 'from to value', with an action at most. Is the file cut off, or an MDP?"
                        )
                );
                continue;
            }

            foreach (string entry in words.Skip(1))
            {
                Add(
                    source,
                    entry.Split(':') is [var value, var target, .. { Length: < 2 } action]
                        ? [target, value, .. action]
                        : throw lines.Fault($"{CellText.Quote(entry)} is not 'value:target'. Is the file cut off?")
                );
            }
        }

        return count;

        void Add(int source, string[] parts)
        {
            int flow =
                parts.Length < 3 ? NamedMatrix.Unnamed
                : actions.TryGetValue(parts[2], out int noted) ? noted
                : char.IsDigit(parts[2][0]) ? throw Nondeterministic()
                : draft.Flow(parts[2]);
            draft.Add(lines.Number, source, lines.State(parts[0], size), lines.Value(parts[1]), flow);
            count++;
        }
    }

    private ChainFormatException Nondeterministic() =>
        lines.Fault(
            "this is an MDP or POMDP, whose choices no Markov chain has. Export the chain of one strategy instead."
        );

    private void Note(string comment)
    {
        if (
            comment.StartsWith("Transitions (", StringComparison.Ordinal)
            && comment[13..].TrimEnd(')') is var kind
            && kind != (isDiscrete ? "DTMC" : "CTMC")
        )
        {
            throw kind is "DTMC" or "CTMC"
                ? lines.Fault($"the file holds a {kind}: use {(isDiscrete ? "ReadContinuous" : "ReadDiscrete")}.")
            : kind.EndsWith("MDP", StringComparison.Ordinal) ? Nondeterministic()
            : lines.Fault($"the file holds a model of type {CellText.Quote(kind)}, not a Markov chain.");
        }

        switch (PrismNotes.Read(comment))
        {
            case [PrismNotes.Format, var version]:
                rewardFiles =
                    version == PrismNotes.Version
                        ? []
                        : throw lines.Fault("the file was saved by a later version of MarkovDsl.");
                break;
            case [PrismNotes.Unit, var name] when Enum.TryParse(name, out TimeUnit unit) && Enum.IsDefined(unit):
                draft.Unit = unit;
                break;
            case [PrismNotes.State, var name]:
                names.Add(name);
                break;
            case [PrismNotes.Start, var state, var probability]:
                draft.Start[lines.State(state, ChainDraft.MostStates)] = lines.Value(probability);
                break;
            case [PrismNotes.Action, var action, var name]:
                actions[action] = draft.Flow(name);
                break;
            case [PrismNotes.Reward, var suffix, var name]
                when suffix.All(letter => char.IsAsciiDigit(letter) || letter == '.'):
                rewardFiles?.Add((name, suffix));
                break;
        }
    }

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
