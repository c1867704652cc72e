using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Kernels;

/// <summary>Turns the entries into one range of states after another into segments, reusing its buffers.</summary>
/// <param name="size">The number of states in a segment, a multiple of eight.</param>
/// <param name="canGroup">False to keep every entry loose, which needs no vector hardware.</param>
internal sealed class SegmentBuilder(int size, bool canGroup)
{
    private const int Width = InflowSegment.Width;
    private const int MostGroups = 128;

    private readonly int[] starts = new int[size + 2];
    private readonly int[] sources = new int[MostGroups];
    private readonly (int Stamp, int Source, int Group)[] recent = new (int, int, int)[512];
    private readonly Vector512<double>[] pending = new Vector512<double>[MostGroups];
    private readonly List<Group> groups = [];
    private readonly List<Vector512<double>> table = [];
    private readonly List<(int Source, double Rate)> loose = [];
    private (int Source, int Target, double Rate)[] found = new (int, int, double)[1024];
    private (int Source, double Rate)[] sorted = [];
    private int[] slots = new int[256];
    private int count, stamp;

    /// <summary>Collects the entries of some rows that lead into the segment that begins at a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(int[] rowStart, int[] columns, Coded<double> rates, int firstRow, int endRow, int first)
    {
        if (found.Length - count <= rowStart[endRow] - rowStart[firstRow])
        {
            Array.Resize(ref found, 2 * (count + rowStart[endRow] - rowStart[firstRow]));
        }

        var (entries, tally, next) = (found, starts, count);
        for (int row = firstRow, k = rowStart[row]; row < endRow; row++)
        {
            for (int end = rowStart[row + 1]; k < end; k++)
            {
                if (columns[k] - first is var target && (uint)target < (uint)size)
                {
                    entries[next++] = (row, target, rates[k]);
                    tally[target + 2]++;
                }
            }
        }

        count = next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe InflowSegment Finish()
    {
        SortByTarget();
        var groupStart = new int[(size / Width) + 1];
        int[]? looseStart = null;
        for (int block = 0; block < size / Width; block++)
        {
            bool isGrouped = canGroup && TryGroup(block * Width);
            looseStart ??= isGrouped ? null : new int[size + 1];
            for (int state = block * Width; looseStart is not null && state < (block + 1) * Width; state++)
            {
                loose.AddRange(isGrouped ? [] : sorted.AsSpan(starts[state]..starts[state + 1]));
                looseStart[state + 1] = loose.Count;
            }

            groupStart[block + 1] = groups.Count;
        }

        var rates = GC.AllocateUninitializedArray<double>((table.Count + 1) * Width, pinned: true);
        int skew = (int)(-(nint)Unsafe.AsPointer(ref rates[0]) & 63) / sizeof(double);
        MemoryMarshal.Cast<Vector512<double>, double>(CollectionsMarshal.AsSpan(table)).CopyTo(rates.AsSpan(skew));
        foreach (ref var group in CollectionsMarshal.AsSpan(groups))
        {
            group = new(group.Source, skew + (group.Rates * Width));
        }

        var segment = new InflowSegment(groupStart, [.. groups], rates, looseStart, [.. loose]);
        groups.Clear();
        table.Clear();
        loose.Clear();
        Array.Clear(slots);
        Array.Clear(starts);
        count = 0;
        return segment;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Hash(Vector512<double> rates)
    {
        var bits = rates.AsUInt32();
        var mixed = (bits ^ (bits >>> 15)) * ((Vector512<uint>.Indices * 0x3C6EF372) + Vector512.Create(0x9E3779B1));
        return (Vector512.Sum(mixed ^ (mixed >>> 13)) * 0x9E3779B1) >> 8;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByTarget()
    {
        sorted = sorted.Length < count ? GC.AllocateUninitializedArray<(int, double)>(found.Length) : sorted;
        var (next, into) = (starts, sorted);
        for (int state = 2; state < next.Length; state++)
        {
            next[state] += next[state - 1];
        }

        foreach (var (source, target, rate) in found.AsSpan(0, count))
        {
            into[next[target + 1]++] = (source, rate);
        }
    }

    /// <summary>Groups a block's entries, unless most groups would hold just one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryGroup(int first)
    {
        int used = 0, most = Math.Min(MostGroups, 4 + (2 * (starts[first + Width] - starts[first]) / 3));
        var lanes = MemoryMarshal.Cast<Vector512<double>, double>(pending.AsSpan());
        stamp++;
        for (int lane = 0; lane < Width; lane++)
        {
            foreach (var (source, rate) in sorted.AsSpan(starts[first + lane], starts[first + lane + 1] - starts[first + lane]))
            {
                // A collision only splits a group in two.
                ref var slot = ref recent[((uint)(source - lane) * 0x9E3779B1) >> 23];
                if (slot.Stamp != stamp || slot.Source != source - lane)
                {
                    if (used == most)
                    {
                        return false;
                    }

                    slot = (stamp, sources[used] = source - lane, used);
                    pending[used++] = default;
                }

                lanes[(slot.Group * Width) + lane] += rate;
            }
        }

        for (int i = 0; i < used; i++)
        {
            groups.Add(new(sources[i], PlaceOf(pending[i])));
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(Vector512<double> rates)
    {
        ref int slot = ref SlotOf(rates);
        return slot != 0 ? slot - 1 : Add(rates, ref slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int SlotOf(Vector512<double> rates)
    {
        int at = (int)Hash(rates) & (slots.Length - 1);
        while (slots[at] != 0 && table[slots[at] - 1] != rates)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        return ref slots[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Add(Vector512<double> rates, ref int slot)
    {
        table.Add(rates);
        slot = table.Count;
        if (2 * table.Count > slots.Length)
        {
            slots = new int[4 * slots.Length];
            for (int place = 0; place < table.Count; place++)
            {
                SlotOf(table[place]) = place + 1;
            }
        }

        return table.Count - 1;
    }
}
