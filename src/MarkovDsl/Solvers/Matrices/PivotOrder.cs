namespace MarkovDsl.Solvers.Matrices;

/// <summary>The elimination of one state, by the slots in which the entries are kept.</summary>
/// <param name="State">The state.</param>
/// <param name="Sources">The states still left that lead to it.</param>
/// <param name="InSlots">Their entries.</param>
/// <param name="Targets">The states still left that it leads to.</param>
/// <param name="OutSlots">Its entries for them.</param>
/// <param name="Fills">For each source, the entry for each target.</param>
internal sealed record Pivot(int State, int[] Sources, int[] InSlots, int[] Targets, int[] OutSlots, int[] Fills);

/// <summary>An order of elimination that takes the cheapest state first (Markowitz's rule), to be replayed.</summary>
/// <param name="Pivots">The states in order.</param>
/// <param name="SlotOfEntry">Where each given entry is kept. Slot 0 takes whatever falls on the diagonal.</param>
/// <param name="SlotCount">The number of slots, fill included.</param>
/// <param name="Operations">The multiplications of one elimination.</param>
internal sealed record PivotOrder(Pivot[] Pivots, int[] SlotOfEntry, int SlotCount, long Operations)
{
    /// <summary>The order for a pattern of entries, or null if it would take more than so many operations.</summary>
    public static PivotOrder? Find(
        int size,
        int[] from,
        int[] to,
        long mostOperations,
        CancellationToken cancellationToken
    )
    {
        var leaving = new Dictionary<int, int>[size];
        var entering = new Dictionary<int, int>[size];
        for (int state = 0; state < size; state++)
        {
            (leaving[state], entering[state]) = ([], []);
        }

        int slotCount = 1;
        long operations = 0;
        int[] slotOfEntry = [.. from.Zip(to, Slot)];
        var queue = new PriorityQueue<int, long>(Enumerable.Range(0, size).Select(state => (state, Cost(state))));
        var isGone = new bool[size];
        List<Pivot> order = [];
        while (queue.TryDequeue(out int state, out long cost))
        {
            if (isGone[state] || cost != Cost(state))
            {
                continue;
            }

            cancellationToken.ThrowIfCancellationRequested();
            operations += cost + 1;
            if (operations > mostOperations)
            {
                return null;
            }

            int[] sources = [.. entering[state].Keys];
            int[] targets = [.. leaving[state].Keys];
            int[] fills = [.. from source in sources from target in targets select Slot(source, target)];
            order.Add(new(state, sources, [.. entering[state].Values], targets, [.. leaving[state].Values], fills));
            isGone[state] = true;
            Array.ForEach(sources, source => leaving[source].Remove(state));
            Array.ForEach(targets, target => entering[target].Remove(state));
            queue.EnqueueRange(sources.Union(targets).Select(neighbour => (neighbour, Cost(neighbour))));
        }

        return new([.. order], slotOfEntry, slotCount, operations);

        long Cost(int state) => (long)leaving[state].Count * entering[state].Count;

        int Slot(int row, int column)
        {
            if (row == column)
            {
                return 0;
            }

            if (!leaving[row].TryGetValue(column, out int slot))
            {
                slot = slotCount++;
                leaving[row][column] = slot;
                entering[column][row] = slot;
            }

            return slot;
        }
    }
}
