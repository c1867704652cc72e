using System.Runtime.InteropServices;
using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;

namespace MarkovDsl.Edges.Files;

/// <summary>What a reader has found so far, with the line of each state's row, so that faults can be placed.</summary>
internal sealed class ChainDraft(ReadRequest request, Func<long, string, ChainFormatException> fault)
{
    public const int MostStates = 50_000_000;
    public const int MostTransitions = 500_000_000;

    /// <summary>The least that reading takes: the draft, its copy in arrays, and the chain's own matrix.</summary>
    private const double BytesPerTransition = 72;
    private const double BytesPerState = 160;

    /// <summary>Asking the runtime for its memory is slow, so it is done once in so many entries.</summary>
    private const int EntriesPerCheck = 1 << 14;

    private readonly List<int> from = [];
    private readonly List<int> to = [];
    private readonly List<int> flows = [];
    private readonly List<double> rates = [];
    private readonly OrderedDictionary<string, int> flowNames = [];
    private readonly List<WrittenRow> rows = [];

    public ReadRequest Request => request;

    public bool IsDiscrete => request.IsDiscrete;

    public int TransitionCount => from.Count;

    public bool HasFlows => flowNames.Count > 0;

    public Assumptions Assumptions { get; } = new();

    /// <summary>Whether the file is laid out as we save one, so that its names are exact and nothing is left out.</summary>
    public bool IsOwn { get; init; }

    /// <summary>Whether each discrete row must sum to 1 by itself, with nothing left to stay.</summary>
    public bool RowsAreWhole { get; init; }

    public TimeUnit Unit { get; set; }

    public Dictionary<int, double> Start { get; } = [];

    public HashSet<int>? Down { get; set; }

    public OrderedDictionary<string, Dictionary<int, double>> Rewards { get; } = [];

    /// <summary>For a reward of the same name, what transitions earn, by their places in <see cref="Transitions"/>.</summary>
    public Dictionary<string, Dictionary<int, double>> MoveRewards { get; } = [];

    public IEnumerable<(int From, int To, double Rate)> Transitions => from.Zip(to, rates);

    public int Flow(string name) => flowNames.TryAdd(name, flowNames.Count) ? flowNames.Count - 1 : flowNames[name];

    public int FlowOf(int transition) => flows[transition];

    public string FlowName(int flow) => flowNames.GetAt(flow).Key;

    /// <summary>Sets what a transition earns of a reward each time that it fires.</summary>
    public void Earn(string reward, int transition, double amount)
    {
        MoveRewards.TryAdd(reward, []);
        MoveRewards[reward][transition] = amount;
    }

    public static ChainFormatException TooLarge(string path, long line) =>
        new(
            path,
            line,
            FormattableString.Invariant(
                $"the chain is too large for the {MemoryBudget.Bytes / 1e6:N0} MB of memory that can be used. Allow the program more, or read a smaller model."
            )
        );

    public ChainFormatException Fault(long line, string cause) => fault(line, cause);

    /// <summary>Refuses a chain of this size if it is over the limits or cannot fit in the memory.</summary>
    public void RequireRoom(long line, long states, long transitions)
    {
        if (transitions > MostTransitions || states > MostStates)
        {
            throw fault(line, "the chain is over the limit of 50 million states or 500 million transitions.");
        }

        if (
            !MemoryBudget.Fits(
                (states * (BytesPerState + (sizeof(double) * Rewards.Count))) + (transitions * BytesPerTransition)
            )
        )
        {
            throw TooLarge(request.Path, line);
        }
    }

    /// <summary>Drops the start and rewards of a row that has proved to be no state.</summary>
    public void Forget(int state)
    {
        foreach (var values in Rewards.Values.Append(Start))
        {
            values.Remove(state);
        }
    }

    /// <summary>Notes that a state's row printed so many zeros, which are not added one by one.</summary>
    public void AddZeros(int state, int zeros) => Row(state).Digits.AddZeros(zeros);

    /// <summary>Adds an entry. In continuous time, one that is negative on the diagonal is only a check on its row.</summary>
    /// <param name="line">Where it stands.</param>
    /// <param name="source">The state left.</param>
    /// <param name="target">The state entered.</param>
    /// <param name="value">The rate or probability.</param>
    /// <param name="lastDigit">The value of its last printed digit; 0 if it is exact.</param>
    /// <param name="flow">Its name, from <see cref="Flow"/>.</param>
    public void Add(long line, int source, int target, double value, double lastDigit, int flow = NamedMatrix.Unnamed)
    {
        if (from.Count % EntriesPerCheck == EntriesPerCheck - 1)
        {
            RequireRoom(line, rows.Count, from.Count);
        }

        ref var row = ref Row(source);
        row.Line = row.Line == 0 ? line : row.Line;
        row.Digits.Add(value, lastDigit);
        if (source == target && (IsDiscrete ? value >= 0 : value < 0))
        {
            row.Diagonal = value + (row.Diagonal ?? 0);
        }
        else if (!Validation.IsRate(value))
        {
            string hint = IsDiscrete && source == target ? " For a generator use ReadContinuous." : "";
            throw fault(
                line,
                $"{Validation.Exact(value)} is no {(IsDiscrete ? "probability" : "rate")}: it must be finite and not negative.{hint}"
            );
        }

        if (value > 0)
        {
            from.Add(source);
            to.Add(target);
            rates.Add(value);
            flows.Add(flow);
        }
    }

    /// <param name="space">The states.</param>
    /// <param name="renumbered">For each state as it was added, its place among them; null if that is the same.</param>
    /// <param name="headerLine">Where a fault in the start is placed.</param>
    public ChainParts<string> Build(StateSpace<string> space, int[]? renumbered, long headerLine)
    {
        int size = space.Count;
        int Place(int state) => renumbered?[state] ?? state;
        RequireRoom(headerLine, size, from.Count);
        Row(size - 1);
        CheckRows(state => CellText.Quote(space[Place(state)]));

        var start = Laid(
            Start.Count > 0 ? Start : new() { [renumbered is null ? 0 : Array.IndexOf(renumbered, 0)] = 1 }
        );
        double total = Sum.Of(start);
        if (start.Any(mass => mass < 0) || !(Math.Abs(total - 1) <= RowSums.SilentMiss))
        {
            throw fault(
                headerLine,
                $"the chances of starting in each state must not be negative and must sum to 1; they sum to {Validation.Exact(total)}."
            );
        }

        var labels = new StateLabels(
            Down is null
                ? default(PaletteVector<bool>?)
                : Array.ConvertAll(
                    Laid(Down.Where(state => state < size).ToDictionary(state => state, _ => 1.0)),
                    mark => mark > 0
                ),
            [.. Rewards.Keys],
            [.. Rewards.Values.Select(values => new PaletteVector<double>(Laid(values)))]
        );
        string name = Path.GetFileNameWithoutExtension(
            request.Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? request.Path[..^3] : request.Path
        );
        var list = new TransitionList(
            size,
            [.. from.Select(Place)],
            [.. to.Select(Place)],
            [.. flows],
            [.. flowNames.Keys]
        )
        {
            Rewards = MoveRewards.Count == 0 ? [] : [.. Rewards.Keys.Select(Earned)],
        };
        return new ListedModel<string>(
            space,
            Math.Abs(total - 1) <= 16 * ProbabilitySum.Slack(size)
                ? start
                : Array.ConvertAll(start, mass => mass / total),
            labels,
            new(name, Unit, [], Array.Empty<object>()) { Assumptions = Assumptions.ToWarnings() },
            list,
            [.. rates]
        ).Fill(IsDiscrete);

        double[] Laid(Dictionary<int, double> values)
        {
            var all = new double[size];
            foreach (var (state, value) in values)
            {
                all[Place(state)] = value;
            }

            return all;
        }
    }

    private double[]? Earned(string reward) =>
        MoveRewards.TryGetValue(reward, out var amounts)
            ? [.. Enumerable.Range(0, from.Count).Select(i => amounts.GetValueOrDefault(i))]
            : null;

    private ref WrittenRow Row(int state)
    {
        while (rows.Count <= state)
        {
            rows.Add(default);
        }

        return ref CollectionsMarshal.AsSpan(rows)[state];
    }

    private void CheckRows(Func<int, string> nameOf)
    {
        var sums = new RowSums(this, rows, nameOf);
        if (!IsDiscrete)
        {
            sums.CheckDiagonals();
            return;
        }

        double[] divisors = sums.Divisors();
        for (int i = 0; i < rates.Count; i++)
        {
            rates[i] /= divisors[from[i]];
        }
    }
}
