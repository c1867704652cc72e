using System.Runtime.CompilerServices;

namespace MarkovDsl.Kernels;

/// <summary>
/// A read-only vector that is stored plainly, or as two-byte codes into a palette. Rules give millions of rates but
/// few distinct ones, and coding them halves the memory of a large chain.
/// </summary>
/// <param name="Values">The elements themselves or, with <paramref name="Codes"/>, the palette.</param>
/// <param name="Codes">For each element, its place in the palette.</param>
internal readonly record struct Coded<T>(T[] Values, ushort[]? Codes = null)
{
    public int Length => Codes?.Length ?? Values.Length;

    public T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Values[Codes is null ? index : Codes[index]];
    }

    public static implicit operator Coded<T>(T[] values) => new(values);

    /// <summary>Applies a function to each element; a coded vector shares its codes with the result.</summary>
    public Coded<TResult> Select<TResult>(Converter<T, TResult> map) => new(Array.ConvertAll(Values, map), Codes);

    /// <summary>The elements at the given indices, in that order.</summary>
    public Coded<T> Pick(int[] indices) =>
        Codes is null ? new(Pick(Values, indices)) : new(Values, Pick(Codes, indices));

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
