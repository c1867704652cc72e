using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>The totals of a listed chain with varying rates.</summary>
internal static class VaryingTotals
{
    /// <summary>In continuous time, up to a horizon.</summary>
    public static Outcome Integrated(VaryingCore chain, double horizon, double discountRate, SolveContext context)
    {
        var source = new RewardedRates(chain.Rates, chain.Labels);
        return OutcomeOf(source, Integrate(source, chain.Start, chain.Origin, horizon, discountRate, context));
    }

    /// <summary>In steps, up to the last that has a weight.</summary>
    public static Outcome Weighted(VaryingCore chain, CycleWeights weights, SolveContext context)
    {
        var source = new RewardedRates(chain.Rates, chain.Labels);
        return OutcomeOf(source, Sum(source, chain.Start, weights, context));
    }

    /// <summary>A solver that has totalled any source in continuous time, up to a horizon.</summary>
    public static ForwardSolver Integrate(
        VaryingSource source,
        double[] start,
        double origin,
        double horizon,
        double discountRate,
        SolveContext context
    )
    {
        var solver = new ForwardIntegrator(source, start, origin, context)
        {
            Accumulates = true,
            DiscountRate = discountRate,
        };
        solver.AdvanceTo(horizon, horizon);
        return solver;
    }

    /// <summary>A solver that has totalled any source over the steps that have a weight.</summary>
    public static ForwardSolver Sum(VaryingSource source, double[] start, CycleWeights weights, SolveContext context)
    {
        var solver = new StepRecursion(source, start, weights.First, context)
        {
            Accumulates = true,
            StateWeight = weights.State,
            MoveWeight = weights.Move,
        };
        solver.AdvanceTo(weights.Last, weights.Last);
        solver.CountLastStep();
        return solver;
    }

    /// <summary>Over all time. If states are marked in <c>stops</c>, as by a passage, nothing is counted in them.</summary>
    public static Outcome Forever(
        VaryingCore chain,
        double discountRate,
        CycleCounting counting,
        SolveContext context,
        bool[]? stops = null
    )
    {
        var source = new RewardedRates(chain.Rates, chain.Labels, stops);
        bool[] isLive = LiveStates(chain, source);
        var question = new OpenQuestion(
            source,
            chain.Start,
            chain.Origin,
            chain.IsDiscrete,
            state => isLive[state],
            context
        )
        {
            DiscountRate = discountRate,
        };
        var (limit, times, laterSteps) = OpenTotals.Of(question, counting);
        var (mass, firstStay) = (limit.Mass, source.StayCounter(0));
        times = stops is null ? times : [.. times.Select((time, state) => stops[state] ? 0 : time)];
        return new(times, source.Totals(times, Counted), limit.Accuracy);

        double Counted(int counter)
        {
            int state = counter - firstStay;
            bool staysOn = state >= 0 && mass[state] > 0 && !isLive[state] && stops?[state] != true;
            return limit.Counted(counter) + (staysOn ? mass[state] * laterSteps : 0);
        }
    }

    /// <summary>The states in which more happens than the passing of time.</summary>
    private static bool[] LiveStates(VaryingCore chain, RewardedRates source)
    {
        var (list, isLive) = (chain.Transitions, new bool[chain.Size]);
        for (int i = 0; i < list.Count; i++)
        {
            bool earns = Array.Exists(list.Rewards, amounts => amounts is not null && amounts[i] != 0);
            isLive[list.From[i]] |= list.From[i] != list.To[i] || list.NameOf(i) is not null || earns;
        }

        for (int state = 0; state < isLive.Length && chain.Labels.TimedRewards.Length > 0; state++)
        {
            isLive[state] = isLive[state] || !OpenTotals.IsAtRest(source, state, chain.Origin, chain.IsDiscrete);
        }

        return isLive;
    }

    private static Outcome OutcomeOf(RewardedRates source, ForwardSolver solver)
    {
        var (times, counters) = (solver.Occupancy, solver.Counters);
        return new(times, source.Totals(times, counter => counters[counter]), solver.Accuracy);
    }
}
