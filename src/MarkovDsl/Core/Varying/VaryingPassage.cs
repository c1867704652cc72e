using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>A first passage of a listed chain with varying rates. Each of its moments is an <see cref="OpenQuestion"/>.</summary>
internal sealed class VaryingPassage : PassageCore
{
    /// <summary>The work after which the search for a quantile makes sure that there is one.</summary>
    private const double Impatience = 1e8;

    private readonly VaryingCore stopped;
    private readonly Lazy<Limit>[] limits;

    public VaryingPassage(VaryingCore chain, bool[] target, bool[]? avoided, SolveContext context)
        : base(target, avoided, context)
    {
        stopped = chain.Keeping((from, _) => !Stops[from]);
        limits =
        [
            .. Enumerable.Range(0, 3).Select(moment => new Lazy<Limit>(() => OpenHorizon.Solve(Question(moment)))),
        ];
    }

    public override ProcessCore Stopped => stopped;

    public override double[] Ends => [.. limits[0].Value.Mass.Zip(Target, (mass, weight) => mass * weight)];

    /// <summary>That of the probability or of the mean, whichever is worse.</summary>
    public override Accuracy Accuracy
    {
        get
        {
            var chance = limits[0].Value.Accuracy;
            bool hasMean = !limits[0].Value.CanMiss || limits[1].IsValueCreated;
            return hasMean && limits[1].Value.Accuracy.Error > chance.Error ? limits[1].Value.Accuracy : chance;
        }
    }

    public override double Probability => limits[0].Value.CanMiss ? Math.Min(1, limits[0].Value.Value) : 1;

    public override double Mean
    {
        get
        {
            // Where the graph has no dead end, one pass tells both whether the mean is finite and what it is.
            bool mayBeLost = Enumerable.Range(0, Target.Length).Any(state => !Live[state] && Target[state] == 0);
            bool canMiss = (mayBeLost && limits[0].Value.CanMiss) || limits[1].Value.CanMiss;
            return canMiss ? double.PositiveInfinity : limits[1].Value.Value;
        }
    }

    public override double MeanIfReached =>
        Probability > 0 ? limits[1].Value.Value / Probability : double.PositiveInfinity;

    public override double Variance =>
        double.IsFinite(Mean) ? limits[2].Value.Value + (Sum.OfProducts(stopped.Start, Target) * Mean * Mean) : Mean;

    public override double Resolution => 1e-11;

    /// <summary>Finite only if an infinite rate sweeps up the last of the mass.</summary>
    public override double LatestArrival
    {
        get
        {
            if (stopped.IsDiscrete)
            {
                return base.LatestArrival;
            }

            var solver = (ForwardIntegrator)OpenHorizon.Until(Question(0), at => LiveMass(at) <= 1e-100);
            return LiveMass(solver) == 0 && solver.LastInstant is { } time ? time : double.PositiveInfinity;
        }
    }

    /// <summary>The states outside the target from which it can still be reached.</summary>
    private bool[] Live =>
        field ??= [
            .. Reachability
                .From(stopped.Transitions.Reversed().Graph(), Target)
                .Select((canArrive, state) => canArrive && Target[state] == 0),
        ];

    public override double? TimeToReach(double p)
    {
        if (p >= 1 && !stopped.IsDiscrete)
        {
            return null;
        }

        Func<int, bool> isTarget = state => Target[state] > 0;
        Func<int, bool> isOther = state => Target[state] == 0;
        bool HasReached(ForwardSolver at) => p < 0.5 ? at.Holdings.In(isTarget) >= p : at.Holdings.In(isOther) <= 1 - p;
        bool IsHopeless(ForwardSolver at) =>
            LiveMass(at) <= 1e-100 || (at.Effort.Operations > Impatience && stopped.IsDiscrete && p >= Probability);
        bool IsOutOfReach(ForwardSolver at) => p < 1 && at.Holdings.In(isTarget) + LiveMass(at) < p * (1 - 1e-9);
        var solver = OpenHorizon.Until(Question(0), at => HasReached(at) || IsOutOfReach(at) || IsHopeless(at));
        return HasReached(solver) ? solver.Elapsed : null;
    }

    public override Outcome Totals()
    {
        var source = new RewardedRates(stopped.Rates, stopped.Labels, Stops);
        var limit = OpenHorizon.Solve(Question(1) with { Source = source, Accumulates = true });
        double[] times = [.. limit.Occupancy.Select((time, state) => Stops[state] ? 0 : time)];
        double left = limit.Mass.Where((_, state) => !Stops[state]).Sum();
        bool isShort = limit.Extrapolated > 1e-9 || left * limit.Legs[^1].Elapsed > 1e-9 * Sum.Of(times);
        if (isShort || !double.IsFinite(limit.Value))
        {
            throw new SolverException(
                "The totals of this passage are not known: the chain can go on without end, and its rates vary. "
                    + "Ask for TotalOver a horizon."
            );
        }

        return new(times, source.Totals(times, limit.Counted), limit.Accuracy);
    }

    private double LiveMass(ForwardSolver solver) => solver.Holdings.In(state => Live[state]);

    private OpenQuestion Question(int moment)
    {
        var (live, target) = (Live, Target);
        return new(stopped.Rates, stopped.Start, stopped.Origin, stopped.IsDiscrete, state => live[state], Context)
        {
            Target = state => target[state] > 0,
            Moment = moment,
            Centre = moment == 2 ? Mean : 0,
        };
    }
}
