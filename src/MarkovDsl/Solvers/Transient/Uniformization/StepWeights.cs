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
        Total = accumulates ? problem.DiscountedSpan(horizon.Time) : 1;
        first = Total == 0 ? 0 : 1 / (Total * (problem.IsDiscrete ? 1 : rate + discount));
    }

    public double Total { get; }

    /// <summary>The expected number of steps up to the horizon.</summary>
    public double Mean { get; }

    /// <summary>About how many steps have any weight to speak of.</summary>
    public double Length =>
        Math.Min(Mean + (ticks is null ? 0 : 8 * Math.Sqrt(Mean)), accumulates ? 40 / decay : double.PositiveInfinity);

    /// <summary>The memory of the Poisson tables, if the steps can get that far.</summary>
    public double Bytes => ticks is null || Mean > 1e8 ? 0 : 16 * ticks.TableLength;

    public double At(long step) =>
        accumulates ? first * Math.Exp(-decay * step) * AtLeast(step + 1) : ticks?.At(step) ?? (step == steps ? 1 : 0);

    /// <summary>A bound on the sum of the weights from a step on.</summary>
    public double From(long step)
    {
        if (!accumulates)
        {
            return AtLeast(step);
        }

        // The weights fall at least geometrically: by the discount, and past the mean by the Poisson tail.
        double terms = 1 + (1 / decay);
        if (ticks is null)
        {
            terms = Math.Min(terms, steps - step);
        }
        else if (step + 2 > Mean)
        {
            terms = Math.Min(terms, 1 / (1 - (Mean / (step + 2))));
        }

        double weight = At(step);
        return weight > 0 ? Math.Min(1, weight * terms) : 0;
    }

    /// <summary>Whether no step before this one has any weight.</summary>
    public bool IsAllAhead(long step) => !accumulates && step <= (ticks?.First ?? steps);

    /// <summary>The logarithm of the sum of w(step + j) (1 - loss)^j, if all the weight is ahead.</summary>
    public double LogSurvival(long step, double loss) =>
        ticks is null ? (steps - step) * NearZero.Log1p(-loss) : (-Mean * loss) - (step * NearZero.Log1p(-loss));

    /// <summary>The chance of at least so many steps up to the horizon.</summary>
    private double AtLeast(long count) => ticks?.AtLeast(count) ?? (count <= steps ? 1 : 0);
}
