namespace MarkovDsl.Solvers.Stationary;

/// <summary>The indices of an array, grouped by the value at each. A group is in ascending order.</summary>
internal readonly struct Buckets
{
    private readonly int[] start;
    private readonly int[] indices;

    /// <param name="keys">The values, each below <paramref name="count"/>.</param>
    /// <param name="count">The number of groups.</param>
    public Buckets(ReadOnlySpan<int> keys, int count)
    {
        start = new int[count + 1];
        indices = GC.AllocateUninitializedArray<int>(keys.Length);
        foreach (int key in keys)
        {
            start[key]++;
        }

        for (int key = 0; key < count; key++)
        {
            start[key + 1] += start[key];
        }

        for (int index = keys.Length - 1; index >= 0; index--)
        {
            indices[--start[keys[index]]] = index;
        }
    }

    public ReadOnlySpan<int> this[int key] => indices.AsSpan(start[key], start[key + 1] - start[key]);
}
