using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>A system with those inside it laid out as components of its own, and the ways in which it falls apart.</summary>
/// <param name="Components">The components, by their index.</param>
/// <param name="Dependences">The couplings among them.</param>
/// <param name="Works">The structure.</param>
internal sealed record FlatSystem(Copies[] Components, Dependence[] Dependences, Formula Works)
{
    /// <summary>All the components as one cluster.</summary>
    public Cluster Whole => new(Components, Dependences);

    /// <summary>Whether a test can take the system down: it takes a copy down, or the structure has a negation.</summary>
    public bool TestsCanFail =>
        Whole.Schedules.Any() && (HasNegation || Components.Any(each => each.Chain.TestsTakeDown));

    /// <summary>Whether the system stays down once it is, since no component comes up again and no failure helps.</summary>
    public bool NeverRecovers => !Components.Any(each => each.Chain.Recovers) && !HasNegation;

    private bool HasNegation => Works.Descendants().OfType<Negation>().Any();

    /// <summary>The smallest clusters that move independently of each other.</summary>
    public Cluster[] Independent() => [.. Partition([]).Select(part => part.Cluster)];

    /// <summary>
    /// The smallest independent clusters that are in series, each of which stops when its own blocks fail. The system
    /// has survived exactly when all of them have.
    /// </summary>
    public Cluster[] InSeries()
    {
        var blocks = Works.InSeries();
        var constant = Array.FindAll(blocks, block => !block.Components().Any());
        return
        [
            .. Partition([.. blocks.Except(constant)])
                .Append((Cluster: new Cluster([], []), Blocks: constant))
                .Where(part => part.Blocks.Length > 0)
                .Select(part => part.Cluster with { RunsWhile = Formula.All(part.Blocks), MergesStops = true }),
        ];
    }

    /// <summary>Joins the components of each coupling and of each block, by union and find.</summary>
    private IEnumerable<(Cluster Cluster, Formula[] Blocks)> Partition(Formula[] blocks)
    {
        int[] parent = [.. Enumerable.Range(0, Components.Length)];
        var acting = Array.FindAll(Dependences, dependence => dependence.Involved.Any());
        foreach (var joined in acting.Select(each => each.Involved).Concat(blocks.Select(block => block.Components())))
        {
            int first = Root(joined.First());
            foreach (int component in joined)
            {
                parent[Root(component)] = first;
            }
        }

        var dependences = acting.ToLookup(dependence => Root(dependence.Involved.First()));
        var blocksOf = blocks.ToLookup(block => Root(block.Components().First()));
        return Components
            .GroupBy(component => Root(component.Index))
            .Select(group => (new Cluster([.. group], [.. dependences[group.Key]]), blocksOf[group.Key].ToArray()));

        int Root(int component)
        {
            while (parent[component] != component)
            {
                parent[component] = parent[parent[component]];
                component = parent[component];
            }

            return component;
        }
    }
}
