using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>
/// Finishes a question in steps whose tail is too long to step through, such as a fitted survival curve's. From the end
/// of a window on, the chain is followed in continuous time (<see cref="StepsAsRates"/>). If the probabilities change
/// smoothly, that misplaces the mass which is still to arrive by about a step. Either this is too little to matter, or
/// it falls in step with that mass from one window to the next, and is removed by Richardson's extrapolation.
/// </summary>
/// <param name="question">The question.</param>
internal sealed class FarTail(OpenQuestion question)
{
    /// <summary>The work of stepping that comes before the first try.</summary>
    private const double LeastOperations = 2e7;

    private const double LeastSteps = 1 << 12;

    /// <summary>A bound on how many steps the continuous chain's arrivals are off by.</summary>
    private const double Displacement = 4;

    /// <summary>A panel shorter than this share of its time shows a change that is not slow.</summary>
    private const double SlowScale = 1.0 / 32;

    private (double Value, double Bound)? last;
    private (double Value, double Ratio)? lastExtrapolation;

    /// <summary>The answer, if the tail after the solver's present step can be had closely enough.</summary>
    public Limit? Try(ForwardSolver steps, double value)
    {
        if (steps.Effort.Operations < LeastOperations || steps.Elapsed < LeastSteps)
        {
            return null;
        }

        var effort = new Effort(question.Advice, question.Context) { Budget = 4 * steps.Effort.Operations };
        var rates = new StepsAsRates(question.Source, isSmooth: true, question.Accumulates);
        var loose = question.Context.With(question.Context.Options with { Tolerance = question.Context.Tolerance / 2 });
        var rest = (question with { Context = loose }).Integrator(rates, steps.Mass, steps.Time, effort);
        rest.Holdings.Continue(steps.Holdings);
        try
        {
            var tail = new OpenHorizon(question, rest, value).Follow();
            return Judge(tail with { Legs = [steps, rest] }, steps, rest, value);
        }
        catch (MarkovException)
        {
            // The steps themselves will meet a fault, if there is mass to meet it.
            (last, lastExtrapolation) = (null, null);
            return null;
        }
    }

    private Limit? Judge(Limit joined, ForwardSolver steps, ForwardIntegrator rest, double before)
    {
        bool isSlow = rest.EdgeCount == 0 && rest.FinestScale >= SlowScale;
        bool isExact = isSlow && !rest.HasVaried && question is { Moment: < 2, DiscountRate: 0, StateWeight: null };
        if (isExact || double.IsInfinity(joined.Value))
        {
            return joined;
        }

        double allowed = question.Context.Tolerance * joined.Value / 4;
        double whole = joined.Value - before;
        double bound = isSlow ? Math.Min(whole, Displacement * PerStep(steps, rest)) : whole;
        if (bound <= allowed)
        {
            return joined with { Error = joined.Error + (bound > 0 ? bound / joined.Value : 0) };
        }

        var earlier = (last, lastExtrapolation);
        (last, lastExtrapolation) = (isSlow ? (joined.Value, bound) : null, null);
        if (!isSlow || earlier.last is not var (lastValue, lastBound) || bound > 0.75 * lastBound)
        {
            return null;
        }

        double ratio = bound / lastBound;
        double value = joined.Value + ((joined.Value - lastValue) * ratio / (1 - ratio));
        lastExtrapolation = (value, ratio);
        if (earlier.lastExtrapolation is not var (other, otherRatio))
        {
            return null;
        }

        double error = Math.Abs(value - other) + (bound * Math.Abs(ratio - otherRatio));
        return error > allowed
            ? null
            : joined with
            {
                Value = value,
                Error = joined.Error + (error / value),
                Extrapolated = joined.Extrapolated + Math.Abs(1 - (joined.Value / value)),
            };
    }

    /// <summary>How much the answer would change if all that is still to come were a step later.</summary>
    private double PerStep(ForwardSolver steps, ForwardIntegrator rest)
    {
        if (question.Target is null)
        {
            double discount = Math.Exp(-question.Decay * steps.Time);
            return discount * steps.Holdings.In(question.IsLive);
        }

        return question.Moment switch
        {
            0 => rest.Moments[0] / steps.Elapsed,
            1 => rest.Moments[0],
            _ => 2 * (rest.Moments[1] + (question.Centre * rest.Moments[0])),
        };
    }
}
