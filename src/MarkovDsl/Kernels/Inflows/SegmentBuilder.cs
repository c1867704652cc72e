using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Kernels.Inflows;

/// <summary>Turns the entries into one range of states after another into segments, reusing its buffers.</summary>
/// <param name="size">The number of states in a segment, a multiple of eight.</param>
/// <param name="canGroup">False to keep every entry loose, which needs no vector hardware.</param>
/// <param name="mostEntries">The most entries into one segment.</param>
internal sealed unsafe class SegmentBuilder(int size, bool canGroup, int mostEntries) : IDisposable
{
    private const int Width = InflowSegment.Width;
    private const int MostGroups = 128;

    private readonly int[] starts = new int[size + 2];
    private readonly int[] sources = new int[MostGroups];
    private readonly (int Stamp, int Source, int Group)[] recent = new (int, int, int)[512];
    private readonly Vector512<double>[] pending = new Vector512<double>[MostGroups];
    private readonly List<Group> groups = [];
    private readonly BlockTable table = new();
    private readonly List<(int Source, double Rate)> loose = [];

    // These two would outlast their use as garbage, and add a quarter to the peak memory of a large chain.
    private readonly void* foundStore = NativeMemory.Alloc((nuint)mostEntries, (nuint)sizeof((int, int, double)));
    private readonly void* sortedStore = NativeMemory.Alloc((nuint)mostEntries, (nuint)sizeof((int, double)));
    private int count,
        stamp;

    private Span<(int Source, int Target, double Rate)> Found => new(foundStore, mostEntries);

    private Span<(int Source, double Rate)> Sorted => new(sortedStore, mostEntries);

    public void Dispose()
    {
        NativeMemory.Free(foundStore);
        NativeMemory.Free(sortedStore);
    }

    /// <summary>Collects the entries of some rows that lead into the segment that begins at a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(
        int[] rowStart,
        ColumnReader columns,
        PaletteVector<double> rates,
        int firstRow,
        int endRow,
        int first
    )
    {
        var entries = Found;
        var (tally, next) = (starts, count);
        for (int row = firstRow, k = rowStart[row]; row < endRow; row++)
        {
            for (int end = rowStart[row + 1]; k < end; k++)
            {
                int target = columns[row, k] - first;
                if ((uint)target < (uint)size)
                {
                    entries[next++] = (row, target, rates[k]);
                    tally[target + 2]++;
                }
            }
        }

        count = next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public InflowSegment Finish(int first)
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
                loose.AddRange(isGrouped ? [] : Sorted[starts[state]..starts[state + 1]]);
                looseStart[state + 1] = loose.Count;
            }

            groupStart[block + 1] = groups.Count;
        }

        var segment = new InflowSegment(first / Width, groupStart, [.. groups], table.Finish(), looseStart, [.. loose]);
        groups.Clear();
        loose.Clear();
        Array.Clear(starts);
        count = 0;
        return segment;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByTarget()
    {
        int[] next = starts;
        var into = Sorted;
        for (int state = 2; state < next.Length; state++)
        {
            next[state] += next[state - 1];
        }

        foreach (var (source, target, rate) in Found[..count])
        {
            into[next[target + 1]++] = (source, rate);
        }
    }

    /// <summary>Groups a block's entries, unless most groups would hold just one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryGroup(int first)
    {
        int used = 0,
            most = Math.Min(MostGroups, 4 + (2 * (starts[first + Width] - starts[first]) / 3));
        var lanes = MemoryMarshal.Cast<Vector512<double>, double>(pending.AsSpan());
        stamp++;
        for (int lane = 0; lane < Width; lane++)
        {
            foreach (var (source, rate) in Sorted[starts[first + lane]..starts[first + lane + 1]])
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
            groups.Add(new(sources[i], table.PlaceOf(pending[i])));
        }

        if (used % 2 == 1)
        {
            groups.Add(new(sources[0], table.PlaceOf(default)));
        }

        return true;
    }
}
