using System.Numerics;
using System.Runtime.CompilerServices;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>
/// A set of keys, hashed in pages of 64 neighbours with one bit each. States come in runs, so the table is many times
/// smaller than one of single keys and stays in the cache. Reading is thread-safe while nothing is added.
/// </summary>
internal sealed class KeySet
{
    private const int PageBits = 6;
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private Page[] pages = new Page[16];
    private int shift = 64 - 4;
    private int used;

    public int Count { get; private set; }

    public long Bytes => (long)pages.Length * Unsafe.SizeOf<Page>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(ulong key) => (Find(key >> PageBits).Members & (1UL << (int)key)) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(ulong key)
    {
        ref var page = ref Find(key >> PageBits);
        ulong before = page.Members;
        page.Members |= 1UL << (int)key;
        if (page.Members == before)
        {
            return false;
        }

        Count++;
        page.Number = key >> PageBits;
        if (before == 0 && ++used > pages.Length / 2)
        {
            Grow();
        }

        return true;
    }

    /// <summary>After <see cref="Sort"/>: the key's place in ascending order, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RankOf(ulong key)
    {
        ref var page = ref Find(key >> PageBits);
        ulong bit = 1UL << (int)key;
        return (page.Members & bit) == 0 ? -1 : page.Rank + BitOperations.PopCount(page.Members & (bit - 1));
    }

    /// <summary>Ranks the keys and returns them in ascending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong[] Sort()
    {
        var numbers = new ulong[used];
        int count = 0;
        foreach (var page in pages)
        {
            if (page.Members != 0)
            {
                numbers[count++] = page.Number;
            }
        }

        Array.Sort(numbers);
        var keys = GC.AllocateUninitializedArray<ulong>(Count);
        count = 0;
        foreach (ulong number in numbers)
        {
            ref var page = ref Find(number);
            page.Rank = count;
            for (ulong members = page.Members; members != 0; members &= members - 1)
            {
                keys[count++] = (number << PageBits) | (uint)BitOperations.TrailingZeroCount(members);
            }
        }

        return keys;
    }

    /// <summary>The page of that number, or the empty place where it would go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Page Find(ulong number)
    {
        var table = pages;

        // Fields are arithmetic progressions, which one multiplication alone can leave in long clusters.
        ulong mixed = number * GoldenRatio;
        int at = (int)(((mixed ^ (mixed >> 32)) * GoldenRatio) >> shift);
        while (table[at].Number != number && table[at].Members != 0)
        {
            at = (at + 1) & (table.Length - 1);
        }

        return ref table[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Grow()
    {
        var old = pages;
        pages = new Page[2 * old.Length];
        shift--;
        foreach (var page in old)
        {
            if (page.Members != 0)
            {
                Find(page.Number) = page;
            }
        }
    }

    private struct Page
    {
        public ulong Number;
        public ulong Members;
        public int Rank;
    }
}
