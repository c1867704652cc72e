using System.Runtime.InteropServices;
using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>
/// A condition's decision diagram with one layer for each independent subsystem that it reads. Probability flows down
/// the layers by products and sums alone, so that of either outcome keeps its digits. The rate at which the condition
/// ceases to hold is the sum, over each change of one subsystem, of its flow times the chance that the others make the
/// condition hold before it and fail after it: the two nodes go down the layers as a pair.
/// </summary>
internal sealed class LayeredDiagram
{
    private readonly List<Layer> layers = [];

    /// <summary>The leaves that can be reached.</summary>
    private readonly int[] leaves;

    /// <param name="formula">The condition.</param>
    /// <param name="guide">The order in which to test the components; null for the formula's own.</param>
    /// <param name="subsystems">The independent parts of the system.</param>
    /// <param name="subsystemOf">The part that holds each component.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public LayeredDiagram(
        Formula formula,
        Dictionary<int, int>? guide,
        Subsystem[] subsystems,
        int[] subsystemOf,
        CancellationToken cancellationToken
    )
    {
        // A subsystem's components are tested together.
        var order = guide ?? formula.Ranks();
        var groups = formula
            .Components()
            .OrderBy(component => order[component])
            .GroupBy(component => subsystemOf[component])
            .ToList();
        var ranks = groups.SelectMany(group => group).Index().ToDictionary(each => each.Item, each => each.Index);
        var diagram = new DecisionDiagram(component => ranks[component], cancellationToken);
        var working = new int[subsystemOf.Length];
        int[] nodes = [diagram.Compile(formula)];
        foreach (var group in groups)
        {
            if (
                Array.Exists(nodes, node =>
                    !DecisionDiagram.IsLeaf(node) && subsystemOf[diagram[node].Component] == group.Key
                )
            )
            {
                var builder = new LayerBuilder(diagram, nodes, ranks[group.Last()]);
                layers.Add(builder.Build(group.Key, subsystems[group.Key], working, cancellationToken));
                nodes = layers[^1].Exits;
            }
        }

        leaves = nodes;
    }

    /// <summary>Each subsystem that it reads, with the classes that it tells apart.</summary>
    public IEnumerable<(int Subsystem, Lumping Lumping)> Lumpings =>
        layers.Select(layer => (layer.Subsystem, layer.Lumping));

    /// <summary>The chances that the condition holds and fails and, if asked for, the rate at which it begins to fail.</summary>
    /// <param name="values">The distribution of each subsystem's chain.</param>
    /// <param name="withFailures">Whether the rate is wanted.</param>
    public (double Holds, double Fails, double Failures) Weigh(double[][] values, bool withFailures)
    {
        double[] mass = [1];
        Dictionary<(int, int), double> pairs = [];
        Dictionary<(int, int), double> next = [];
        foreach (var layer in layers)
        {
            double[] chances = layer.Lumping.Probabilities(values[layer.Subsystem]);
            if (withFailures)
            {
                next.Clear();
                layer.Carry(
                    pairs,
                    chances.Select((chance, each) => new Change(each, each, chance)),
                    next,
                    keepsEqual: false
                );
                var singles = mass.Select((value, node) => KeyValuePair.Create((node, node), value));
                layer.Carry(singles, layer.Lumping.Flows(values[layer.Subsystem]), next, keepsEqual: false);
                (pairs, next) = (next, pairs);
            }

            mass = layer.Carry(mass, chances);
        }

        return (At(mass, DecisionDiagram.True), At(mass, DecisionDiagram.False), pairs.Values.Sum());
    }

    /// <summary>The chance that the condition holds just before the tests of a time, and fails just after them.</summary>
    public double FailuresByTests(double[][] values, double time)
    {
        Dictionary<(int, int), double> pairs = new() { [(0, 0)] = 1 };
        foreach (var layer in layers)
        {
            Dictionary<(int, int), double> next = [];
            layer.Carry(pairs, layer.Lumping.Tests(values[layer.Subsystem], time), next, keepsEqual: true);
            pairs = next;
        }

        return pairs.Where(pair => pair.Key.Item1 != pair.Key.Item2).Sum(pair => pair.Value);
    }

    private double At(double[] mass, int leaf) => leaves.Contains(leaf) ? mass[Array.IndexOf(leaves, leaf)] : 0;

    /// <param name="Subsystem">The subsystem that it reads.</param>
    /// <param name="Lumping">Its classes.</param>
    /// <param name="Next">For each class, the place among the exits to which each entry leads.</param>
    /// <param name="Exits">The nodes that the next layer starts from.</param>
    private sealed record Layer(int Subsystem, Lumping Lumping, int[][] Next, int[] Exits)
    {
        public double[] Carry(double[] mass, double[] chances)
        {
            var next = new double[Exits.Length];
            for (int each = 0; each < chances.Length; each++)
            {
                for (int entry = 0; entry < mass.Length; entry++)
                {
                    next[Next[each][entry]] += mass[entry] * chances[each];
                }
            }

            return next;
        }

        /// <summary>Carries pairs of nodes, for before and after a change, as long as they can end as holding and failing.</summary>
        public void Carry(
            IEnumerable<KeyValuePair<(int, int), double>> pairs,
            IEnumerable<Change> changes,
            Dictionary<(int, int), double> next,
            bool keepsEqual
        )
        {
            foreach (var change in changes)
            {
                foreach (var ((first, second), value) in pairs)
                {
                    var (before, after) = (Next[change.From][first], Next[change.To][second]);
                    bool canFail = Exits[before] != DecisionDiagram.False && Exits[after] != DecisionDiagram.True;
                    if (canFail && (keepsEqual || before != after))
                    {
                        CollectionsMarshal.GetValueRefOrAddDefault(next, (before, after), out _) +=
                            value * change.Weight;
                    }
                }
            }
        }
    }

    /// <summary>Configurations that lead every entry to the same exit form one class.</summary>
    private sealed class LayerBuilder(DecisionDiagram diagram, int[] entries, int lastRank) : IEqualityComparer<int[]>
    {
        public Layer Build(int number, Subsystem subsystem, int[] working, CancellationToken cancellationToken)
        {
            Dictionary<int[], int> classes = new(this);
            var classOf = new int[subsystem.Configurations];
            var exits = new int[entries.Length];
            for (int configuration = 0; configuration < classOf.Length; configuration++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                subsystem.Read(configuration, working);
                for (int entry = 0; entry < entries.Length; entry++)
                {
                    exits[entry] = diagram.Follow(entries[entry], working, lastRank);
                }

                if (!classes.TryGetValue(exits, out classOf[configuration]))
                {
                    classOf[configuration] = classes.Count;
                    classes.Add([.. exits], classes.Count);
                }
            }

            int[] distinct = [.. classes.Keys.SelectMany(each => each).Distinct()];
            var places = distinct.Index().ToDictionary(each => each.Item, each => each.Index);
            int[][] next =
            [
                .. classes.OrderBy(each => each.Value).Select(each => Array.ConvertAll(each.Key, exit => places[exit])),
            ];
            return new(number, subsystem.Lump(classOf, classes.Count), next, distinct);
        }

        public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(int[] obj)
        {
            HashCode hash = default;
            hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
