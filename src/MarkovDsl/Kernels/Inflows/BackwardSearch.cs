using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Kernels.Inflows;

/// <summary>
/// Finds the states that lead to a goal, eight at a time. It takes the blocks in order, up and then down, and not by
/// their distance: most of a block's states have then been reached when its turn comes, so few are visited twice.
/// </summary>
internal sealed class BackwardSearch
{
    private const int Width = InflowSegment.Width;

    /// <summary>One bit for each state, with a spare block at each end.</summary>
    private readonly byte[] reached;

    /// <summary>The reached states whose sources have yet to be marked.</summary>
    private readonly byte[] fresh;

    /// <summary>One bit for each block that has fresh states.</summary>
    private readonly ulong[] pending;
    private readonly Inflows inflows;
    private int count;

    private BackwardSearch(Inflows inflows)
    {
        this.inflows = inflows;
        reached = new byte[(inflows.Size / Width) + 3];
        fresh = new byte[reached.Length];
        pending = new ulong[(reached.Length / 64) + 1];
    }

    public static bool AllLeadTo(Inflows inflows, int goal)
    {
        var search = new BackwardSearch(inflows);
        search.Reach(goal, 1);
        for (bool isUp = true; search.Pass(isUp); isUp = !isUp) { }

        return search.count == inflows.Size;
    }

    /// <summary>Visits the pending blocks in one direction. False if there were none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pass(bool isUp)
    {
        int before = count;
        int word = isUp ? pending.AsSpan().IndexOfAnyExcept(0UL) : pending.AsSpan().LastIndexOfAnyExcept(0UL);
        for (; (uint)word < (uint)pending.Length; word += isUp ? 1 : -1)
        {
            while (pending[word] != 0)
            {
                int bit = isUp ? BitOperations.TrailingZeroCount(pending[word]) : BitOperations.Log2(pending[word]);
                pending[word] &= ~(1UL << bit);
                Visit((word * 64) + bit);
            }
        }

        return count > before;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Visit(int place)
    {
        uint states = fresh[place];
        fresh[place] = 0;
        count += BitOperations.PopCount(states);
        var segment = inflows.SegmentOf(place - 1);
        int block = place - 1 - segment.First;
        foreach (var (source, rates) in segment.Groups.AsSpan(segment.GroupStart[block]..segment.GroupStart[block + 1]))
        {
            var isAbsent = Vector512.Equals(Vector512.Load(segment.Table.Pointer + rates), default);
            Reach(source, states & ~(uint)isAbsent.ExtractMostSignificantBits());
        }

        for (; segment.LooseStart is { } starts && states != 0; states &= states - 1)
        {
            int state = (block * Width) + BitOperations.TrailingZeroCount(states);
            foreach (var entry in segment.Loose.AsSpan(starts[state]..starts[state + 1]))
            {
                Reach(entry.Source, 1);
            }
        }
    }

    /// <summary>Marks some of the eight states from one on, which may lie in two blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int first, uint states)
    {
        int place = (first + Width) / Width;
        for (uint bits = states << (first & (Width - 1)); bits != 0; bits >>= Width, place++)
        {
            byte added = (byte)(bits & ~reached[place]);
            if (added != 0)
            {
                reached[place] |= added;
                fresh[place] |= added;
                pending[place / 64] |= 1UL << place;
            }
        }
    }
}
