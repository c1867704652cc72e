using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Kernels.Inflows;

/// <summary>A sparse matrix laid out for the product x A, in which each state gathers what flows into it. Immutable.</summary>
internal sealed class Inflows
{
    /// <summary>The number of states whose blocks one word can stand for. No window spans two segments.</summary>
    public const int Window = 64 * Width;

    private const int Width = InflowSegment.Width;
    private const int RowsPerTile = 128;

    private readonly InflowSegment[] segments;
    private readonly int shift;

    /// <summary>
    /// Builds up to 64 segments side by side. Each reads only the tiles of rows that lead into it, so the matrix is
    /// never transposed as a whole, which would double its memory.
    /// </summary>
    public Inflows(
        int[] rowStart,
        Func<int, ColumnReader> columnsNear,
        PaletteVector<double> rates,
        bool canGroup,
        int threads,
        CancellationToken cancellationToken
    )
    {
        Size = rowStart.Length - 1;
        shift = Math.Max(Math.Min(BitOperations.Log2((uint)Size) + 1, 13), BitOperations.Log2((uint)Size) - 5);
        shift = Math.Max(shift, BitOperations.Log2(Window));
        segments = new InflowSegment[((Size - 1) >> shift) + 1];
        var tiles = new ulong[((Size - 1) / RowsPerTile) + 1];
        using var team = new WorkerTeam(Math.Min(threads, segments.Length));
        var counts = new int[team.Count][];
        team.Run(worker => counts[worker] = MarkTiles(rowStart, columnsNear, tiles, team.Share(worker, tiles.Length)));
        int mostEntries = Enumerable.Range(0, segments.Length).Max(segment => counts.Sum(each => each[segment]));
        int taken = -1;
        team.Run(_ =>
        {
            using var builder = new SegmentBuilder(1 << shift, canGroup, mostEntries);
            for (int segment; (segment = Interlocked.Increment(ref taken)) < segments.Length;)
            {
                cancellationToken.ThrowIfCancellationRequested();
                for (int tile = 0; tile < tiles.Length; tile++)
                {
                    if ((tiles[tile] >> segment & 1) != 0)
                    {
                        builder.Collect(
                            rowStart,
                            columnsNear(tile * RowsPerTile),
                            rates,
                            tile * RowsPerTile,
                            Math.Min(Size, (tile + 1) * RowsPerTile),
                            segment << shift
                        );
                    }
                }

                segments[segment] = builder.Finish(segment << shift);
            }
        });
    }

    public int Size { get; }

    /// <summary>
    /// The windows in the order of a breadth-first search. Those that read each other then lie close together, so they
    /// meet in the cache and are mostly given to the same thread.
    /// </summary>
    public int[] WindowOrder => field ??= OrderWindows();

    public InflowSegment SegmentOf(int block) => segments[(block * Width) >> shift];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] OrderWindows()
    {
        var order = new int[((Size - 1) / Window) + 1];
        var isListed = new bool[order.Length];
        for (int next = 0, count = 0, root = 0; next < order.Length; next++)
        {
            if (next == count)
            {
                order[count++] = root = Array.IndexOf(isListed, false, root);
                isListed[root] = true;
            }

            var segment = SegmentOf(order[next] * 64);
            int block = (order[next] * 64) - segment.First;
            foreach (var group in segment.Groups.AsSpan(segment.GroupStart[block]..segment.GroupStart[block + 64]))
            {
                if (!isListed[group.Source / Window])
                {
                    isListed[order[count++] = group.Source / Window] = true;
                }
            }
        }

        return order;
    }

    /// <summary>Marks the segments that each tile of rows leads into, and counts the entries into each segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] MarkTiles(
        int[] rowStart,
        Func<int, ColumnReader> columnsNear,
        ulong[] tiles,
        (int Start, int End) share
    )
    {
        var counts = new int[segments.Length];
        for (int tile = share.Start; tile < share.End; tile++)
        {
            ulong entered = 0;
            int first = tile * RowsPerTile;
            var columns = columnsNear(first);
            for (int row = first, last = Math.Min(Size, first + RowsPerTile), k = rowStart[first]; row < last; row++)
            {
                for (int end = rowStart[row + 1]; k < end; k++)
                {
                    int segment = columns[row, k] >> shift;
                    entered |= 1UL << segment;
                    counts[segment]++;
                }
            }

            tiles[tile] = entered;
        }

        return counts;
    }
}
