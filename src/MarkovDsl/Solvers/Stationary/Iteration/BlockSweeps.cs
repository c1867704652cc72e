using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>
/// Gauss-Seidel sweeps over blocks of eight states: each state gets its inflow over its exit rate. They run in the
/// direction in which most of the flow goes, and skip the chunks that have drained.
/// </summary>
internal sealed unsafe class BlockSweeps(RateMatrix moves, Inflows inflows, PaddedVector meanStays) : Relaxation(moves.Size)
{
    private const int Chunk = PaddedVector.Chunk, Width = InflowSegment.Width;
    private const int LeastSweeps = 6, MostSweeps = 192;

    private readonly AwakeChunks awake = new(moves);
    private readonly double slowest = TensorPrimitives.Min<double>(moves.ExitRates);
    private int sweepsPerRound;
    private bool isForward;

    public static PaddedVector MeanStays(RateMatrix moves)
    {
        var stays = new PaddedVector(moves.Size);
        TensorPrimitives.Divide(1, moves.ExitRates, stays.Values);
        return stays;
    }

    public override void Restart()
    {
        if (Sweeps == 0)
        {
            awake.WakeAll();
        }

        sweepsPerRound = Math.Min(LeastSweeps * awake.IsAwake.Length / Math.Max(awake.Count, 1), MostSweeps);
        isForward = NetFlow() >= 0;
    }

    public override void Round(double leastFigure, CancellationToken cancellationToken)
    {
        double floor = Math.Max(1e-26 * leastFigure * slowest, 1e-306);
        for (int sweep = 0; sweep < sweepsPerRound; sweep++, Sweeps++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Work += (double)awake.Count / awake.IsAwake.Length;

            // One damped sweep in each round stops mass from going round a cycle for ever.
            if (awake.IsStale(Sweep(floor, sweep == 0 ? 0.3 : 0)))
            {
                awake.Reset(Vector, onlyAwake: true);
            }
        }
    }

    /// <summary>The flow to later blocks less that to earlier ones, in a sample of the awake states.</summary>
    private double NetFlow()
    {
        var x = Vector.Values;
        double net = 0;
        for (int state = 0, stride = (awake.Count / 512) | 1; state < x.Length; state += stride)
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
    private int Sweep(double floor, double damping)
    {
        double* x = Vector.Pointer, stays = meanStays.Pointer;
        var isAwake = awake.IsAwake;
        int direction = isForward ? 1 : -1, firstBlock = isForward ? 0 : (Chunk / Width) - 1, holding = 0;
        for (int chunk = isForward ? 0 : isAwake.Length - 1; (uint)chunk < (uint)isAwake.Length; chunk += direction)
        {
            if (!isAwake[chunk])
            {
                continue;
            }

            var (segment, block) = inflows.At(chunk * Chunk);
            Vector512<double> any = default;
            for (int i = firstBlock; (uint)i < Chunk / Width; i += direction)
            {
                nint state = (chunk * Chunk) + (i * Width);
                var inflow = segment.Into(block + i, x);
                var value = (inflow & Vector512.GreaterThanOrEqual(inflow, Vector512.Create(floor))) * Vector512.Load(stays + state);
                value = damping == 0 ? value : (value * (1 - damping)) + (Vector512.Load(x + state) * damping);
                value.Store(x + state);
                any |= value;
            }

            if (any.AsInt64() != Vector512<long>.Zero)
            {
                holding++;
                if (!awake.HasSpread(chunk))
                {
                    awake.Spread(chunk);
                }
            }
        }

        return holding;
    }
}
