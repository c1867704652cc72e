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
    private const double Negligible = 1e-12;
    private const int MostWindows = 333;
    private const double MostSeconds = 20;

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
        Mean is var mean && double.IsFinite(mean) ? Math.Max(0, limits[2].Value.Value - (mean * mean)) : mean;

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

    /// <summary>Follows the chain until E[T^moment; hit] is known.</summary>
    private Limit Follow(int moment)
    {
        var march = stopped.Begin(Context, target: Target);
        var canArrive = Reachability.From(Reversed(), Target);
        var clock = new WorkClock("Following the rates to the end", "", Context);
        double window = stopped.IsDiscrete ? 1 : FirstWindow(),
            before = 0,
            value = 0,
            gain = 0,
            ratio = 0,
            earlierRatio = 0;
        for (int round = 0; round < MostWindows; round++, window *= 2)
        {
            // Tables of probabilities end where everyone has died, so no step is read beyond that.
            double end = march.Origin + window;
            while (march.Time < end && Live(march) > 0)
            {
                march.AdvanceTo(
                    stopped.IsDiscrete && window < 4096 ? march.Time + 1 : Math.Min(end, march.Time + (window / 8)),
                    8 * window,
                    Tick
                );
            }

            value =
                moment == 0 ? Sum.OfProducts(march.Mass, Target)
                : moment == 1 ? march.Moments.First
                : march.Moments.Second;
            if (Live(march) * Math.Pow(window, moment) <= Negligible * value)
            {
                VaryingCore.Require(march.Accuracy, Context);
                return new(march, value, march.Mass.Where((_, state) => !canArrive[state]).Any(mass => mass > 0));
            }

            (earlierRatio, ratio) = (ratio, gain > 0 ? (value - before) / gain : 0);
            (gain, before) = (value - before, value);
        }

        VaryingCore.Require(march.Accuracy, Context);
        return gain <= Negligible * value && ratio < 0.99 ? new(march, value, CanMiss: true)
            : moment > 0 && ratio >= 1 - 1e-7 ? new(march, double.PositiveInfinity, CanMiss: false)
            : moment > 0 && Math.Abs(ratio - earlierRatio) < 1e-9 * (1 - ratio)
                ? new(march, value + (gain * ratio / (1 - ratio)), CanMiss: false)
            : throw Endless(march);

        double Live(March at) => at.Mass.Where((_, state) => canArrive[state] && Target[state] == 0).Sum();

        void Tick()
        {
            clock.Tick(march.Steps, null);
            if (clock.Seconds > MostSeconds)
            {
                throw Endless(march);
            }
        }
    }

    private static SolverException Endless(March march) =>
        new(
            $"The passage had not ended by {TextTable.Number(march.Time)}, and what the rates do later is not known. "
                + "Ask for Within(t) or Reliability(t) up to a horizon, or freeze the rates with FrozenAt."
        );

    private RateMatrix Reversed() =>
        new TransitionList(
            stopped.Size,
            stopped.Transitions.To,
            stopped.Transitions.From,
            stopped.Transitions.Flows,
            []
        ).Graph();

    /// <summary>A time in which little happens, so that no rate is read far beyond where it matters.</summary>
    private double FirstWindow()
    {
        var matrix = stopped.Matrix;
        double window = Math.Max(1e-6, 1e-3 * stopped.Origin);
        while (
            window > Math.Max(1e-30, 1e-9 * stopped.Origin)
            && Enumerable.Range(0, matrix.Count).Any(i => matrix.Probe(i, stopped.Origin + window) * window > 1)
        )
        {
            window /= 16;
        }

        return window;
    }

    private sealed record Limit(March March, double Value, bool CanMiss);
}
