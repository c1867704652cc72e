using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl;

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

    public override Accuracy Accuracy => limits[0].Value.March.Accuracy;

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

    /// <summary>Follows the chain until E[T^moment; hit] is known; the second moment is about the mean.</summary>
    private Limit Follow(int moment)
    {
        var march = stopped.Begin(Context, target: Target, centre: moment == 2 ? Mean : 0);
        var canArrive = Reachability.From(stopped.Transitions.Reversed().Graph(), Target);
        double[] live = [.. canArrive.Select((can, state) => can && Target[state] == 0 ? 1.0 : 0)];
        var pursuit = new Pursuit(
            stopped,
            march,
            "Ask for Within(t) or Reliability(t) up to a horizon, or freeze the rates with FrozenAt.",
            Context
        );
        double value = 0,
            gain = 0,
            ratio = 0,
            earlierRatio = 0;
        while (pursuit.HasWindowsLeft)
        {
            if (
                pursuit.Advance(window =>
                    Sum.OfProducts(march.Mass, live) is > 0 and var mass ? mass * Math.Pow(window, moment) / Value() : 0
                )
            )
            {
                VaryingCore.Require(march.Accuracy, Context);
                bool isLost = march.Mass.Where((_, state) => !canArrive[state]).Any(mass => mass > 0);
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
