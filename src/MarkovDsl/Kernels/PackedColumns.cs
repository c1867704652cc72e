using System.Runtime.CompilerServices;

namespace MarkovDsl.Kernels;

/// <summary>
/// The columns of a sparse matrix in a byte each. Where states are numbered by their fields, neighbouring rows lead
/// equally far, so a band of rows has few distinct offsets. A band with too many keeps its columns as they are.
/// </summary>
/// <param name="rowStart">Where each row's entries begin. It may be filled in along with the bands.</param>
/// <param name="entries">The most entries that there will be.</param>
internal sealed class PackedColumns(int[] rowStart, int entries)
{
    public const int RowsPerBand = 256;

    private const int MostOffsets = byte.MaxValue + 1;
    private const int SlotBits = 10;

    private readonly byte[] codes = GC.AllocateUninitializedArray<byte>(entries);

    /// <summary>Each band's offsets or, if it is longer than <see cref="MostOffsets"/>, its columns.</summary>
    private readonly int[][] bands = new int[((rowStart.Length - 2) / RowsPerBand) + 1][];

    /// <summary>The columns of the band that holds a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ColumnReader Near(int row)
    {
        int[] band = bands[row / RowsPerBand];
        return band.Length <= MostOffsets ? new(band, codes, 0) : new(band, null, rowStart[row - (row % RowsPerBand)]);
    }

    /// <summary>Stores whole bands. Several threads may store different ones.</summary>
    /// <param name="rows">The rows, from the start of a band.</param>
    /// <param name="firstEntry">The entry at which they begin.</param>
    /// <param name="columns">Their columns.</param>
    public void Store((int First, int End) rows, int firstEntry, ReadOnlySpan<int> columns)
    {
        int entry = firstEntry;
        for (int first = rows.First; first < rows.End; first += RowsPerBand)
        {
            int end = Math.Min(rows.End, first + RowsPerBand);
            var own = columns[(entry - firstEntry)..(rowStart[end] - firstEntry)];
            bands[first / RowsPerBand] = TryEncode(first, entry, own) ?? own.ToArray();
            entry = rowStart[end];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Unpack()
    {
        var columns = GC.AllocateUninitializedArray<int>(rowStart[^1]);
        for (int row = 0, entry = 0; row < rowStart.Length - 1; row++)
        {
            var reader = Near(row);
            for (int end = rowStart[row + 1]; entry < end; entry++)
            {
                columns[entry] = reader[row, entry];
            }
        }

        return columns;
    }

    /// <summary>Writes a band's codes and gives its offsets, or null if there are too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[]? TryEncode(int row, int firstEntry, ReadOnlySpan<int> columns)
    {
        // A hash table of the codes, plus 1 so that 0 is empty.
        Span<short> slots = stackalloc short[1 << SlotBits];
        Span<int> offsets = stackalloc int[MostOffsets];
        var written = codes.AsSpan(firstEntry, columns.Length);
        int count = 0;
        for (int i = 0; i < columns.Length; row++)
        {
            for (int end = rowStart[row + 1] - firstEntry; i < end; i++)
            {
                int offset = columns[i] - row;
                int at = (int)(((uint)offset * 0x9E3779B1) >> (32 - SlotBits));
                while (slots[at] != 0 && offsets[slots[at] - 1] != offset)
                {
                    at = (at + 1) % slots.Length;
                }

                if (slots[at] == 0)
                {
                    if (count == MostOffsets)
                    {
                        return null;
                    }

                    offsets[count++] = offset;
                    slots[at] = (short)count;
                }

                written[i] = (byte)(slots[at] - 1);
            }
        }

        return offsets[..count].ToArray();
    }
}
