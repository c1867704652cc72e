using System.Numerics;
using System.Runtime.CompilerServices;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Matrices;

/// <summary>
/// The chunks of states that hold mass or can receive some. In a large chain that is often a small part, and the rest
/// need no work. Each window of 512 states has a word in which bit 4c stands for its chunk c. Threads may spread from
/// different windows at once, as long as none works on a window that another's leads to.
/// </summary>
internal sealed class AwakeChunks(RateMatrix moves)
{
    private const int Chunk = PaddedVector.Chunk,
        Window = Inflows.Window,
        BlocksPerChunk = Chunk / InflowSegment.Width;
    private const ulong ChunkBits = 0x1111111111111111;

    private readonly ulong[] awake = new ulong[((moves.Size - 1) / Window) + 1],
        spread = new ulong[((moves.Size - 1) / Window) + 1];
    private int awakeCount;
    private int spreadCount;

    public int Windows => awake.Length;

    /// <summary>The number of awake chunks.</summary>
    public int Count => awakeCount;

    /// <summary>The share of all chunks that is awake.</summary>
    public double Share => Math.Min(1, (double)Count * Chunk / moves.Size);

    /// <summary>The chunks in which any of the given blocks lie.</summary>
    public static ulong ChunksOf(ulong blocks) => (blocks | (blocks >> 1) | (blocks >> 2) | (blocks >> 3)) & ChunkBits;

    /// <summary>The blocks of a window from its first awake chunk to its last; none if it is asleep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int First, int Count) Blocks(int window) =>
        awake[window] is not 0 and var bits && BitOperations.TrailingZeroCount(bits) is var first
            ? ((window * 64) + first, BitOperations.Log2(bits) + BlocksPerChunk - first)
            : default;

    /// <summary>Those of a window's chunks with mass that have not yet woken what they lead to.</summary>
    public ulong Fresh(int window, ulong holding) => holding & ~spread[window];

    /// <summary>Wakes chunks that have come to hold mass, and all that they lead to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Spread(int window, ulong chunks)
    {
        int woken = BitOperations.PopCount(chunks & ~awake[window]);
        awake[window] |= chunks;
        spread[window] |= chunks;
        Interlocked.Add(ref spreadCount, BitOperations.PopCount(chunks));
        for (; chunks != 0; chunks &= chunks - 1)
        {
            woken += WakeTargets((window * Window) + (BitOperations.TrailingZeroCount(chunks) * InflowSegment.Width));
        }

        Interlocked.Add(ref awakeCount, woken);
    }

    /// <summary>Whether any chunk is awake in some windows, which may run past the last.</summary>
    public bool AnyIn(int first, int count) =>
        awake.AsSpan(first, Math.Min(count, Windows - first)).ContainsAnyExcept(0UL);

    public AwakeChunks Copy()
    {
        var copy = new AwakeChunks(moves) { awakeCount = awakeCount, spreadCount = spreadCount };
        awake.CopyTo(copy.awake, 0);
        spread.CopyTo(copy.spread, 0);
        return copy;
    }

    public void WakeAll()
    {
        awakeCount = spreadCount = ((moves.Size - 1) / Chunk) + 1;
        Array.Fill(awake, ChunkBits);
        awake[^1] >>= BlocksPerChunk * ((Windows * (Window / Chunk)) - Count);
        awake.CopyTo(spread, 0);
    }

    /// <summary>Whether so few of the chunks that once held mass still do that starting over is worth its cost.</summary>
    public bool IsStale(int holding) => holding < 0.7 * spreadCount;

    /// <summary>Starts over from the awake chunks that hold mass in a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(PaddedVector values)
    {
        var holding = new ulong[Windows];
        for (int window = 0; window < Windows; window++)
        {
            for (ulong chunks = awake[window]; chunks != 0; chunks &= chunks - 1)
            {
                int bit = BitOperations.TrailingZeroCount(chunks);
                holding[window] |= values.Blocks((window * 64) + bit, BlocksPerChunk).ContainsAnyExcept(0)
                    ? 1UL << bit
                    : 0;
            }
        }

        Array.Clear(awake);
        Array.Clear(spread);
        awakeCount = spreadCount = 0;
        for (int window = 0; window < Windows; window++)
        {
            Spread(window, holding[window]);
        }
    }

    /// <summary>Wakes what the chunk that begins at a state leads to, and counts the chunks that were asleep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WakeTargets(int first)
    {
        var (words, starts, columns) = (awake, moves.RowStart, moves.ColumnsNear(first));
        int woken = 0;
        for (int row = first, last = Math.Min(moves.Size, first + Chunk), k = starts[first]; row < last; row++)
        {
            for (int end = starts[row + 1]; k < end; k++)
            {
                uint target = (uint)columns[row, k];
                ulong bit = 1UL << (int)(target / Chunk * BlocksPerChunk);
                ref ulong word = ref words[target / Window];
                if ((word & bit) == 0 && (Interlocked.Or(ref word, bit) & bit) == 0)
                {
                    woken++;
                }
            }
        }

        return woken;
    }
}
