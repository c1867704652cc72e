using System.Runtime.InteropServices;
using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;

namespace MarkovDsl.Edges.Files;

/// <summary>What a reader has found so far, with the line of each state's row, so that faults can be placed.</summary>
internal sealed class ChainDraft(string path, bool isDiscrete)
{
    public const int MostStates = 50_000_000;
    public const int MostTransitions = 500_000_000;

    /// <summary>A full row of probabilities printed to 12 digits or more may miss 1 by this much, and is then rescaled.</summary>
    private const double PrintedSlack = 1e-11;

    private readonly List<int> from = [],
        to = [],
        flows = [];
    private readonly List<double> rates = [];
    private readonly OrderedDictionary<string, int> flowNames = [];
    private readonly List<(long Line, double? Diagonal)> rows = [];

    public bool IsDiscrete => isDiscrete;

    public int TransitionCount => from.Count;

    /// <summary>Whether each discrete row must sum to 1 by itself, with nothing left to stay.</summary>
    public bool RowsAreWhole { get; init; }

    public TimeUnit Unit { get; set; }

    public Dictionary<int, double> Start { get; } = [];

    public HashSet<int>? Down { get; set; }

    public OrderedDictionary<string, Dictionary<int, double>> Rewards { get; } = [];

    public IEnumerable<(int From, int To, double Rate)> Transitions => from.Zip(to, rates);

    public int Flow(string name) => flowNames.TryAdd(name, flowNames.Count) ? flowNames.Count - 1 : flowNames[name];

    /// <summary>Adds an entry. In continuous time, one that is negative on the diagonal is only a check on its row.</summary>
    public void Add(long line, int source, int target, double value, int flow = NamedMatrix.Unnamed)
    {
        if (from.Count == MostTransitions || Math.Max(source, target) >= MostStates)
        {
            throw new ChainFormatException(
                path,
                line,
                "the chain is over the limit of 50 million states or 500 million transitions."
            );
        }

        ref var row = ref Row(source);
        row.Line = row.Line == 0 ? line : row.Line;
        if (source == target && (isDiscrete ? value >= 0 : value < 0))
        {
            row.Diagonal = value + (row.Diagonal ?? 0);
        }
        else if (!Validation.IsRate(value))
        {
            throw new ChainFormatException(
                path,
                line,
                $"{Validation.Exact(value)} is no {(isDiscrete ? "probability" : "rate")}: it must be finite and not negative."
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
    /// <param name="startFault">Places a fault in the start.</param>
    public ChainParts<string> Build(StateSpace<string> space, int[]? renumbered, Func<string, Exception> startFault)
    {
        int size = space.Count;
        int Place(int state) => renumbered?[state] ?? state;
        Row(size - 1);
        CheckRows(state => CellText.Quote(space[Place(state)]));

        var start = Laid(
            Start.Count > 0 ? Start : new() { [renumbered is null ? 0 : Array.IndexOf(renumbered, 0)] = 1 }
        );
        double total = Sum.Of(start);
        if (start.Any(mass => mass < 0) || !(Math.Abs(total - 1) <= PrintedSlack))
        {
            throw startFault(
                $"the chances of starting in each state must not be negative and must sum to 1; they sum to {Validation.Exact(total)}."
            );
        }

        var labels = new StateLabels(
            Down is null
                ? default(Coded<bool>?)
                : Array.ConvertAll(Laid(Down.ToDictionary(state => state, _ => 1.0)), mark => mark > 0),
            [.. Rewards.Keys],
            [.. Rewards.Values.Select(values => new Coded<double>(Laid(values)))]
        );
        var list = new TransitionList(
            size,
            [.. from.Select(Place)],
            [.. to.Select(Place)],
            [.. flows],
            [.. flowNames.Keys]
        );
        return new ListedModel<string>(
            space,
            Math.Abs(total - 1) <= 16 * Validation.Slack(size) ? start : Array.ConvertAll(start, mass => mass / total),
            labels,
            new(Path.GetFileNameWithoutExtension(path), Unit, [], Array.Empty<object>()),
            list,
            [.. rates]
        ).Fill(isDiscrete);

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

    private ref (long Line, double? Diagonal) Row(int state)
    {
        while (rows.Count <= state)
        {
            rows.Add(default);
        }

        return ref CollectionsMarshal.AsSpan(rows)[state];
    }

    private void CheckRows(Func<int, string> nameOf)
    {
        var (leaving, entering, counts) = (new Sum[rows.Count], new double[rows.Count], new int[rows.Count]);
        foreach (var (source, target, rate) in Transitions)
        {
            counts[source]++;
            leaving[source].Add(source == target ? 0 : rate);
            entering[target] += source == target ? 0 : rate;
        }

        var scales = new Dictionary<int, double>();
        for (int state = 0; state < rows.Count; state++)
        {
            var (line, diagonal) = rows[state];
            double total = leaving[state].Value + (diagonal ?? 0);
            bool isWhole = diagonal is not null || (RowsAreWhole && counts[state] > 0);
            if (
                isDiscrete
                    ? total > 1 + PrintedSlack || (isWhole && total < 1 - PrintedSlack)
                    : Math.Abs(total) > 1e-6 * -diagonal
            )
            {
                bool isTransposed = rows.Select((row, column) => entering[column] + (row.Diagonal ?? 0))
                    .Select(
                        (sum, column) =>
                            Math.Abs(sum - (isDiscrete ? 1 : 0)) <= 1e-6 * (isDiscrete ? 1 : entering[column])
                    )
                    .All(fits => fits);
                throw new ChainFormatException(
                    path,
                    line,
                    $"the row of {nameOf(state)} sums to {TextTable.Number(total)}, not {(isDiscrete ? 1 : 0)}. "
                        + (
                            isTransposed
                                ? "The columns do, so the matrix is transposed: rows must be sources and columns targets."
                                : "Leave the diagonal blank, or give more digits or fractions such as 1/3."
                        )
                );
            }

            if (
                isDiscrete
                && (isWhole || total > 1 - 1e-14)
                && Math.Abs(total - 1) > Validation.Slack(counts[state]) * 0.75
            )
            {
                scales[state] = total;
            }
        }

        for (int i = 0; scales.Count > 0 && i < rates.Count; i++)
        {
            rates[i] /= scales.GetValueOrDefault(from[i], 1);
        }
    }
}
