using System.Runtime.CompilerServices;
using MarkovDsl.Kernels.Inflows;
using MarkovDsl.Solvers.Stationary.Elimination;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>
/// Multilevel aggregation (Horton and Leutenegger, 1994). Sweeps settle the proportions within small aggregates of
/// states; the chain of the aggregates, solved in the same way, sets the mass of each. Nothing is subtracted.
/// </summary>
/// <param name="finest">The chain.</param>
/// <param name="isMirrored">
/// Values are kept above a floor, which rises with the state's number or, if this is true, falls. An answer that
/// depends on the floor therefore differs between the two.
/// </param>
internal sealed class Aggregation(Level finest, bool isMirrored)
    : Relaxation(new(finest.Size, threads: 1), new(finest.Size), new(finest.Exits))
{
    private const int MostProbingSweeps = 3000;

    private readonly List<Coarsening> levels = [];
    private readonly PaddedVector before = new(finest.Size);
    private int restarts;

    public override bool IsGlobal => true;

    /// <summary>Coarse rates depend on the vector, so the aggregates are formed again as it takes shape.</summary>
    public override bool Restart(bool isSlow)
    {
        bool isDue = int.IsPow2(++restarts);
        if (isDue)
        {
            levels.Clear();
        }

        return !isDue;
    }

    public override void Round(double floor, ChangeRecord changes, CancellationToken cancellationToken)
    {
        Vector.Values.CopyTo(before.Values);
        Cycle(0, finest, Vector.Values, cancellationToken);
        Vector.Normalize();
        Tiles.ForEach(tile =>
        {
            var (first, count) = Tiles.Blocks(tile);
            changes.Add(first, before.Blocks(first, count), Vector.Blocks(first, count));
        });
        (Sweeps, Work) = (Sweeps + 4, Work + 4);
    }

    /// <summary>Puts a unit of flow through each of those states, and sees whether all of it drains to the others.</summary>
    public override bool MayHideMass(CancellationToken cancellationToken)
    {
        bool[] isHidden = Array.ConvertAll(Vector.Values.ToArray(), value => value < 1e-200);
        double[] probe = [.. finest.Exits.Select((exit, state) => isHidden[state] ? 1 / exit : 0)];
        for (int sweep = 0; sweep < MostProbingSweeps; sweep++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double left = 0;
            for (int state = 0; state < probe.Length; state++)
            {
                double flow = isHidden[state] ? probe[state] * finest.Exits[state] : 0;
                (probe[state], left) = flow > 1e-30 ? (probe[state], left + flow) : (0, left);
            }

            if (left < 1e-6)
            {
                return false;
            }

            finest.Sweep(probe, isForward: sweep % 2 == 0);
        }

        return true;
    }

    private void Cycle(int depth, Level level, Span<double> x, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (level.Size <= DenseElimination.Largest)
        {
            DenseElimination.Solve(level.ToMatrix(), 1).ToDoubles().CopyTo(x);
            return;
        }

        level.Sweep(x, isForward: true);
        level.Sweep(x, isForward: false);
        Normalize(x);
        if (levels.Count == depth)
        {
            levels.Add(new(level));
        }

        var next = levels[depth];
        next.Restrict(x);
        for (int visit = next.Coarse.Sources.Length < 0.45 * level.Sources.Length ? 2 : 1; visit > 0; visit--)
        {
            Cycle(depth + 1, next.Coarse, next.Values, cancellationToken);
        }

        next.Prolong(x);
        level.Sweep(x, isForward: true);
        level.Sweep(x, isForward: false);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Normalize(Span<double> x)
    {
        double scale = 1 / System.Numerics.Tensors.TensorPrimitives.Sum<double>(x);
        double floor = isMirrored ? 1e-284 : 1e-292,
            growth = Math.Pow(isMirrored ? 1e-8 : 1e8, 1.0 / x.Length);
        foreach (ref double value in x)
        {
            value = Math.Max(value * scale, floor *= growth);
        }
    }

    /// <summary>The chain of one level's aggregates.</summary>
    private sealed class Coarsening
    {
        private readonly Level fine;
        private readonly int[] aggregateOf,
            entryOf;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Coarsening(Level fine)
        {
            this.fine = fine;
            (aggregateOf, int count) = fine.Aggregate();
            entryOf = new int[fine.Sources.Length];
            var (members, start, latest) = (new Buckets(aggregateOf, count), new int[count + 1], new int[count]);
            Array.Fill(latest, -1);
            List<int> sources = [];
            for (int target = 0; target < count; start[++target] = sources.Count)
            {
                foreach (int state in members[target])
                {
                    for (int k = fine.Start[state]; k < fine.Start[state + 1]; k++)
                    {
                        int source = aggregateOf[fine.Sources[k]];
                        if (source != target && latest[source] < start[target])
                        {
                            latest[source] = sources.Count;
                            sources.Add(source);
                        }

                        entryOf[k] = source == target ? -1 : latest[source];
                    }
                }
            }

            (Coarse, Values) = (
                new(start, [.. sources], new double[sources.Count], new double[count]),
                new double[count]
            );
        }

        public Level Coarse { get; }

        public double[] Values { get; }

        /// <summary>Sums the mass of each aggregate, turns the vector into shares of it, and weighs the rates by those.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Restrict(Span<double> x)
        {
            var (_, sources, rates, exits) = Coarse;
            Array.Clear(Values);
            Array.Clear(rates);
            Array.Clear(exits);
            for (int state = 0; state < x.Length; state++)
            {
                Values[aggregateOf[state]] += x[state];
            }

            for (int state = 0; state < x.Length; state++)
            {
                x[state] /= Values[aggregateOf[state]];
            }

            for (int k = 0; k < entryOf.Length; k++)
            {
                if (entryOf[k] >= 0)
                {
                    rates[entryOf[k]] += x[fine.Sources[k]] * fine.Rates[k];
                }
            }

            for (int k = 0; k < rates.Length; k++)
            {
                exits[sources[k]] += rates[k] = Math.Max(rates[k], 1e-305);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Prolong(Span<double> shares)
        {
            for (int state = 0; state < shares.Length; state++)
            {
                shares[state] *= Values[aggregateOf[state]];
            }
        }
    }
}
