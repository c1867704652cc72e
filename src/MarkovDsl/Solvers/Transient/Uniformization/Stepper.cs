using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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
    private readonly Share[] shares;
    private readonly Action<int> stepShare;
    private readonly List<int> windows = [];
    private Pass pass;
    private List<(double[] Sum, double Weight)> sums = [];
    private int listed,
        sharing;

    public Stepper(TransientProblem problem, double rate, double floor, Inflows inflows, int threads)
    {
        var moves = problem.Rates;
        double scale = 1 / rate;
        var stay = BlockTable.Of(problem.Stay ?? moves.ExitRates, value =>
            problem.IsDiscrete ? value : Math.Max(0, Math.FusedMultiplyAdd(-value, scale, 1))
        );
        this.inflows = inflows;
        pass = new(new(problem.Start), new(moves.Size), stay, scale, floor, IsForward: true);
        awake = new(moves);
        awake.WakeAll();
        Team = new(Math.Min(threads, awake.Count / ChunksPerThread));
        awake.Reset(pass.From);
        shares = [.. Enumerable.Range(0, Team.Count).Select(_ => new Share())];
        stepShare = StepShare;
        ListAwake();
    }

    public ReadOnlySpan<double> Current => pass.From.Values;

    /// <summary>The number of states that the next step will work on.</summary>
    public long Awake => (long)listed * PaddedVector.Chunk;

    /// <summary>The states that all steps so far have worked on.</summary>
    public double Work { get; private set; }

    /// <summary>A bound on the mass that has been dropped: up to the floor for each state that was worked on.</summary>
    public double Lost { get; private set; }

    public double Floor
    {
        get => pass.Floor;
        set => pass = pass with { Floor = value };
    }

    /// <summary>The windows outside which there is no mass.</summary>
    public ReadOnlySpan<int> AwakeWindows => CollectionsMarshal.AsSpan(windows);

    /// <summary>The threads, which are idle between steps.</summary>
    public WorkerTeam Team { get; }

    /// <summary>Adds the present vector to each sum with its weight, and takes a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(List<(double[] Sum, double Weight)> weighted)
    {
        (sums, sharing) = (weighted, Math.Clamp(listed / ChunksPerThread, 1, Team.Count));
        if (sharing == 1)
        {
            StepShare(0);
        }
        else
        {
            Team.Run(stepShare);
        }

        // Each step runs back over the last, and so begins with what is still in the cache.
        pass = pass with { From = pass.To, To = pass.From, IsForward = !pass.IsForward };
        Work += Awake;
        Lost += Awake * Floor;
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

    public void Dispose() => Team.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static unsafe void AddMultiple(Span<double> sum, double* values, double weight)
    {
        fixed (double* into = sum)
        {
            int i = 0;
            for (; i + InflowSegment.Width <= sum.Length; i += InflowSegment.Width)
            {
                Vector512
                    .MultiplyAddEstimate(Vector512.Load(values + i), Vector512.Create(weight), Vector512.Load(into + i))
                    .Store(into + i);
            }

            for (; i < sum.Length; i++)
            {
                into[i] += values[i] * weight;
            }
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
                int start = first * InflowSegment.Width;
                int length = Math.Min(count * InflowSegment.Width, sum.Length - start);
                AddMultiple(sum.AsSpan(start, length), pass.From.Pointer + start, weight);
            }

            holding += BitOperations.PopCount(chunks);
            ulong fresh = awake.Fresh(window, chunks);
            if (fresh != 0)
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
