using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>
/// Cuts the states into tiles, which threads take as they come. The cut depends only on the number of states, and sums
/// are added up in the order of the tiles, so no result depends on the number of threads. One caller at a time.
/// </summary>
internal sealed class Tiles : IDisposable
{
    private const int Width = InflowSegment.Width;
    private const int LeastShift = 12;
    private const int MostTilesShift = 10;

    private readonly WorkerTeam team;
    private readonly double[] parts;
    private int taken;

    public Tiles(int size, int threads)
    {
        Size = size;
        Shift = Math.Max(LeastShift, BitOperations.Log2((uint)size) + 1 - MostTilesShift);
        parts = new double[((size - 1) >> Shift) + 1];
        team = new(Math.Min(threads, Count / 4));
    }

    public int Size { get; }

    /// <summary>A tile holds 2 to this power of states.</summary>
    public int Shift { get; }

    public int Count => parts.Length;

    public (int First, int Count) States(int tile) => (tile << Shift, Math.Min(1 << Shift, Size - (tile << Shift)));

    /// <summary>A tile's blocks of eight states. The last may reach into the padding of a vector.</summary>
    public (int First, int Count) Blocks(int tile)
    {
        var (first, count) = States(tile);
        return (first / Width, (count + Width - 1) / Width);
    }

    /// <summary>Calls <paramref name="work"/> with each number below <see cref="Count"/>. They are begun in order.</summary>
    public void ForEach(Action<int> work)
    {
        taken = -1;
        team.Run(_ => Take(work));
    }

    public double Sum(Func<int, double> part)
    {
        ForEach(tile => parts[tile] = part(tile));
        return Kernels.Sum.Of(parts);
    }

    public void Dispose() => team.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(Action<int> work)
    {
        for (int next = Interlocked.Increment(ref taken); next < Count; next = Interlocked.Increment(ref taken))
        {
            work(next);
        }
    }
}
