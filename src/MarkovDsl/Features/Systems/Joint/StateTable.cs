using System.Runtime.InteropServices;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>Numbers packed states in the order in which they are added. Once filled, it may be read from many threads.</summary>
internal sealed class StateTable : IEqualityComparer<int>, IAlternateEqualityComparer<ReadOnlySpan<ulong>, int>
{
    private readonly int words;
    private readonly List<ulong> packed = [];
    private readonly HashSet<int>.AlternateLookup<ReadOnlySpan<ulong>> numbers;

    public StateTable(int words)
    {
        this.words = words;
        numbers = new HashSet<int>(this).GetAlternateLookup<ReadOnlySpan<ulong>>();
    }

    public int Count => numbers.Set.Count;

    /// <summary>A state's words, which stay valid while more are added.</summary>
    public ReadOnlySpan<ulong> this[int state] => CollectionsMarshal.AsSpan(packed).Slice(state * words, words);

    /// <summary>The number of a state, or -1.</summary>
    public int IndexOf(ReadOnlySpan<ulong> state) => numbers.TryGetValue(state, out int number) ? number : -1;

    /// <summary>Adds a state that is not yet here, and gives its number.</summary>
    public int Add(ReadOnlySpan<ulong> state)
    {
        numbers.Add(state);
        return Count - 1;
    }

    public static int Hash(ReadOnlySpan<ulong> state)
    {
        ulong hash = 0;
        foreach (ulong word in state)
        {
            // The golden ratio's multiplier carries low bits upwards, and the shift brings high bits down.
            hash = (hash ^ word) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 32;
        }

        return (int)hash;
    }

    bool IEqualityComparer<int>.Equals(int x, int y) => x == y;

    int IEqualityComparer<int>.GetHashCode(int obj) => Hash(this[obj]);

    bool IAlternateEqualityComparer<ReadOnlySpan<ulong>, int>.Equals(ReadOnlySpan<ulong> alternate, int other) =>
        alternate.SequenceEqual(this[other]);

    int IAlternateEqualityComparer<ReadOnlySpan<ulong>, int>.GetHashCode(ReadOnlySpan<ulong> alternate) =>
        Hash(alternate);

    int IAlternateEqualityComparer<ReadOnlySpan<ulong>, int>.Create(ReadOnlySpan<ulong> alternate)
    {
        packed.AddRange(alternate);
        return (packed.Count / words) - 1;
    }
}
