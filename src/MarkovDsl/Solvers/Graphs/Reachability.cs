using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Graphs;

/// <summary>Which states lead to which.</summary>
internal static class Reachability
{
    /// <summary>The states that can be reached from those with a positive start, these included.</summary>
    public static bool[] From(RateMatrix moves, ReadOnlySpan<double> start)
    {
        var reached = new bool[moves.Size];
        var queue = GC.AllocateUninitializedArray<int>(moves.Size);
        int count = 0;
        for (int state = 0; state < start.Length; state++)
        {
            if (start[state] > 0)
            {
                reached[state] = true;
                queue[count++] = state;
            }
        }

        for (int next = 0; next < count; next++)
        {
            foreach (int target in moves.Targets(queue[next]))
            {
                if (!reached[target])
                {
                    reached[target] = true;
                    queue[count++] = target;
                }
            }
        }

        return reached;
    }

    /// <summary>The greatest common divisor of the lengths of a component's cycles, or 0 if it has none.</summary>
    /// <param name="moves">The chain.</param>
    /// <param name="stay">Each state's chance of staying put.</param>
    /// <param name="component">One of the chain's components.</param>
    public static int Period(RateMatrix moves, double[] stay, int component)
    {
        var components = moves.Components;
        int root = components.Members(component)[0];
        var depth = new Dictionary<int, int> { [root] = 0 };
        var queue = new Queue<int>([root]);
        long period = 0;
        while (period != 1 && queue.TryDequeue(out int state))
        {
            period = stay[state] > 0 ? 1 : period;
            foreach (int target in moves.Targets(state))
            {
                if (components.Of(target) == component && depth.TryAdd(target, depth[state] + 1))
                {
                    queue.Enqueue(target);
                }
                else if (components.Of(target) == component)
                {
                    period = MathNet.Numerics.Euclid.GreatestCommonDivisor(period, depth[state] + 1 - depth[target]);
                }
            }
        }

        return (int)period;
    }
}
