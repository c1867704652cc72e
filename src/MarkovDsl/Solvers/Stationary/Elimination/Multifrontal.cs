using System.Runtime.InteropServices;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>
/// Sparse elimination by the multifrontal method (Duff and Reid, 1983). Each front gathers the rates of the states
/// that it eliminates, and what its children left, into a dense matrix. The rates that arise among its other states,
/// the boundary, wait on a stack for its parent.
/// </summary>
internal sealed class Multifrontal<T>(RateMatrix matrix, EliminationPlan plan, bool inPanels, SolveContext context)
    where T : unmanaged, IMagnitude<T>
{
    private readonly Buckets pivotsOf = new(plan.FrontOfState, plan.ChildCount.Length);
    private readonly int[] place = new int[matrix.Size];

    // Each front's states, boundary first, and its columns down to the diagonal.
    private readonly List<int> states = [];
    private readonly int[] statesStart = new int[plan.ChildCount.Length + 1];
    private readonly List<T> factors = new((int)plan.Entries);

    private readonly List<int> waitingFronts = [];
    private readonly List<T> waitingRates = [];
    private T[] space = [];
    private double work,
        reported;
    private int eliminated;

    /// <summary>
    /// Set to solve (D - A) m = b instead, with m = 0 in state 0, which the root keeps: b, which is used up. Eliminating
    /// k adds a(i,k) b(k) / s(k) to each b(i), and the factors are then the rows, not the columns.
    /// </summary>
    public Extended[]? Earnings { get; init; }

    /// <summary>Weights in proportion to the stationary distribution, or m; null if the range ran out.</summary>
    public Extended[]? Solve()
    {
        var (sources, owners) = (matrix.Sources(), new int[matrix.EntryCount]);
        for (int k = 0; k < owners.Length; k++)
        {
            owners[k] = Math.Min(plan.FrontOfState[sources[k]], plan.FrontOfState[matrix.Columns[k]]);
        }

        var entriesOf = new Buckets(owners, plan.ChildCount.Length);
        Array.Fill(place, -1);
        for (int front = 0; front < plan.ChildCount.Length; front++)
        {
            ListStates(front, entriesOf[front], sources);
            if (!Eliminate(front, Assemble(front, entriesOf[front], sources)))
            {
                return null;
            }
        }

        return SubstituteBack();
    }

    private static Span<T> Append(List<T> list, int count)
    {
        CollectionsMarshal.SetCount(list, list.Count + count);
        return CollectionsMarshal.AsSpan(list)[^count..];
    }

    /// <summary>Leaves b(k) / s(k) in each state that a front has eliminated.</summary>
    private static void PassEarnings(Extended[] earnings, ReadOnlySpan<int> members, int kept, ReadOnlySpan<T> rates)
    {
        int size = members.Length;
        for (int k = size - 1; k >= kept; k--)
        {
            var perVisit = earnings[members[k]] /= rates[(k * size) + k].ToExtended();
            for (int i = 0; i < k && !perVisit.IsZero; i++)
            {
                if (rates[(i * size) + k] is { IsZero: false } entering)
                {
                    earnings[members[i]] += entering.ToExtended() * perVisit;
                }
            }
        }
    }

    private Span<int> StatesOf(int front) =>
        CollectionsMarshal.AsSpan(states)[statesStart[front]..statesStart[front + 1]];

    // The root keeps one state, whose weight fixes the scale.
    private int BoundarySize(int front) =>
        Math.Max(1, statesStart[front + 1] - statesStart[front] - pivotsOf[front].Length);

    private Span<int> Children(int front) => CollectionsMarshal.AsSpan(waitingFronts)[^plan.ChildCount[front]..];

    private void ListStates(int front, ReadOnlySpan<int> entries, int[] sources)
    {
        int start = states.Count;
        foreach (int child in Children(front))
        {
            foreach (int state in StatesOf(child)[..BoundarySize(child)])
            {
                AddToBoundary(state);
            }
        }

        // A front that was planned for state 0 alone would otherwise be empty.
        if (Earnings is not null)
        {
            AddToBoundary(0);
        }

        foreach (int entry in entries)
        {
            AddToBoundary(sources[entry]);
            AddToBoundary(matrix.Columns[entry]);
        }

        foreach (int state in pivotsOf[front])
        {
            Add(state);
        }

        statesStart[front + 1] = states.Count;

        void AddToBoundary(int state)
        {
            if (place[state] < start && plan.FrontOfState[state] != front)
            {
                Add(state);
            }
        }

        void Add(int state)
        {
            place[state] = states.Count;
            states.Add(state);
        }
    }

    private Span<T> Assemble(int front, ReadOnlySpan<int> entries, int[] sources)
    {
        int start = statesStart[front],
            size = statesStart[front + 1] - start;
        if (space.Length < size * size)
        {
            int largest = Math.Max(size, plan.LargestFront);
            space = GC.AllocateUninitializedArray<T>(largest * largest);
        }

        var rates = space.AsSpan(0, size * size);
        rates.Clear();
        foreach (int entry in entries)
        {
            int cell = ((place[sources[entry]] - start) * size) + (place[matrix.Columns[entry]] - start);
            rates[cell] += T.From(matrix.Rates[entry]);
        }

        for (int children = plan.ChildCount[front]; children > 0; children--)
        {
            var boundary = StatesOf(waitingFronts[^1])[..BoundarySize(waitingFronts[^1])];
            var left = CollectionsMarshal.AsSpan(waitingRates)[^(boundary.Length * boundary.Length)..];
            for (int i = 0; i < boundary.Length; i++)
            {
                var target = rates.Slice((place[boundary[i]] - start) * size, size);
                var source = left.Slice(i * boundary.Length, boundary.Length);
                for (int j = 0; j < boundary.Length; j++)
                {
                    target[place[boundary[j]] - start] += source[j];
                }
            }

            CollectionsMarshal.SetCount(waitingRates, waitingRates.Count - left.Length);
            waitingFronts.RemoveAt(waitingFronts.Count - 1);
        }

        return rates;
    }

    private bool Eliminate(int front, Span<T> rates)
    {
        int size = StatesOf(front).Length,
            kept = BoundarySize(front);
        for (int end = size; end > kept;)
        {
            int width = Math.Min(end - kept, Math.Clamp((int)Math.Sqrt(end), 8, 32));
            if (
                !Front.Eliminate(rates, size, end - width, end - 1, inPanels && end >= Front.ExtendedRange && width > 1)
            )
            {
                return false;
            }

            end -= width;
            Report(width, end);
        }

        for (int k = kept; k < size; k++)
        {
            var column = Append(factors, k + 1);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = rates[Earnings is null ? (i * size) + k : (k * size) + i];
            }
        }

        if (Earnings is not null)
        {
            PassEarnings(Earnings, StatesOf(front), kept, rates);
        }

        waitingFronts.Add(front);
        for (int i = 0; i < kept; i++)
        {
            rates.Slice(i * size, kept).CopyTo(Append(waitingRates, kept));
        }

        return true;
    }

    private void Report(int pivots, int boundary)
    {
        eliminated += pivots;
        work += EliminationPlan.WorkOf(pivots, boundary);
        context.CancellationToken.ThrowIfCancellationRequested();
        if (work - reported > 2e8)
        {
            reported = work;
            context.Report("Eliminating states", eliminated, Math.Min(1, work / plan.Work));
        }
    }

    // Always in the wide arithmetic: it costs little, and the weights leave a double's range long before the rates do.
    private Extended[] SubstituteBack()
    {
        var weights = new Extended[matrix.Size];
        var columns = CollectionsMarshal.AsSpan(factors);
        weights[StatesOf(plan.ChildCount.Length - 1)[0]] = Extended.From(Earnings is null ? 1 : 0);
        for (int front = plan.ChildCount.Length - 1; front >= 0; front--)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            var members = StatesOf(front);
            int kept = BoundarySize(front);
            int at = columns.Length - (int)EliminationPlan.Stored(members.Length - kept, kept);
            var own = columns[at..];
            columns = columns[..at];
            for (int k = kept; k < members.Length; own = own[++k..])
            {
                Extended inflow = default;
                for (int i = 0; i < k; i++)
                {
                    if (!own[i].IsZero)
                    {
                        inflow += weights[members[i]] * own[i].ToExtended();
                    }
                }

                weights[members[k]] = Earnings is null ? inflow / own[k].ToExtended() : inflow + Earnings[members[k]];
            }
        }

        return weights;
    }
}
