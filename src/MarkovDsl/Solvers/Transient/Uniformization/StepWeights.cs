using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Transient.Uniformization;

/// <summary>The weights w(k), summing to 1, that make the answer at one horizon Total times the sum of w(k) x P^k.</summary>
internal sealed class StepWeights
{
    private readonly Poisson? ticks;
    private readonly bool accumulates;
    private readonly long steps;
    private readonly double decay,
        first;

    public StepWeights(TransientProblem problem, Horizon horizon, double rate)
    {
        (accumulates, steps) = (problem.Accumulate, horizon.Steps);
        double discount = accumulates ? problem.DiscountRate : 0;
        decay = NearZero.Log1p(discount / rate);
        Mean = problem.IsDiscrete ? steps : (rate + discount) * horizon.Time;
        ticks = problem.IsDiscrete ? null : new(Mean);
        Total =
            !accumulates ? 1
            : discount * horizon.Time < 1e-20 ? horizon.Time
            : problem.IsDiscrete ? NearZero.Expm1(-decay * steps) / NearZero.Expm1(-decay)
            : -NearZero.Expm1(-discount * horizon.Time) / discount;
        first = Total == 0 ? 0 : 1 / (Total * (problem.IsDiscrete ? 1 : rate + discount));
    }

    public double Total { get; }

    /// <summary>The expected number of steps up to the horizon.</summary>
    public double Mean { get; }

    /// <summary>About how many steps have any weight to speak of.</summary>
    public double Length =>
        Math.Min(Mean + (ticks is null ? 0 : 8 * Math.Sqrt(Mean)), accumulates ? 40 / decay : double.PositiveInfinity);

    public double At(long step) =>
        accumulates
            ? first * Math.Exp(-decay * step) * (ticks?.AtLeast(step + 1) ?? (step < steps ? 1 : 0))
            : ticks?.At(step) ?? (step == steps ? 1 : 0);

    /// <summary>A bound on the sum of the weights from a step on.</summary>
    public double From(long step) =>
        !accumulates ? ticks?.AtLeast(step) ?? (step <= steps ? 1 : 0)
        : At(step) is > 0 and var weight
            ? Math.Min(
                1,
                weight
                    * Math.Min(
                        1 + (1 / decay),
                        ticks is null ? steps - step
                            : step + 2 > Mean ? 1 / (1 - (Mean / (step + 2)))
                            : double.PositiveInfinity
                    )
            )
        : 0;

    /// <summary>Whether no step before this one has any weight.</summary>
    public bool IsAllAhead(long step) => !accumulates && step <= (ticks?.First ?? steps);

    /// <summary>The logarithm of the sum of w(step + j) (1 - loss)^j, if all the weight is ahead.</summary>
    public double LogSurvival(long step, double loss) =>
        ticks is null ? (steps - step) * NearZero.Log1p(-loss) : (-Mean * loss) - (step * NearZero.Log1p(-loss));
}
