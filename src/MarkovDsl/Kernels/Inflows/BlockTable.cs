using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Kernels.Inflows;

/// <summary>Keeps each distinct set of eight numbers once. Rules give few, so they stay in the cache where a full vector would not.</summary>
internal sealed class BlockTable
{
    private const int Width = InflowSegment.Width;

    private readonly List<Vector512<double>> blocks = [];
    private int[] slots = new int[256];

    /// <summary>A function of a vector, as a table and the place in it of each block. Past the end, it is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (PaddedVector Table, int[] Places) Of(ReadOnlySpan<double> values, Func<double, double> function)
    {
        var table = new BlockTable();
        var places = new int[(values.Length + PaddedVector.Chunk) / Width];
        Span<double> last = stackalloc double[Width];
        for (int block = 0; block < places.Length; block++)
        {
            var rest = values[Math.Min(block * Width, values.Length)..];
            if (rest.Length < Width)
            {
                last.Fill(-1);
                rest.CopyTo(last);
            }

            places[block] = table.PlaceOf(Vector512.Create<double>(rest.Length < Width ? last : rest));
        }

        var distinct = table.Finish();
        foreach (ref double value in distinct.Values)
        {
            value = value < 0 ? 0 : function(value);
        }

        return (distinct, places);
    }

    /// <summary>Where the set begins in the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(Vector512<double> block)
    {
        ref int slot = ref SlotOf(block);
        return Width * (slot != 0 ? slot - 1 : Add(block, ref slot));
    }

    /// <summary>The table so far. This one starts anew.</summary>
    public PaddedVector Finish()
    {
        var table = new PaddedVector(MemoryMarshal.Cast<Vector512<double>, double>(CollectionsMarshal.AsSpan(blocks)));
        blocks.Clear();
        Array.Clear(slots);
        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int SlotOf(Vector512<double> block)
    {
        var bits = block.AsUInt32();

        // Without AVX-512, Vector512.Indices is filled by a loop on every call.
        var lanes = Vector512.Create(0u, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
        var mixed = (bits ^ (bits >>> 15)) * ((lanes * 0x3C6EF372) + Vector512.Create(0x9E3779B1));
        int at = (int)(((ulong)(Vector512.Sum(mixed ^ (mixed >>> 13)) * 0x9E3779B1) * (uint)slots.Length) >> 32);
        while (slots[at] != 0 && blocks[slots[at] - 1] != block)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        return ref slots[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Add(Vector512<double> block, ref int slot)
    {
        blocks.Add(block);
        slot = blocks.Count;
        if (2 * blocks.Count > slots.Length)
        {
            slots = new int[4 * slots.Length];
            for (int place = 0; place < blocks.Count; place++)
            {
                SlotOf(blocks[place]) = place + 1;
            }
        }

        return blocks.Count - 1;
    }
}
