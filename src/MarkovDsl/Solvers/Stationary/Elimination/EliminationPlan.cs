using System.Runtime.InteropServices;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>
/// The tree of fronts in which a chain's states are eliminated, and what that will cost. Fronts are numbered so that
/// each comes straight after its descendants; the last is the root.
/// </summary>
internal sealed class EliminationPlan
{
    /// <summary>A front joins its parent if that stores no more than this many times the entries it must.</summary>
    private const double Padding = 1.2;

    /// <summary>Moving a front's entry, and keeping a state's books, take as long as this many multiplications.</summary>
    private const double WorkPerEntry = 10,
        WorkPerState = 500;

    private EliminationPlan(List<Node> tree, int[] nodeOfState)
    {
        var nodes = CollectionsMarshal.AsSpan(tree);
        int count = Amalgamate(nodes);
        ChildCount = new int[count];
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            ref var node = ref nodes[i];
            if (node.Fronts == 0)
            {
                node.Number = nodes[node.Parent].Number;
                continue;
            }

            node.Number = count - 1;
            if (node.Parent >= 0)
            {
                int parent = nodes[node.Parent].Number;
                ref int unused = ref nodes[nodes[node.Parent].Host].Unused;
                node.Number = unused;
                unused -= node.Fronts;
                ChildCount[parent]++;
            }

            node.Unused = node.Number - 1;
            Account(node.Pivots, node.Boundary);
        }

        FrontOfState = nodeOfState;
        foreach (ref int front in FrontOfState.AsSpan())
        {
            front = nodes[front].Number;
        }
    }

    public int[] FrontOfState { get; }

    public int[] ChildCount { get; }

    /// <summary>The time that it will take, in multiplications of doubles.</summary>
    public double Work { get; private set; }

    /// <summary>The numbers that are kept for substituting back.</summary>
    public long Entries { get; private set; }

    public int LargestFront { get; private set; }

    /// <summary>How many roundings can pile up in the fronts that are too narrow to be worked in panels.</summary>
    public double NarrowRoundings { get; private set; }

    public double WideRoundings { get; private set; }

    /// <summary>The plan, or null as soon as it is clear that the work would be more than the limit.</summary>
    public static EliminationPlan? Make(RateMatrix matrix, double workLimit, SolveContext context)
    {
        var order = new MinimumDegree(matrix);
        var nodeOfClique = new int[matrix.Size];
        List<Node> tree = [];
        double work = 0;
        long sinceReport = 0;
        while (order.Remaining > 0)
        {
            var (clique, pivots, boundary) = order.Eliminate();
            boundary += Math.Min(order.HubCount, boundary + 1);
            nodeOfClique[clique] = tree.Count;
            tree.Add(
                new()
                {
                    Parent = clique,
                    Pivots = pivots,
                    Boundary = boundary,
                }
            );
            work += (double)pivots * boundary * boundary;
            if (work + WorkOf(boundary, 0) > workLimit)
            {
                return null;
            }

            if ((sinceReport += 1 + boundary) > 500_000)
            {
                sinceReport = 0;
                context.Report("Ordering states", matrix.Size - order.Remaining);
            }
        }

        int hubs = order.HubCount > 0 ? tree.Count : -1;
        foreach (ref var node in CollectionsMarshal.AsSpan(tree))
        {
            node.Parent = order.Parent[node.Parent] is >= 0 and var parent ? nodeOfClique[parent] : hubs;
        }

        if (hubs >= 0)
        {
            tree.Add(new() { Parent = -1, Pivots = order.HubCount });
        }

        var nodeOfState = order.CliqueOfEachState();
        foreach (ref int node in nodeOfState.AsSpan())
        {
            node = node >= 0 ? nodeOfClique[node] : hubs;
        }

        var plan = new EliminationPlan(tree, nodeOfState);
        return plan.Work <= workLimit ? plan : null;
    }

    public static double WorkOf(double pivots, double boundary) =>
        (pivots * ((boundary * (boundary + pivots)) + (pivots * pivots / 3) + WorkPerState))
        + (WorkPerEntry * (pivots + boundary) * (pivots + boundary));

    public static long Stored(long pivots, long boundary) => (pivots * boundary) + (pivots * (pivots + 1) / 2);

    /// <summary>Joins fronts to their parents where that adds few zeros, and counts those that remain.</summary>
    private static int Amalgamate(Span<Node> nodes)
    {
        foreach (ref var node in nodes)
        {
            node.Needed = Stored(node.Pivots, node.Boundary);
        }

        foreach (ref var node in nodes[..^1])
        {
            ref var parent = ref nodes[node.Parent];
            if (Stored(parent.Pivots + node.Pivots, parent.Boundary) <= Padding * (parent.Needed + node.Needed))
            {
                parent.Pivots += node.Pivots;
                parent.Needed += node.Needed;
                parent.Fronts += node.Fronts;
                node.Fronts = 0;
            }
            else
            {
                parent.Fronts += ++node.Fronts;
            }
        }

        nodes[^1].Fronts++;
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            nodes[i].Host = nodes[i].Fronts > 0 ? i : nodes[nodes[i].Parent].Host;
        }

        return nodes[^1].Fronts;
    }

    private void Account(int pivots, int boundary)
    {
        int size = pivots + boundary;
        Work += WorkOf(pivots, boundary);
        Entries += Stored(pivots, boundary);
        LargestFront = Math.Max(LargestFront, size);

        // Errors pile up along a chain's length and average out across its width, which a front's size measures.
        double roundings = 10.0 * pivots / (size * Math.Sqrt(size));
        NarrowRoundings += size < Front.ExtendedRange ? roundings : 0;
        WideRoundings += size < Front.ExtendedRange ? 0 : roundings;
    }

    private struct Node
    {
        public int Parent,
            Pivots,
            Boundary;

        /// <summary>The entries that it would store if it had taken in no child.</summary>
        public long Needed;

        /// <summary>The fronts in its subtree; zero once it has joined its parent.</summary>
        public int Fronts;

        /// <summary>Itself, or the ancestor that it has joined.</summary>
        public int Host;

        /// <summary>Its front's number, and the highest number not yet given to a descendant.</summary>
        public int Number,
            Unused;
    }
}
