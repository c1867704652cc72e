using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels.Inflows;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>
/// Gauss-Seidel sweeps over blocks of eight states: each state gets its inflow over its exit rate. They run in the
/// direction in which most of the flow goes, and skip the chunks that have drained.
/// </summary>
internal sealed class BlockSweeps(RateMatrix moves, Inflows inflows, (PaddedVector Table, int[] Places) meanStays)
    : Relaxation(moves.ExitRates)
{
    private const int Width = InflowSegment.Width;
    private const int LeastSweeps = 5,
        MostSweeps = 192;

    private readonly AwakeChunks awake = new(moves);
    private int sweepsPerRound;
    private bool isForward;

    public override bool IsGlobal => false;

    /// <summary>Prepares what both lanes share.</summary>
    public static Func<int, Relaxation> For(RateMatrix moves, SolveContext context)
    {
        var (inflows, meanStays) = (moves.Inflows(context), BlockTable.Of(moves.ExitRates, exit => 1 / exit));
        return _ => new BlockSweeps(moves, inflows, meanStays);
    }

    public override void Restart(bool isSlow)
    {
        if (Sweeps == 0)
        {
            awake.WakeAll();
        }

        sweepsPerRound = (int)Math.Min((isSlow ? 3 : 1) * LeastSweeps / awake.Share, MostSweeps);
        isForward = NetFlow() >= 0;
    }

    public override void Round(double floor, CancellationToken cancellationToken)
    {
        double most = Work + (5 * LeastSweeps);
        for (int sweep = 0; sweep < sweepsPerRound && Work < most; sweep++, Sweeps++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Work += awake.Share;

            // One damped sweep in each round stops mass from going round a cycle for ever.
            if (awake.IsStale(Sweep(new(Vector, Vector, meanStays, sweep == 0 ? 0.15 : 0, floor, isForward))))
            {
                awake.Reset(Vector);
            }
        }
    }

    /// <summary>The flow to later blocks less that to earlier ones, in a sample of the awake states.</summary>
    private double NetFlow()
    {
        var x = Vector.Values;
        double net = 0;
        for (int state = 0, stride = (awake.Count / 64) | 1; state < x.Length; state += stride)
        {
            for (int k = moves.RowStart[state]; x[state] > 0 && k < moves.RowStart[state + 1]; k++)
            {
                net += x[state] * moves.Rates[k] * Math.Sign((moves.Columns[k] / Width) - (state / Width));
            }
        }

        return net;
    }

    /// <summary>Sweeps once, and counts the chunks that hold mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sweep(in Pass pass)
    {
        int holding = 0;
        for (int i = 0; i < awake.Windows; i++)
        {
            int window = pass.IsForward ? i : awake.Windows - 1 - i;
            if (awake.Blocks(window) is (var first, > 0 and var count))
            {
                ulong chunks = AwakeChunks.ChunksOf(inflows.SegmentOf(first).Update<Balance>(pass, first, count));
                holding += BitOperations.PopCount(chunks);
                if (awake.Fresh(window, chunks) is not 0 and var fresh)
                {
                    awake.Spread(window, fresh);
                }
            }
        }

        return holding;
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
