using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl;

/// <summary>A first passage, as absorption in the chain that stops at targets and avoided states. Solved on demand.</summary>
internal sealed class PassageCore
{
    private readonly bool[] stops;
    private readonly Lazy<Absorption> fate;
    private readonly Lazy<Occupancy> transit;
    private readonly Lazy<Occupancy> second;
    private readonly Lazy<double[]> ends;

    public PassageCore(ChainCore chain, bool[] target, bool[]? avoided, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        Context = context;
        stops = avoided is null ? target : [.. target.Zip(avoided, (isTarget, isAvoided) => isTarget || isAvoided)];
        Stopped = chain.Keeping((from, _) => !stops[from]);
        Target = Array.ConvertAll(target, isTarget => isTarget ? 1.0 : 0);
        fate = new(() => new(Stopped.Moves, Stopped.Start));
        transit = new(() => Required(Fate.Transit([Stopped.Moves.Apply(Target), .. Stopped.Figures(context)], context)));
        second = new(() => Required(OccupancySolver.Solve(
            Stopped.Moves, Fate.Transient, transit.Value.Values, 0, [Stopped.Moves.Apply(Target)], context)));
        ends = new(() => [.. Fate.Arrivals(transit.Value).Select((mass, state) => mass * Target[state])]);
    }

    public SolveContext Context { get; }

    public ChainCore Stopped { get; }

    /// <summary>1 for each target state, else 0.</summary>
    public double[] Target { get; }

    public Absorption Fate => fate.Value;

    /// <summary>Decided from the graph, so that a probability of 1 - 1e-30 is not taken for certainty.</summary>
    public bool CanMiss => Enumerable.Range(0, Stopped.Size).Any(state => Fate.Recurs(state) && Target[state] == 0);

    public bool CanHit => Enumerable.Range(0, Stopped.Size).Any(state => Fate.Reachable[state] && Target[state] > 0);

    public double[] Ends => ends.Value;

    public Accuracy Accuracy => transit.Value.Accuracy;

    public double Probability => !CanMiss ? 1 : !CanHit ? 0 : Math.Min(1, Sum.Of(Ends));

    public double Mean => CanMiss ? double.PositiveInfinity : Occupancy.Narrow(transit.Value.Total, "The mean time");

    public double Variance =>
        CanMiss ? double.PositiveInfinity : PassageVariance.Of(Fate, Stopped.Stay, transit.Value, second.Value, Context);

    /// <summary>E[T; hit] is start N N r and P(hit) is start N r, where r holds the rates into the target.</summary>
    public double MeanIfReached
    {
        get
        {
            if (!CanMiss || !CanHit)
            {
                return Mean;
            }

            var hitting = Stopped.Moves.Apply(Target);
            var chance = transit.Value.Weigh(hitting) + Sum.OfProducts(Stopped.Start, Target);
            return Occupancy.Narrow(second.Value.Weigh(hitting) / chance, "The mean time");
        }
    }

    public Accumulation Totals() => Accumulation.Until(Stopped, Fate, transit.Value, stops, CycleCounting.Start, Context);

    /// <summary>For each horizon, the chance of being among the given states of the stopped chain.</summary>
    public double[] Chances(Coded<double> states, params Horizon[] horizons) => Array.ConvertAll(
        TransientSolver.Solve(Stopped.Problem(horizons) with { Figures = [states] }, Context),
        solution => Math.Min(1, Sum.OfProducts(solution.Values, states)));

    private Occupancy Required(Occupancy occupancy)
    {
        Context.Require(occupancy.Accuracy);
        return occupancy;
    }
}
