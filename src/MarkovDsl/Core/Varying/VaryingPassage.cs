using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>
/// A first passage of a time-varying chain. The chain is followed over ever longer windows until the mass that may
/// still arrive no longer matters. If some is left at 1e100 times the first window, the last windows show whether its
/// tail sums to a limit.
/// </summary>
internal sealed class VaryingPassage : PassageCore
{
    private readonly VaryingCore stopped;
    private readonly Lazy<Limit>[] limits;

    public VaryingPassage(VaryingCore chain, bool[] target, bool[]? avoided, SolveContext context)
        : base(target, avoided, context)
    {
        stopped = chain.Keeping((from, _) => !Stops[from]);
        limits = [.. Enumerable.Range(0, 3).Select(moment => new Lazy<Limit>(() => Follow(moment)))];
    }

    public override ProcessCore Stopped => stopped;

    public override double[] Ends => [.. limits[0].Value.March.Mass.Zip(Target, (mass, weight) => mass * weight)];

    /// <summary>Errors in a distribution fade as it moves on, but a mean keeps the rounding of every step.</summary>
    public override Accuracy Accuracy =>
        limits[0].Value.March.Accuracy is var reached && stopped.IsDiscrete
            ? reached
            : reached.Then(new(reached.Method, 1000 * Rounding.Unit * reached.Iterations, isProven: false, 0));

    public override double Probability => limits[0].Value.CanMiss ? Math.Min(1, Sum.Of(Ends)) : 1;

    public override double Mean => limits[0].Value.CanMiss ? double.PositiveInfinity : limits[1].Value.Value;

    public override double MeanIfReached =>
        Probability > 0 ? limits[1].Value.Value / Probability : double.PositiveInfinity;

    public override double Variance =>
        Mean is var mean && double.IsFinite(mean)
            ? limits[2].Value.Value + (Sum.OfProducts(stopped.Start, Target) * mean * mean)
            : mean;

    public override double Resolution => 1e-11;

    public override double LatestArrival => stopped.IsDiscrete ? base.LatestArrival : double.PositiveInfinity;

    /// <summary>1 for each state outside the target from which it can still be reached, else 0.</summary>
    private double[] Live =>
        field ??= [
            .. Reachability
                .From(stopped.Transitions.Reversed().Graph(), Target)
                .Select((canArrive, state) => canArrive ? 1 - Target[state] : 0),
        ];

    public override double? TimeToReach(double p)
    {
        var (march, others) = (stopped.Begin(Context), Others);
        var pursuit = Pursue(march);
        bool HasReached() =>
            p < 0.5 ? Sum.OfProducts(march.Mass, Target) >= p : Sum.OfProducts(march.Mass, others) <= 1 - p;
        for (bool isOver = false; !isOver && pursuit.HasWindowsLeft; )
        {
            isOver = pursuit.Advance(_ => HasReached() ? 0 : Sum.OfProducts(march.Mass, Live));
        }

        return HasReached() ? march.Time - march.Origin : null;
    }

    public override Outcome Totals()
    {
        var (march, mean, _) = limits[1].Value;
        var (times, mass) = (march.Occupancy, march.Mass);
        double left = mass.Where((_, state) => !Stops[state]).Sum();
        if (
            !double.IsFinite(mean)
            || left * (march.Time - march.Origin) > 1e-9 * times.Where((_, state) => !Stops[state]).Sum()
        )
        {
            throw new SolverException(
                "The totals of this passage are not known: the chain can go on without end, and its rates vary. "
                    + "Ask for TotalOver a horizon."
            );
        }

        return stopped.Outcome([.. times.Select((time, state) => Stops[state] ? 0 : time)], () => march.Fired, march);
    }

    private Pursuit Pursue(March march) =>
        new(
            stopped,
            march,
            "Ask for Within(t) or Reliability(t) up to a horizon, or freeze the rates with FrozenAt.",
            Context
        );

    /// <summary>Follows the chain until E[T^moment; hit] is known; the second moment is about the mean.</summary>
    private Limit Follow(int moment)
    {
        var march = stopped.Begin(Context, target: Target, centre: moment == 2 ? Mean : 0);
        var (live, pursuit) = (Live, Pursue(march));
        double value = 0,
            gain = 0,
            ratio = 0,
            earlierRatio = 0;
        while (pursuit.HasWindowsLeft)
        {
            if (
                pursuit.Advance(window =>
                    Sum.OfProducts(march.Mass, live) is > 0 and var mass
                        ? mass * Math.Pow(window + march.Centre, moment) / Value()
                        : 0
                )
            )
            {
                VaryingCore.Require(march.Accuracy, Context);
                bool isLost = march.Mass.Where((_, state) => live[state] + Target[state] == 0).Any(mass => mass > 0);
                return new(
                    march,
                    Value(),
                    isLost || (moment == 0 && FadingRates.Strand(stopped, march, live, Context))
                );
            }

            (earlierRatio, ratio) = (ratio, gain > 0 ? (Value() - value) / gain : 0);
            (gain, value) = (Value() - value, Value());
        }

        VaryingCore.Require(march.Accuracy, Context);
        double tail = gain * ratio / (1 - ratio);
        return gain <= Pursuit.Negligible * value && ratio < 0.99 ? new(march, value, CanMiss: true)
            : moment > 0 && ratio >= 1 - 1e-7 ? new(march, double.PositiveInfinity, CanMiss: false)
            : moment > 0 && tail * Math.Abs(ratio - earlierRatio) < 1e-9 * (1 - ratio) * (value + tail)
                ? new(march, value + tail, CanMiss: false)
            : throw pursuit.Endless();

        double Value() =>
            moment == 0 ? Sum.OfProducts(march.Mass, Target)
            : moment == 1 ? march.Moments.First
            : march.Moments.Second;
    }

    private sealed record Limit(March March, double Value, bool CanMiss);
}
