using System.Runtime.CompilerServices;

namespace MarkovDsl.Kernels;

/// <summary>Reads the columns of one band of a sparse matrix's rows, whether or not they are packed.</summary>
/// <param name="values">The columns or, with <paramref name="codes"/>, their distinct offsets from the row.</param>
/// <param name="codes">For each entry of the matrix, the place of its offset.</param>
/// <param name="first">Without codes, the entry whose column comes first in <paramref name="values"/>.</param>
internal readonly struct ColumnReader(int[] values, byte[]? codes, int first)
{
    /// <summary>The column of an entry of a row.</summary>
    public int this[int row, int entry]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => codes is null ? values[entry - first] : row + values[codes[entry]];
    }
}
