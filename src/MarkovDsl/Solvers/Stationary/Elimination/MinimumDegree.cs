using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>
/// Orders states so that eliminating them adds few entries (Amestoy, Davis and Duff, "An approximate minimum degree
/// ordering algorithm", 1996). Eliminating a state joins its neighbours in a clique, which is kept as one list and
/// named after that state. States with the same neighbours merge into one of greater weight.
/// </summary>
internal sealed class MinimumDegree
{
    private readonly NeighbourLists lists;
    private readonly int[] weight,
        degree,
        cliqueCount,
        mark,
        outside,
        hashHead,
        hash;
    private readonly int[] first,
        next,
        previous;
    private readonly List<int> merged = [];
    private readonly int[] owner;
    private int remaining,
        lowest,
        stamp;

    public MinimumDegree(RateMatrix matrix)
    {
        int size = matrix.Size;
        lists = new(matrix);
        (weight, degree, cliqueCount, mark) = (new int[size], new int[size], new int[size], new int[size]);
        (outside, hash, next, previous) = (new int[size], new int[size], new int[size], new int[size]);
        (first, hashHead, owner, Parent) = (Unset(size), Unset(size), Unset(size), Unset(size));
        for (int state = size - 1; state >= 0; state--)
        {
            if (!lists.IsHub(state))
            {
                weight[state] = 1;
                remaining++;
                Enqueue(state, lists[state].Length);
            }
        }

        HubCount = size - remaining;
    }

    /// <summary>The states with so many neighbours that they are left out of the order, to go last.</summary>
    public int HubCount { get; }

    /// <summary>For each clique, the later one that took it in, or -1.</summary>
    public int[] Parent { get; }

    public int Remaining => remaining;

    /// <summary>Eliminates the next group of states, and tells their clique, their number and their neighbours'.</summary>
    public (int Clique, int Pivots, int Boundary) Eliminate()
    {
        while (first[lowest] < 0)
        {
            lowest++;
        }

        int pivot = first[lowest],
            before = remaining;
        Dequeue(pivot);
        remaining -= weight[pivot];
        weight[pivot] = 0;
        owner[pivot] = pivot;

        var members = FormClique(pivot);
        MeasureCliques(members);
        foreach (int state in members)
        {
            Prune(state, pivot);
        }

        int boundary = 0,
            kept = 0;
        foreach (int state in members)
        {
            MergeTwins(state);
        }

        foreach (int state in members)
        {
            if (weight[state] > 0)
            {
                members[kept++] = state;
                boundary += weight[state];
            }
        }

        foreach (int state in members[..kept])
        {
            Enqueue(state, Math.Min(degree[state] + boundary, remaining) - weight[state]);
        }

        lists.Truncate(pivot, kept);
        degree[pivot] = boundary;
        return (pivot, before - remaining, boundary);
    }

    /// <summary>Once all are eliminated: for each state, the clique that it went with, or -1 for a hub.</summary>
    public int[] CliqueOfEachState()
    {
        for (int i = merged.Count - 1; i >= 0; i--)
        {
            owner[merged[i]] = owner[owner[merged[i]]];
        }

        return owner;
    }

    private static int[] Unset(int size)
    {
        var items = new int[size];
        Array.Fill(items, -1);
        return items;
    }

    // A state's list holds its cliques, and then the neighbours that none of those cliques covers.
    private Span<int> FormClique(int pivot)
    {
        stamp++;
        var space = lists.Reserve(remaining);
        var around = lists[pivot];
        int count = 0,
            cliques = cliqueCount[pivot];
        for (int i = 0; i <= cliques; i++)
        {
            if (i < cliques)
            {
                Parent[around[i]] = pivot;
            }

            foreach (int state in i < cliques ? lists[around[i]] : around[cliques..])
            {
                if (weight[state] > 0 && mark[state] != stamp)
                {
                    mark[state] = stamp;
                    space[count++] = state;
                    Dequeue(state);
                }
            }
        }

        return lists.Claim(pivot, count);
    }

    /// <summary>Finds, for each clique that overlaps the new one, the weight that lies outside it.</summary>
    private void MeasureCliques(Span<int> members)
    {
        foreach (int state in members)
        {
            foreach (int clique in lists[state][..cliqueCount[state]])
            {
                outside[clique] = (mark[clique] == stamp ? outside[clique] : degree[clique]) - weight[state];
                mark[clique] = stamp;
            }
        }
    }

    /// <summary>Drops from a member's list what the new clique covers, and bounds its degree outside the clique.</summary>
    private void Prune(int state, int pivot)
    {
        var around = lists[state];
        int kept = 0;
        long beyond = 0,
            sum = 0;
        foreach (int clique in around[..cliqueCount[state]])
        {
            if (Parent[clique] < 0 && outside[clique] > 0)
            {
                beyond += outside[clique];
                sum += around[kept++] = clique;
            }
            else if (Parent[clique] < 0)
            {
                Parent[clique] = pivot;
            }
        }

        int cliques = kept;
        foreach (int neighbour in around[cliqueCount[state]..])
        {
            if (weight[neighbour] > 0 && mark[neighbour] != stamp)
            {
                beyond += weight[neighbour];
                sum += around[kept++] = neighbour;
            }
        }

        if (kept == 0)
        {
            remaining -= weight[state];
            weight[state] = 0;
            owner[state] = pivot;
            return;
        }

        // There is room, since the list has lost either the pivot or one of the pivot's cliques.
        (around[kept], around[cliques]) = (around[cliques], pivot);
        lists.Truncate(state, kept + 1);
        cliqueCount[state] = cliques + 1;
        degree[state] = (int)Math.Min(degree[state], beyond);
        hash[state] = (int)(sum % hash.Length);
        next[state] = hashHead[hash[state]];
        hashHead[hash[state]] = state;
    }

    /// <summary>Merges the states with equal lists among those that share a member's hash.</summary>
    private void MergeTwins(int member)
    {
        if (weight[member] == 0)
        {
            return;
        }

        int head = hashHead[hash[member]];
        hashHead[hash[member]] = -1;
        for (int state = head; state >= 0 && next[state] >= 0; state = next[state])
        {
            stamp++;
            foreach (int item in lists[state])
            {
                mark[item] = stamp;
            }

            for (int before = state, other = next[state]; other >= 0; other = next[before])
            {
                if (lists[other].Length == lists[state].Length && IsMarked(lists[other]))
                {
                    weight[state] += weight[other];
                    weight[other] = 0;
                    owner[other] = state;
                    merged.Add(other);
                    next[before] = next[other];
                }
                else
                {
                    before = other;
                }
            }
        }
    }

    private bool IsMarked(Span<int> items)
    {
        foreach (int item in items)
        {
            if (mark[item] != stamp)
            {
                return false;
            }
        }

        return true;
    }

    private void Enqueue(int state, int newDegree)
    {
        degree[state] = newDegree;
        (previous[state], next[state]) = (-1, first[newDegree]);
        if (next[state] >= 0)
        {
            previous[next[state]] = state;
        }

        first[newDegree] = state;
        lowest = Math.Min(lowest, newDegree);
    }

    private void Dequeue(int state)
    {
        (previous[state] >= 0 ? ref next[previous[state]] : ref first[degree[state]]) = next[state];
        if (next[state] >= 0)
        {
            previous[next[state]] = previous[state];
        }
    }
}
