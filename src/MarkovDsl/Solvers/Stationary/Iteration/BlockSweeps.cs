using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels.Inflows;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>
/// Gauss-Seidel sweeps over blocks of eight states: each state gets its inflow over its exit rate. They run in the
/// direction in which most of the flow goes, on every core, and skip the chunks that have drained.
/// </summary>
internal sealed class BlockSweeps : Relaxation
{
    private const int Width = InflowSegment.Width;
    private const int LeastSweeps = 2;
    private const int MostSweeps = 192;

    /// <summary>A sweep over fewer chunks than this is quicker on one thread.</summary>
    private const int LeastSharedChunks = 512;

    /// <summary>When progress is slow, one sweep of each round keeps this share of the old values, so that no mass cycles for ever.</summary>
    private const double Damping = 0.15;

    /// <summary>In a round of this many sweeps, half a sweep is no loss.</summary>
    private const int ManySweeps = 16;

    private readonly RateMatrix moves;
    private readonly Inflows inflows;
    private readonly Lazy<SweepSchedule> forwards;
    private readonly Lazy<SweepSchedule> backwards;
    private readonly AwakeChunks awake;
    private int sweepsPerRound;
    private int holding;
    private bool isForward;
    private bool isDamped;

    /// <summary>Sweeps with every chunk awake.</summary>
    public BlockSweeps(RateMatrix moves, Inflows inflows, Tiles tiles, PaddedVector vector)
        : base(tiles, vector, ExitsOf(moves, tiles, vector))
    {
        (this.moves, this.inflows) = (moves, inflows);
        var coupling = new TileCoupling(tiles, inflows, Exits);
        forwards = new(() => new(tiles, coupling, isForward: true));
        backwards = new(() => new(tiles, coupling, isForward: false));
        awake = new(moves);
        awake.WakeAll();
    }

    /// <summary>Sweeps of the same chain on a copy of another's vector.</summary>
    public BlockSweeps(BlockSweeps other)
        : base(other.Tiles, new(other.Vector.Values), other.Exits)
    {
        (moves, inflows, forwards, backwards) = (other.moves, other.inflows, other.forwards, other.backwards);
        awake = other.awake.Copy();
    }

    public override bool IsGlobal => false;

    /// <summary>Mass can swing to and fro within a block, which an even number of sweeps never shows. Keeping half ends that.</summary>
    private double FirstDamping =>
        MaySwing || sweepsPerRound >= ManySweeps ? 0.5
        : isDamped ? Damping
        : 0;

    private int WindowsPerTile => (1 << Tiles.Shift) / Inflows.Window;

    public override bool MayHoldMass(int tile) => awake.AnyIn(tile * WindowsPerTile, WindowsPerTile);

    public override bool Restart(bool isSlow)
    {
        var before = (sweepsPerRound, isForward, isDamped);
        int wanted = (int)Math.Min((isSlow ? 3 : 1) * LeastSweeps / awake.Share, MostSweeps);
        if (wanted > 1.5 * sweepsPerRound || wanted < sweepsPerRound / 1.5)
        {
            sweepsPerRound = wanted;
        }

        (isForward, isDamped) = (NetFlow() >= 0, isSlow);
        return before == (sweepsPerRound, isForward, isDamped);
    }

    public override void Round(double floor, ChangeRecord changes, CancellationToken cancellationToken)
    {
        var schedule = isForward ? forwards.Value : backwards.Value;
        double most = Work + (8 * LeastSweeps);
        for (int sweep = 0; sweep < sweepsPerRound && Work < most; sweep++, Sweeps++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Work += awake.Share;
            holding = 0;
            var pass = new Pass(Vector, Vector, Exits.MeanStays, sweep == 0 ? FirstDamping : 0, floor, isForward);
            schedule.Run(tile => Update(tile, pass, changes), isSmall: awake.Count < LeastSharedChunks);
            if (awake.IsStale(holding))
            {
                awake.Reset(Vector);
            }
        }
    }

    /// <summary>The exit rates are summed in the vector, which is not yet in use, so they are never held in full.</summary>
    private static ExitTable ExitsOf(RateMatrix moves, Tiles tiles, PaddedVector scratch)
    {
        tiles.ForEach(tile =>
        {
            var (first, count) = tiles.States(tile);
            moves.SumRows(first, scratch.Values.Slice(first, count));
        });
        return new(scratch.Values);
    }

    /// <summary>The flow to later blocks less that to earlier ones, in a sample of the awake states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double NetFlow()
    {
        var x = Vector.Values;
        double net = 0;
        for (int state = 0, stride = (awake.Count / 64) | 1; state < x.Length; state += stride)
        {
            for (int k = moves.RowStart[state]; x[state] > 0 && k < moves.RowStart[state + 1]; k++)
            {
                int target = moves.ColumnsNear(state)[state, k];
                net += x[state] * moves.Rates[k] * Math.Sign((target / Width) - (state / Width));
            }
        }

        return net;
    }

    /// <summary>Sweeps over a tile, records its change, and counts its chunks that hold mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void Update(int tile, in Pass pass, ChangeRecord changes)
    {
        Span<double> before = stackalloc double[Inflows.Window];
        int firstWindow = tile * WindowsPerTile;
        int windows = Math.Min(WindowsPerTile, awake.Windows - firstWindow);
        int held = 0;
        for (int i = 0; i < windows; i++)
        {
            int window = firstWindow + (pass.IsForward ? i : windows - 1 - i);
            var (first, count) = awake.Blocks(window);
            if (count == 0)
            {
                continue;
            }

            var values = Vector.Blocks(first, count);
            values.CopyTo(before);
            ulong chunks = AwakeChunks.ChunksOf(inflows.SegmentOf(first).Update<Balance>(pass, first, count));
            changes.Add(first, before, values);
            held += BitOperations.PopCount(chunks);
            ulong fresh = awake.Fresh(window, chunks);
            if (fresh != 0)
            {
                awake.Spread(window, fresh);
            }
        }

        if (held > 0)
        {
            Interlocked.Add(ref holding, held);
        }
    }

    /// <summary>The inflow times the mean stay, mixed with a share of the old value.</summary>
    private readonly struct Balance : IUpdate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<double> Apply(
            Vector512<double> inflow,
            Vector512<double> before,
            Vector512<double> own,
            Vector512<double> factor,
            Vector512<double> floor
        ) =>
            Vector512.MultiplyAddEstimate(
                inflow & Vector512.GreaterThanOrEqual(inflow, floor),
                own * (Vector512<double>.One - factor),
                before * factor
            );
    }
}
