namespace MarkovDsl.Features.Systems.Logic;

/// <summary>
/// The minimal cut sets of a structure, by Rauzy's recursion (1993) on its decision diagram: those without a component
/// are those of the structure where it works, and those with it are those of the structure where it has failed, less
/// any that contain one of the former. Families of sets are zero-suppressed diagrams (Minato, 1993). Among alike copies
/// each number of failures that matters is an element, and a set with one has all the smaller ones too.
/// </summary>
internal sealed class CutSetFamily
{
    private const int NoSet = 0;
    private const int EmptySet = 1;

    private readonly DecisionDiagram diagram;
    private readonly Func<int, int> copiesOf;
    private readonly Dictionary<int, int> rankOf;
    private readonly ILookup<int, int> failuresThatMatter;
    private readonly List<Node> nodes = [new(long.MaxValue, 0, 0, 0, 0), new(long.MaxValue, 0, 0, 0, 0)];
    private readonly List<(double Count, int Fewest)> sizes = [(0, int.MaxValue), (1, 0)];
    private readonly Dictionary<Node, int> numbers = [];
    private readonly Dictionary<int, int> minimal = [];
    private readonly Dictionary<(int, int), int> differences = [];
    private readonly CancellationToken cancellationToken;
    private readonly int root;

    public CutSetFamily(Formula works, Func<int, int> copiesOf, CancellationToken cancellationToken)
    {
        this.copiesOf = copiesOf;
        this.cancellationToken = cancellationToken;
        rankOf = works.Substitute(atom => atom).Ranks();
        failuresThatMatter = works
            .Descendants()
            .OfType<Atom>()
            .Select(atom => (atom.Component, Failures: copiesOf(atom.Component) - atom.Needed + 1))
            .Distinct()
            .OrderBy(each => each.Failures)
            .ToLookup(each => each.Component, each => each.Failures);
        diagram = new(component => rankOf[component], cancellationToken);
        root = Minimal(diagram.Compile(works));
    }

    /// <summary>The number of sets, of any order.</summary>
    public double Count => sizes[root].Count;

    /// <summary>Each set of at most so many failed copies.</summary>
    public IEnumerable<(int Component, int Failures)[]> UpTo(int order)
    {
        Stack<(int Node, (int Component, int Failures)[] Set, int Order)> pending = new([(root, [], 0)]);
        while (pending.TryPop(out var item))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (item.Node == NoSet || (long)item.Order + sizes[item.Node].Fewest > order)
            {
                continue;
            }

            if (item.Node == EmptySet)
            {
                yield return item.Set;
                continue;
            }

            var node = nodes[item.Node];
            bool adds = item.Set.Length > 0 && item.Set[^1].Component == node.Component;
            (int, int)[] larger = adds
                ? [.. item.Set[..^1], (node.Component, item.Set[^1].Failures + node.Failures)]
                : [.. item.Set, (node.Component, node.Failures)];
            pending.Push(item with { Node = node.Without });
            pending.Push((node.With, larger, item.Order + node.Failures));
        }
    }

    private int Minimal(int decision)
    {
        if (DecisionDiagram.IsLeaf(decision))
        {
            return decision == DecisionDiagram.False ? EmptySet : NoSet;
        }

        if (minimal.TryGetValue(decision, out int known))
        {
            return known;
        }

        if (DeepRecursion.IsStackLow)
        {
            return DeepRecursion.OnNewStack(Minimal, decision);
        }

        int component = diagram[decision].Component;
        int[] failures = [0, .. failuresThatMatter[component]];
        var families = new int[failures.Length];
        for (int i = 0; i < failures.Length; i++)
        {
            families[i] = Minimal(Given(decision, copiesOf(component) - failures[i]));
            for (int fewer = 0; fewer < i; fewer++)
            {
                families[i] = WithoutSupersets((families[i], families[fewer]));
            }
        }

        int family = families[^1];
        for (int i = failures.Length - 1; i > 0; i--)
        {
            long level = ((long)rankOf[component] << 32) | (uint)i;
            family = Number(new(level, component, failures[i] - failures[i - 1], family, families[i - 1]));
        }

        return minimal[decision] = family;
    }

    /// <summary>What is left of a decision once the working copies of its first component are known.</summary>
    private int Given(int decision, int working)
    {
        int component = diagram[decision].Component;
        while (!DecisionDiagram.IsLeaf(decision) && diagram[decision].Component == component)
        {
            decision = working >= diagram[decision].Needed ? diagram[decision].Yes : diagram[decision].No;
        }

        return decision;
    }

    /// <summary>The sets of the first family that contain no set of the second. In neither does a set contain another.</summary>
    private int WithoutSupersets((int Family, int Smaller) pair)
    {
        var (family, smaller) = pair;
        if (family == NoSet || smaller == EmptySet || family == smaller)
        {
            return NoSet;
        }

        if (smaller == NoSet || family == EmptySet)
        {
            return family;
        }

        if (differences.TryGetValue(pair, out int known))
        {
            return known;
        }

        if (DeepRecursion.IsStackLow)
        {
            return DeepRecursion.OnNewStack(WithoutSupersets, pair);
        }

        cancellationToken.ThrowIfCancellationRequested();
        var (own, other) = (nodes[family], nodes[smaller]);
        if (other.Level < own.Level)
        {
            return differences[pair] = WithoutSupersets((family, other.Without));
        }

        int with = own.Level == other.Level ? WithoutSupersets((own.With, other.With)) : own.With;
        int rest = own.Level == other.Level ? other.Without : smaller;
        return differences[pair] = Number(
            own with
            {
                With = WithoutSupersets((with, rest)),
                Without = WithoutSupersets((own.Without, rest)),
            }
        );
    }

    private int Number(Node node)
    {
        if (node.With == NoSet)
        {
            return node.Without;
        }

        if (numbers.TryAdd(node, nodes.Count))
        {
            var (with, without) = (sizes[node.With], sizes[node.Without]);
            nodes.Add(node);
            sizes.Add((with.Count + without.Count, Math.Min(with.Fewest + node.Failures, without.Fewest)));
        }

        return numbers[node];
    }

    /// <summary>The sets with so many more failures of a component, and the sets without them.</summary>
    private readonly record struct Node(long Level, int Component, int Failures, int With, int Without);
}
