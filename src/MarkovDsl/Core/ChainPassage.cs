using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.LongRun;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Transient.Dispatch;
using MarkovDsl.Solvers.Transient.Squaring;

namespace MarkovDsl.Core;

/// <summary>A first passage of a constant-rate chain.</summary>
internal sealed class ChainPassage : PassageCore
{
    /// <summary>Below this reliability, the flow into down states may have lost digits to underflow.</summary>
    private const double SafeSurvival = 1e-150;

    private readonly ChainCore chain;
    private readonly Lazy<Absorption> fate;
    private readonly Lazy<Occupancy> transit;
    private readonly Lazy<Occupancy> second;
    private readonly Lazy<double[]> ends;

    public ChainPassage(ChainCore chain, bool[] target, bool[]? avoided, SolveContext context)
        : base(target, avoided, context)
    {
        this.chain = chain;
        fate = new(() => new(Stopped.Rates, Stopped.Start));
        transit = new(() => Required(Fate.Transit([Hitting, .. Stopped.Functionals(context)], context)));
        second = new(() =>
            Required(OccupancySolver.Solve(Stopped.Rates, Fate.Transient, Transit.Values, 0, [Hitting], context))
        );
        ends = new(() => [.. Fate.Arrivals(Transit).Select((mass, state) => mass * Target[state])]);
    }

    public override ChainCore Stopped => field ??= chain.StoppingIn(Stops);

    public Absorption Fate => fate.Value;

    /// <summary>The time in each state before the chain stops or enters a closed class.</summary>
    public Occupancy Transit => transit.Value;

    /// <summary>Each state's rate into the target.</summary>
    public double[] Hitting => field ??= Stopped.Rates.Apply(Target);

    /// <summary>Decided from the graph, so that a probability of 1 - 1e-30 is not taken for certainty.</summary>
    public override bool CanMiss =>
        Enumerable.Range(0, Target.Length).Any(state => Fate.Recurs(state) && Target[state] == 0);

    public bool CanHit => Enumerable.Range(0, Target.Length).Any(state => Fate.Reachable[state] && Target[state] > 0);

    public override double[] Ends => ends.Value;

    public override Accuracy Accuracy => Transit.Accuracy;

    public override double Probability
    {
        get
        {
            if (!CanMiss)
            {
                return 1;
            }

            return CanHit ? Math.Min(1, Sum.Of(Ends)) : 0;
        }
    }

    public override double Mean => CanMiss ? double.PositiveInfinity : Occupancy.Narrow(Transit.Total, "The mean time");

    public override double Variance =>
        CanMiss ? double.PositiveInfinity : PassageVariance.Of(Fate, Stopped.Stay, Transit, second.Value, Context);

    /// <summary>E[T; hit] is start N N r and P(hit) is start N r, where r holds the rates into the target.</summary>
    public override double MeanIfReached =>
        !CanMiss || !CanHit
            ? Mean
            : Occupancy.Narrow(
                second.Value.Weigh(Hitting) / (Transit.Weigh(Hitting) + Sum.OfProducts(Stopped.Start, Target)),
                "The mean time"
            );

    public EveryStart EveryStart => field ??= new(Stopped.Rates, Target, Context);

    public override double[] ProbabilityFrom => field ??= EveryStart.Probabilities();

    public override double[] MeanFrom => field ??= EveryStart.Means();

    public override double Resolution => Target.Length <= SolveContext.SmallChain ? 1e-15 : Context.Tolerance / 10;

    public override bool IsCostly => Target.Length > SolveContext.SmallChain;

    /// <summary>The longest way to the target, which is finite only in steps and with no cycle on the way.</summary>
    public override double LatestArrival
    {
        get
        {
            var components = Stopped.Rates.Components;
            var latest = new double[components.Count];
            double longest = 0;
            for (int component = 0; component < components.Count; component++)
            {
                int[] members = [.. components.Members(component)];
                double onward = members
                    .SelectMany(state => Stopped.Rates.Targets(state).ToArray())
                    .Where(target => components.Of(target) != component)
                    .Select(target => latest[components.Of(target)] + 1)
                    .DefaultIfEmpty(double.NegativeInfinity)
                    .Max();
                bool lingers = members.Length > 1 || Stopped.Stay is null || Stopped.Stay[members[0]] > 0;
                latest[component] =
                    Target[members[0]] > 0 ? 0
                    : lingers && onward > 0 ? double.PositiveInfinity
                    : onward;
                longest = members.Any(state => Stopped.Start[state] > 0)
                    ? Math.Max(longest, latest[component])
                    : longest;
            }

            return longest;
        }
    }

    public override Outcome Totals() => Accumulation.Until(Stopped, Fate, Transit, Stops, CycleCounting.Start, Context);

    public override double[] Chances(PaletteVector<double> states, params Horizon[] ascending) =>
        Array.ConvertAll(
            TransientSolver.Solve(Stopped.Problem(ascending) with { Functionals = [states] }, Context),
            solution => Math.Min(1, Sum.OfProducts(solution.Values, states))
        );

    public override double FailureRate(Horizon horizon)
    {
        var (up, failing) = (Others, Stopped.FailureRates);
        var problem = Stopped.Problem(horizon) with { Functionals = [up, failing] };
        var values = TransientSolver.Solve(problem, Context)[0].Values;
        double survival = Sum.OfProducts(values, up);
        if (survival < SafeSurvival && horizon.Time > 0 && Target.Length <= SolveContext.SmallChain)
        {
            double[] alive = [.. Fate.Reachable.Select((reached, state) => reached ? up[state] : 0)];
            values = Survivors.At(problem, alive, Context) ?? values;
            survival = Sum.OfProducts(values, up);
        }

        return survival >= Rounding.Negligible
            ? Sum.OfProducts(values, failing) / survival
            : throw NoSurvivors(horizon);
    }

    private Occupancy Required(Occupancy occupancy)
    {
        Context.Require(occupancy.Accuracy);
        return occupancy;
    }
}
