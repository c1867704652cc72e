using System.Numerics;
using MarkovDsl.Solvers.Stationary.Elimination;

namespace MarkovDsl.Solvers.Matrices;

/// <summary>
/// Solves x (diag(leak + row sums) - A) = b again and again for one pattern of A. States are eliminated without
/// subtraction, as in <see cref="Front"/>, but the order and the places of the fill are worked out once and then
/// replayed, which is what many thousands of small solves need. One thread at a time.
/// </summary>
internal sealed class Resolvent<T>
    where T : INumberBase<T>
{
    private const long MostOperations = 100_000_000;

    private readonly int[] slotOfEntry;
    private readonly Pivot[] pivots;
    private readonly T[] slots;
    private readonly T[] inverses;

    /// <param name="size">The number of states.</param>
    /// <param name="from">Each entry's row.</param>
    /// <param name="to">Each entry's column. Entries on the diagonal are ignored.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Resolvent(int size, int[] from, int[] to, CancellationToken cancellationToken = default)
    {
        var leaving = new Dictionary<int, int>[size];
        var entering = new Dictionary<int, int>[size];
        for (int state = 0; state < size; state++)
        {
            (leaving[state], entering[state]) = ([], []);
        }

        // Slot 0 takes whatever falls on the diagonal, and is never read.
        int slotCount = 1;
        slotOfEntry = [.. from.Zip(to, Slot)];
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
            if ((Operations += cost + 1) > MostOperations)
            {
                throw new SolverException(
                    FormattableString.Invariant(
                        $"With {size:N0} states linked like these, the chain is too large for implicit steps. "
                    )
                        + "Use constant rates with the default Method, in the phases of a mission if they change, or the simulator."
                );
            }

            int[] sources = [.. entering[state].Keys],
                targets = [.. leaving[state].Keys];
            order.Add(
                new(
                    state,
                    sources,
                    [.. entering[state].Values],
                    targets,
                    [.. leaving[state].Values],
                    [.. from source in sources from target in targets select Slot(source, target)]
                )
            );
            isGone[state] = true;
            Array.ForEach(sources, source => leaving[source].Remove(state));
            Array.ForEach(targets, target => entering[target].Remove(state));
            queue.EnqueueRange(sources.Union(targets).Select(neighbour => (neighbour, Cost(neighbour))));
        }

        (pivots, slots, inverses) = ([.. order], new T[slotCount], new T[size]);

        long Cost(int state) => (long)leaving[state].Count * entering[state].Count;

        int Slot(int row, int column) =>
            row == column ? 0
            : leaving[row].TryGetValue(column, out int slot) ? slot
            : leaving[row][column] = entering[column][row] = slotCount++;
    }

    public long Operations { get; }

    /// <summary>Eliminates the states for these numbers. The leaks are used up.</summary>
    public void Factor(ReadOnlySpan<T> entries, Span<T> leaks)
    {
        var a = slots;
        Array.Clear(a);
        for (int entry = 0; entry < entries.Length; entry++)
        {
            a[slotOfEntry[entry]] += entries[entry];
        }

        foreach (var (state, sources, inSlots, _, outSlots, fills) in pivots)
        {
            var exit = leaks[state];
            foreach (int slot in outSlots)
            {
                exit += a[slot];
            }

            var inverse = inverses[state] = T.One / exit;
            for (int i = 0, fill = 0; i < sources.Length; i++)
            {
                var share = a[inSlots[i]] * inverse;
                leaks[sources[i]] += share * leaks[state];
                foreach (int slot in outSlots)
                {
                    a[fills[fill++]] += share * a[slot];
                }
            }
        }
    }

    /// <summary>Replaces b by x.</summary>
    public void Solve(Span<T> values)
    {
        foreach (var pivot in pivots)
        {
            var passed = values[pivot.State] * inverses[pivot.State];
            for (int j = 0; j < pivot.Targets.Length; j++)
            {
                values[pivot.Targets[j]] += passed * slots[pivot.OutSlots[j]];
            }
        }

        for (int k = pivots.Length - 1; k >= 0; k--)
        {
            var pivot = pivots[k];
            var inflow = values[pivot.State];
            for (int i = 0; i < pivot.Sources.Length; i++)
            {
                inflow += values[pivot.Sources[i]] * slots[pivot.InSlots[i]];
            }

            values[pivot.State] = inflow * inverses[pivot.State];
        }
    }

    private sealed record Pivot(int State, int[] Sources, int[] InSlots, int[] Targets, int[] OutSlots, int[] Fills);
}
