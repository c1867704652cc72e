using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>
/// An order of the tiles in which a Gauss-Seidel sweep can run on many threads and still give what one thread would.
/// Tiles are put in wavefronts: each comes after the tiles before it that feed it, and a thread waits only for its
/// tile's neighbours. Where that leaves the wavefronts too narrow, a tile may go ahead of sources that give little of
/// its inflow, and read their old values. The order depends on the chain alone.
/// </summary>
internal sealed class SweepSchedule
{
    /// <summary>Fewer tiles than this are swept in their own order.</summary>
    private const int LeastTiles = 16;

    /// <summary>Where every tile is fed by the one before, the line is cut into strips of so many.</summary>
    private const int TilesPerStrip = 12;

    /// <summary>The shares of a tile's inflow that may come from old values, tried in turn.</summary>
    private static readonly double[] Leniencies = [0.02, 0.05, 0.1];

    private readonly Tiles tiles;
    private readonly TileCoupling coupling;
    private readonly int[] order;
    private readonly int[] positions;

    /// <summary>For each tile, the number of the last sweep that has finished it.</summary>
    private readonly int[] finished;
    private int sweep;

    public SweepSchedule(Tiles tiles, TileCoupling coupling, bool isForward)
    {
        (this.tiles, this.coupling) = (tiles, coupling);
        int[] natural = [.. Enumerable.Range(0, tiles.Count)];
        if (!isForward)
        {
            Array.Reverse(natural);
        }

        int[] fronts = ChooseWavefronts(natural);
        int[] keys = new int[tiles.Count];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = (fronts[natural[i]] * tiles.Count) + i;
        }

        Array.Sort(keys, natural);
        order = natural;
        positions = new int[tiles.Count];
        finished = new int[tiles.Count];
        for (int i = 0; i < order.Length; i++)
        {
            positions[order[i]] = i;
        }
    }

    /// <summary>Updates every tile once. The update must not throw, since other threads may be waiting for it.</summary>
    /// <param name="update">Updates one tile.</param>
    /// <param name="isSmall">True if there is too little work to share out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Action<int> update, bool isSmall)
    {
        if (isSmall)
        {
            Array.ForEach(order, update);
            return;
        }

        sweep++;
        tiles.ForEach(position => RunInTurn(position, update));
    }

    private static double Width(int[] fronts) => (double)fronts.Length / (fronts.Max() + 1);

    /// <summary>Old values slow the convergence, so they are allowed only as far as they buy a good deal more width.</summary>
    private int[] ChooseWavefronts(int[] natural)
    {
        double wantedWidth = tiles.Count < LeastTiles ? 1 : Math.Clamp(tiles.Count / 48.0, 3, 16);
        int[] fronts = Wavefronts(natural, leniency: 0, strip: tiles.Count);
        foreach (double leniency in Leniencies)
        {
            if (Width(fronts) < wantedWidth)
            {
                fronts = Wider(fronts, Wavefronts(natural, leniency, strip: tiles.Count));
            }
        }

        bool isLine = Width(fronts) < 2.5 && tiles.Count >= 4 * TilesPerStrip;
        return isLine ? Wider(fronts, Wavefronts(natural, leniency: 0, TilesPerStrip)) : fronts;

        static int[] Wider(int[] strict, int[] lenient) => Width(lenient) > 1.3 * Width(strict) ? lenient : strict;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunInTurn(int position, Action<int> update)
    {
        int tile = order[position];
        foreach (int neighbour in coupling.Neighbours[tile])
        {
            SpinWait spin = default;
            while (positions[neighbour] < position && Volatile.Read(ref finished[neighbour]) != sweep)
            {
                spin.SpinOnce(sleep1Threshold: -1);
            }
        }

        update(tile);
        Volatile.Write(ref finished[tile], sweep);
    }

    /// <summary>The wavefront of each tile: the first that follows enough of the sources in its strip, and holds no neighbour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Wavefronts(int[] natural, double leniency, int strip)
    {
        var fronts = new int[tiles.Count];
        Array.Fill(fronts, -1);
        var shareIn = new double[tiles.Count + 1];
        var blockedFor = new int[tiles.Count + 1];
        Array.Fill(blockedFor, -1);
        int count = 0;
        foreach (int tile in natural)
        {
            Array.Clear(shareIn, 0, count);
            for (int i = 0; i < coupling.Sources[tile].Length; i++)
            {
                int source = coupling.Sources[tile][i];
                if (fronts[source] >= 0 && source / strip == tile / strip)
                {
                    shareIn[fronts[source]] += coupling.Shares[tile][i];
                }
            }

            foreach (int neighbour in coupling.Neighbours[tile])
            {
                if (fronts[neighbour] >= 0)
                {
                    blockedFor[fronts[neighbour]] = tile;
                }
            }

            int front = count;
            for (double old = 0; front > 0 && old + shareIn[front - 1] <= leniency; front--)
            {
                old += shareIn[front - 1];
            }

            while (blockedFor[front] == tile)
            {
                front++;
            }

            fronts[tile] = front;
            count = Math.Max(count, front + 1);
        }

        return fronts;
    }
}
