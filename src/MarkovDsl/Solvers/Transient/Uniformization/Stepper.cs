using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>
/// The step x = x P, vectorised and shared among threads. Values under a floor become 0, which keeps them out of the
/// slow subnormal range and lets chunks without mass be skipped.
/// </summary>
internal sealed unsafe class Stepper : IDisposable
{
    private const int Chunk = PaddedVector.Chunk, Width = InflowSegment.Width;

    /// <summary>Fewer chunks than this are done sooner than a thread is told about them.</summary>
    private const int ChunksPerThread = 256;

    private readonly Inflows inflows;
    private readonly PaddedVector stay;
    private readonly double scale, floor;
    private readonly AwakeChunks awake;
    private readonly WorkerTeam team;
    private readonly Share[] shares;
    private readonly Action<int> stepShare;
    private readonly int[] chunks;
    private PaddedVector current, next;
    private List<(PaddedVector Sum, double Weight)> sums = [];
    private int count, sharing;

    public Stepper(TransientProblem problem, double rate, double floor, Inflows inflows, int threads)
    {
        var moves = problem.Moves;
        (this.inflows, this.floor, scale) = (inflows, floor, 1 / rate);
        (current, next, stay) = (new(problem.Start), new(moves.Size), new(problem.Stay ?? moves.ExitRates));
        if (!problem.IsDiscrete)
        {
            foreach (ref double chance in stay.Values)
            {
                chance = Math.Max(0, Math.FusedMultiplyAdd(-chance, scale, 1));
            }
        }

        awake = new(moves);
        awake.Reset(current, onlyAwake: false);
        chunks = new int[awake.IsAwake.Length];
        team = new(Math.Min(threads, chunks.Length / ChunksPerThread));
        shares = [.. Enumerable.Range(0, team.Count).Select(_ => new Share())];
        stepShare = StepShare;
        ListAwake();
    }

    public ReadOnlySpan<double> Current => current.Values;

    /// <summary>The number of states that the next step will work on.</summary>
    public long Awake => (long)count * Chunk;

    /// <summary>The states that all steps so far have worked on. Each may have lost up to the floor.</summary>
    public double Work { get; private set; }

    /// <summary>Adds the present vector to each sum with its weight, and takes a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(List<(PaddedVector Sum, double Weight)> weighted)
    {
        (sums, sharing) = (weighted, Math.Clamp(count / ChunksPerThread, 1, team.Count));
        if (sharing == 1)
        {
            StepShare(0);
        }
        else
        {
            team.Run(stepShare);
        }

        (current, next, Work) = (next, current, Work + Awake);
        int holding = 0;
        foreach (var share in shares.AsSpan(0, sharing))
        {
            holding += share.Holding;
            share.Fresh.ForEach(awake.Spread);
            share.Fresh.Clear();
        }

        if (awake.IsStale(holding))
        {
            awake.Reset(current, onlyAwake: true);
            foreach (int chunk in chunks.AsSpan(0, count))
            {
                next[chunk].Clear();
            }

            ListAwake();
        }
        else if (awake.Count != count)
        {
            ListAwake();
        }
    }

    public void Dispose() => team.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListAwake()
    {
        var flags = System.Runtime.InteropServices.MemoryMarshal.AsBytes(awake.IsAwake.AsSpan());
        count = 0;
        for (int chunk = 0; count < awake.Count; chunk++)
        {
            chunk += flags[chunk] != 0 ? 0 : flags[chunk..].IndexOfAnyExcept((byte)0);
            chunks[count++] = chunk;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepShare(int worker)
    {
        if (worker >= sharing)
        {
            return;
        }

        double* x = current.Pointer, y = next.Pointer, staying = stay.Pointer;
        var own = chunks.AsSpan((int)((long)count * worker / sharing)..(int)((long)count * (worker + 1) / sharing));
        var weighted = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(sums);
        int holding = 0;
        foreach (int chunk in own)
        {
            var (segment, block) = inflows.At(chunk * Chunk);
            Vector512<double> any = default;
            for (nint state = chunk * Chunk, end = state + Chunk; state < end; state += Width, block++)
            {
                var before = Vector512.Load(x + state);
                var after = Vector512.MultiplyAddEstimate(segment.Into(block, x), Vector512.Create(scale), before * Vector512.Load(staying + state));
                after &= Vector512.GreaterThanOrEqual(after, Vector512.Create(floor));
                after.Store(y + state);
                any |= after;
                foreach (var (sum, weight) in weighted)
                {
                    Vector512.MultiplyAddEstimate(before, Vector512.Create(weight), Vector512.Load(sum.Pointer + state)).Store(sum.Pointer + state);
                }
            }

            if (any.AsInt64() != Vector512<long>.Zero)
            {
                holding++;
                if (!awake.HasSpread(chunk))
                {
                    shares[worker].Fresh.Add(chunk);
                }
            }
        }

        shares[worker].Holding = holding;
    }

    private sealed class Share
    {
        /// <summary>The chunks that have come to hold mass in this step.</summary>
        public List<int> Fresh { get; } = [];

        public int Holding { get; set; }
    }
}
