using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Core.SemiMarkov;
using MarkovDsl.Kernels;
using MarkovDsl.Kernels.Inflows;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Transient.Uniformization;

/// <summary>
/// The step x = x P, vectorised and shared among threads. Values under a floor become 0, which keeps them out of the
/// slow subnormal range and lets chunks without mass be skipped.
/// </summary>
internal sealed class Stepper : IDisposable
{
    /// <summary>Fewer chunks than this are done sooner than a thread is told about them.</summary>
    private const int ChunksPerThread = 256;

    private readonly Inflows inflows;
    private readonly AwakeChunks awake;
    private readonly WorkerTeam team;
    private readonly Share[] shares;
    private readonly Action<int> stepShare;
    private readonly List<int> windows = [];
    private Pass pass;
    private List<(PaddedVector Sum, double Weight)> sums = [];
    private int listed,
        sharing;

    public Stepper(TransientProblem problem, double rate, double floor, Inflows inflows, int threads)
    {
        var moves = problem.Moves;
        double scale = 1 / rate;
        var stay = BlockTable.Of(problem.Stay ?? moves.ExitRates, value =>
            problem.IsDiscrete ? value : Math.Max(0, Math.FusedMultiplyAdd(-value, scale, 1))
        );
        (this.inflows, pass, awake) = (
            inflows,
            new(new(problem.Start), new(moves.Size), stay, scale, floor, IsForward: true),
            new(moves)
        );
        awake.WakeAll();
        team = new(Math.Min(threads, awake.Count / ChunksPerThread));
        awake.Reset(pass.From);
        shares = [.. Enumerable.Range(0, team.Count).Select(_ => new Share())];
        stepShare = StepShare;
        ListAwake();
    }

    public ReadOnlySpan<double> Current => pass.From.Values;

    /// <summary>The number of states that the next step will work on.</summary>
    public long Awake => (long)listed * PaddedVector.Chunk;

    /// <summary>The states that all steps so far have worked on. Each may have lost up to the floor.</summary>
    public double Work { get; private set; }

    /// <summary>Adds the present vector to each sum with its weight, and takes a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(List<(PaddedVector Sum, double Weight)> weighted)
    {
        (sums, sharing) = (weighted, Math.Clamp(listed / ChunksPerThread, 1, team.Count));
        if (sharing == 1)
        {
            StepShare(0);
        }
        else
        {
            team.Run(stepShare);
        }

        // Each step runs back over the last, and so begins with what is still in the cache.
        (pass, Work) = (pass with { From = pass.To, To = pass.From, IsForward = !pass.IsForward }, Work + Awake);
        int holding = 0;
        foreach (var share in shares.AsSpan(0, sharing))
        {
            holding += share.Holding;
            foreach (var (window, chunks) in share.Fresh)
            {
                awake.Spread(window, chunks);
            }

            share.Fresh.Clear();
        }

        if (awake.IsStale(holding))
        {
            foreach (var (first, count) in windows.Select(awake.Blocks))
            {
                pass.To.Blocks(first, count).Clear();
            }

            awake.Reset(pass.From);
            ListAwake();
        }
        else if (awake.Count != listed)
        {
            ListAwake();
        }
    }

    public void Dispose() => team.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void AddMultiple(double* sum, double* values, int blocks, double weight)
    {
        for (nint i = 0; i < blocks * InflowSegment.Width; i += InflowSegment.Width)
        {
            Vector512
                .MultiplyAddEstimate(Vector512.Load(values + i), Vector512.Create(weight), Vector512.Load(sum + i))
                .Store(sum + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListAwake()
    {
        windows.Clear();
        listed = awake.Count;
        foreach (int window in inflows.WindowOrder)
        {
            if (awake.Blocks(window).Count > 0)
            {
                windows.Add(window);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void StepShare(int worker)
    {
        if (worker >= sharing)
        {
            return;
        }

        var own = CollectionsMarshal.AsSpan(windows)[
            (windows.Count * worker / sharing)..(windows.Count * (worker + 1) / sharing)
        ];
        int holding = 0;
        for (int i = 0; i < own.Length; i++)
        {
            int window = own[pass.IsForward ? i : own.Length - 1 - i];
            var (first, count) = awake.Blocks(window);
            ulong chunks = AwakeChunks.ChunksOf(inflows.SegmentOf(first).Update<Move>(pass, first, count));
            foreach (var (sum, weight) in CollectionsMarshal.AsSpan(sums))
            {
                AddMultiple(
                    sum.Pointer + (first * InflowSegment.Width),
                    pass.From.Pointer + (first * InflowSegment.Width),
                    count,
                    weight
                );
            }

            holding += BitOperations.PopCount(chunks);
            if (awake.Fresh(window, chunks) is not 0 and var fresh)
            {
                shares[worker].Fresh.Add((window, fresh));
            }
        }

        shares[worker].Holding = holding;
    }

    private readonly struct Move : IUpdate
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<double> Apply(
            Vector512<double> inflow,
            Vector512<double> before,
            Vector512<double> own,
            Vector512<double> factor,
            Vector512<double> floor
        )
        {
            var after = Vector512.MultiplyAddEstimate(inflow, factor, before * own);
            return after & Vector512.GreaterThanOrEqual(after, floor);
        }
    }

    private sealed class Share
    {
        /// <summary>The chunks that have come to hold mass in this step.</summary>
        public List<(int Window, ulong Chunks)> Fresh { get; } = [];

        public int Holding { get; set; }
    }
}
