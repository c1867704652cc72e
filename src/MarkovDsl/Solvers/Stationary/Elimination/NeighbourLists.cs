using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>
/// For each state, the states that it moves to or from, in one array. A list can shrink in place or be replaced. Hubs
/// are in no list and have none, since an ordering that visited them at every step would take quadratic time.
/// </summary>
internal sealed class NeighbourLists
{
    private readonly int[] start,
        length;
    private readonly bool[] hubs;
    private int[] items;
    private int used;

    public NeighbourLists(RateMatrix matrix)
    {
        var (size, rowStart, columns) = (matrix.Size, matrix.RowStart, matrix.Columns);
        (start, length, hubs) = (new int[size], new int[size], new bool[size]);
        foreach (int column in columns.AsSpan(0, matrix.EntryCount))
        {
            start[column]++;
        }

        double crowded = 32 + (10 * Math.Sqrt(size));
        for (int state = 0; state < size; state++)
        {
            int count = start[state] + rowStart[state + 1] - rowStart[state];
            hubs[state] = count > crowded;
            start[state] = used;
            used = checked(used + count);
        }

        items = GC.AllocateUninitializedArray<int>(checked(used + (2 * size)));
        for (int from = 0; from < size; from++)
        {
            foreach (int to in columns.AsSpan(rowStart[from]..rowStart[from + 1]))
            {
                if (!hubs[from] && !hubs[to])
                {
                    items[start[from] + length[from]++] = to;
                    items[start[to] + length[to]++] = from;
                }
            }
        }

        DropRepeats();
    }

    public Span<int> this[int state] => items.AsSpan(start[state], length[state]);

    public bool IsHub(int state) => hubs[state];

    public void Truncate(int state, int count) => length[state] = count;

    /// <summary>Free space to write a new list in. Spans that were taken earlier are no longer valid.</summary>
    public Span<int> Reserve(int count)
    {
        if (items.Length - used < count)
        {
            Array.Resize(ref items, checked(used + (used / 2) + count));
        }

        return items.AsSpan(used, count);
    }

    /// <summary>Makes the start of the reserved space a state's list.</summary>
    public Span<int> Claim(int state, int count)
    {
        (start[state], length[state]) = (used, count);
        used += count;
        return this[state];
    }

    private void DropRepeats()
    {
        var seenBy = new int[start.Length];
        for (int state = 0; state < start.Length; state++)
        {
            var list = this[state];
            int kept = 0;
            foreach (int neighbour in list)
            {
                if (seenBy[neighbour] != state + 1)
                {
                    seenBy[neighbour] = state + 1;
                    list[kept++] = neighbour;
                }
            }

            length[state] = kept;
        }
    }
}
