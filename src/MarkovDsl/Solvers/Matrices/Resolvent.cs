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
        var order = PivotOrder.Find(size, from, to, MostOperations, cancellationToken)
            ?? throw new SolverException(
                FormattableString.Invariant(
                    $"With {size:N0} states linked like these, the chain is too large for implicit steps. "
                ) + "Use the default Method, or the simulator."
            );
        (slotOfEntry, pivots, Operations) = (order.SlotOfEntry, order.Pivots, order.Operations);
        (slots, inverses) = (new T[order.SlotCount], new T[size]);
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
}
