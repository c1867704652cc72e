using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>Which tiles read each other's values in a sweep, and how much of a tile's inflow comes from each.</summary>
internal sealed class TileCoupling
{
    private const int Width = InflowSegment.Width;

    /// <summary>Shares are estimated from one block in so many.</summary>
    private const int SampleStride = 7;

    private readonly Tiles tiles;
    private readonly Inflows inflows;
    private readonly ExitTable exits;

    public TileCoupling(Tiles tiles, Inflows inflows, ExitTable exits)
    {
        (this.tiles, this.inflows, this.exits) = (tiles, inflows, exits);
        Sources = new int[tiles.Count][];
        Shares = new double[tiles.Count][];
        tiles.ForEach(Survey);
        Neighbours = new List<int>[tiles.Count];
        for (int tile = 0; tile < tiles.Count; tile++)
        {
            Neighbours[tile] = [.. Sources[tile]];
        }

        for (int tile = 0; tile < tiles.Count; tile++)
        {
            foreach (int source in Sources[tile])
            {
                if (Array.BinarySearch(Sources[source], tile) < 0)
                {
                    Neighbours[source].Add(tile);
                }
            }
        }
    }

    /// <summary>For each tile, the others that it reads, in ascending order.</summary>
    public int[][] Sources { get; }

    /// <summary>The share of a tile's inflow that each of its sources would give, if every state had the same flow.</summary>
    public double[][] Shares { get; }

    /// <summary>For each tile, those that it reads or that read it.</summary>
    public List<int>[] Neighbours { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survey(int tile)
    {
        var isRead = new bool[tiles.Count];
        var flows = new double[tiles.Count];
        var (first, count) = tiles.Blocks(tile);
        int lastState = tiles.Size - 1;
        for (int block = first; block < first + count; block++)
        {
            bool isSampled = block % SampleStride == 0;
            var segment = inflows.SegmentOf(block);
            int own = block - segment.First;
            foreach (var (source, rates) in segment.Groups.AsSpan(segment.GroupStart[own]..segment.GroupStart[own + 1]))
            {
                isRead[Math.Max(source, 0) >> tiles.Shift] = true;
                isRead[Math.Min(source + Width - 1, lastState) >> tiles.Shift] = true;
                for (int lane = 0; isSampled && lane < Width; lane++)
                {
                    AddFlow(source + lane, segment.Table.Values[rates + lane]);
                }
            }

            if (segment.LooseStart is { } starts)
            {
                foreach (var (source, rate) in segment.Loose.AsSpan(starts[own * Width]..starts[(own + 1) * Width]))
                {
                    isRead[source >> tiles.Shift] = true;
                    AddFlow(source, isSampled ? rate : 0);
                }
            }
        }

        isRead[tile] = false;
        Keep(tile, isRead, flows);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void AddFlow(int source, double rate)
        {
            if (rate > 0)
            {
                flows[source >> tiles.Shift] += rate / exits[source];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int tile, bool[] isRead, double[] flows)
    {
        double total = Math.Max(Sum.Of(flows), double.Epsilon);
        int count = isRead.AsSpan().Count(true);
        (Sources[tile], Shares[tile]) = (new int[count], new double[count]);
        for (int source = 0, kept = 0; kept < count; source++)
        {
            if (isRead[source])
            {
                Sources[tile][kept] = source;
                Shares[tile][kept++] = flows[source] / total;
            }
        }
    }
}
