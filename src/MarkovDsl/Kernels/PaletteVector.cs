using System.Runtime.CompilerServices;

namespace MarkovDsl.Kernels;

/// <summary>
/// A read-only vector that is stored plainly, or as two-byte codes into a palette. Rules give millions of rates but
/// few distinct ones, and coding them halves the memory of a large chain.
/// </summary>
/// <param name="Values">The elements themselves or, with <paramref name="Codes"/>, the palette.</param>
/// <param name="Codes">For each element, its place in the palette.</param>
internal readonly record struct PaletteVector<T>(T[] Values, ushort[]? Codes = null)
{
    public int Length => Codes?.Length ?? Values.Length;

    public T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Values[Codes is null ? index : Codes[index]];
    }

    public static implicit operator PaletteVector<T>(T[] values) => new(values);

    /// <summary>Applies a function to each element; a coded vector shares its codes with the result.</summary>
    public PaletteVector<TResult> Select<TResult>(Converter<T, TResult> map) =>
        new(Array.ConvertAll(Values, map), Codes);

    /// <summary>The elements at the given indices, in that order.</summary>
    public PaletteVector<T> Pick(int[] indices) =>
        Codes is null ? new(Pick(Values, indices)) : new(Values, Pick(Codes, indices));

    /// <summary>The elements in the given ranges, one range after another.</summary>
    public PaletteVector<T> Join(List<Range> ranges) =>
        Codes is null ? new(Join(Values, ranges)) : new(Values, Join(Codes, ranges));

    /// <summary>The elements, in an array that may be this vector's own and must not be changed.</summary>
    public T[] ToArray()
    {
        var palette = Values;
        return Codes is null ? palette : Array.ConvertAll(Codes, code => palette[code]);
    }

    private static TItem[] Join<TItem>(TItem[] items, List<Range> ranges)
    {
        var joined = GC.AllocateUninitializedArray<TItem>(ranges.Sum(range => range.End.Value - range.Start.Value));
        int count = 0;
        foreach (var range in ranges)
        {
            items.AsSpan(range).CopyTo(joined.AsSpan(count));
            count += range.End.Value - range.Start.Value;
        }

        return joined;
    }

    private static TItem[] Pick<TItem>(TItem[] items, int[] indices)
    {
        var picked = GC.AllocateUninitializedArray<TItem>(indices.Length);
        for (int i = 0; i < indices.Length; i++)
        {
            picked[i] = items[indices[i]];
        }

        return picked;
    }
}
