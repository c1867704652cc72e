using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>
/// The chunks of states that hold mass or can receive some. In a large chain that is often a small part, and the rest
/// need no work. One thread at a time.
/// </summary>
internal sealed class AwakeChunks(RateMatrix moves)
{
    private const int Chunk = PaddedVector.Chunk;

    private readonly bool[] hasSpread = new bool[CountIn(moves)];
    private int spreadCount;

    public bool[] IsAwake { get; } = new bool[CountIn(moves)];

    public int Count { get; private set; }

    public bool HasSpread(int chunk) => hasSpread[chunk];

    /// <summary>Wakes a chunk that has come to hold mass, and all that it leads to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Spread(int chunk)
    {
        var awake = IsAwake;
        int woken = awake[chunk] ? 0 : 1;
        awake[chunk] = hasSpread[chunk] = true;
        foreach (int target in moves.Columns.AsSpan(moves.RowStart[chunk * Chunk]..moves.RowStart[Math.Min(moves.Size, (chunk + 1) * Chunk)]))
        {
            woken += awake[target / Chunk] ? 0 : 1;
            awake[target / Chunk] = true;
        }

        (Count, spreadCount) = (Count + woken, spreadCount + 1);
    }

    public void WakeAll()
    {
        Array.Fill(IsAwake, true);
        Array.Fill(hasSpread, true);
        Count = spreadCount = IsAwake.Length;
    }

    /// <summary>Whether so few of the chunks that once held mass still do that starting over is worth its cost.</summary>
    public bool IsStale(int holding) => holding < 0.6 * spreadCount;

    /// <summary>Starts over from the chunks that hold mass in a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(PaddedVector values, bool onlyAwake)
    {
        List<int> holding = [];
        for (int chunk = 0; chunk < IsAwake.Length; chunk++)
        {
            if ((IsAwake[chunk] || !onlyAwake) && values[chunk].ContainsAnyExcept(0))
            {
                holding.Add(chunk);
            }
        }

        Array.Clear(IsAwake);
        Array.Clear(hasSpread);
        Count = spreadCount = 0;
        holding.ForEach(Spread);
    }

    private static int CountIn(RateMatrix moves) => ((moves.Size - 1) / Chunk) + 1;
}
