using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>A first passage of a chain that reads the time. Each of its moments is an <see cref="OpenQuestion"/>.</summary>
internal abstract class OpenPassage : PassageCore
{
    /// <summary>The work after which the search for a quantile makes sure that there is one.</summary>
    private const double Impatience = 1e8;

    private readonly Lazy<Limit>[] limits;

    protected OpenPassage(bool[] target, bool[]? avoided, SolveContext context)
        : base(target, avoided, context) =>
        limits = [.. Enumerable.Range(0, 3).Select(moment => new Lazy<Limit>(() => Solve(moment)))];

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

            bool canMiss = (MayBeLost && limits[0].Value.CanMiss) || limits[1].Value.CanMiss;
            return canMiss ? double.PositiveInfinity : limits[1].Value.Value;
        }
    }

    public override double MeanIfReached =>
        Probability > 0 ? limits[1].Value.Value / Probability : double.PositiveInfinity;

    public override double Variance =>
        double.IsFinite(Mean) ? limits[2].Value.Value + (Sum.OfProducts(Stopped.Start, Target) * Mean * Mean) : Mean;

    public override double Resolution => 1e-11;

    /// <summary>Finite only if an infinite rate sweeps up the last of the mass.</summary>
    public override double LatestArrival
    {
        get
        {
            if (Stopped.IsDiscrete)
            {
                return base.LatestArrival;
            }

            var question = Question() with { Moment = 0 };
            double LiveMass(ForwardSolver at) => at.Holdings.In(question.IsLive);
            var solver = (ForwardIntegrator)OpenHorizon.Until(question, at => LiveMass(at) <= 1e-100);
            return LiveMass(solver) == 0 && solver.LastInstant is { } time ? time : double.PositiveInfinity;
        }
    }

    /// <summary>Where the mass ends up.</summary>
    protected Limit Fate => limits[0].Value;

    /// <summary>False if the target is known to be within reach of every state.</summary>
    protected abstract bool MayBeLost { get; }

    public override double? TimeToReach(double p)
    {
        if (p >= 1 && !Stopped.IsDiscrete)
        {
            return null;
        }

        var question = Question() with { Moment = 0 };
        var isTarget = question.Target!;
        Func<int, bool> isOther = state => !isTarget(state);
        double LiveMass(ForwardSolver at) => at.Holdings.In(question.IsLive);
        bool HasReached(ForwardSolver at) => p < 0.5 ? at.Holdings.In(isTarget) >= p : at.Holdings.In(isOther) <= 1 - p;
        bool IsHopeless(ForwardSolver at) =>
            LiveMass(at) <= 1e-100 || (at.Effort.Operations > Impatience && Stopped.IsDiscrete && p >= Probability);
        bool IsOutOfReach(ForwardSolver at) => p < 1 && at.Holdings.In(isTarget) + LiveMass(at) < p * (1 - 1e-9);
        var solver = OpenHorizon.Until(question, at => HasReached(at) || IsOutOfReach(at) || IsHopeless(at));
        return HasReached(solver) ? solver.Elapsed : null;
    }

    /// <summary>The question of the mean, for one solver to follow.</summary>
    protected abstract OpenQuestion Question();

    private Limit Solve(int moment) =>
        OpenHorizon.Solve(Question() with { Moment = moment, Centre = moment == 2 ? Mean : 0 });
}
