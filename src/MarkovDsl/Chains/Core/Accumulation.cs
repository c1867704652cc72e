using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl;

/// <summary>The time in, or visits to, each state over a span, and the measures that follow from it.</summary>
internal sealed record Accumulation(double[] Values, ChainMeasures Measures, Accuracy Accuracy)
{
    /// <summary>The totals up to a finite horizon.</summary>
    public static Accumulation Over(
        ChainCore core, Horizon horizon, double discountRate, CycleCounting counting, SolveContext context)
    {
        var problem = core.Problem(horizon) with
        {
            Accumulate = true,
            DiscountRate = Arguments.DiscountRate(discountRate),
            Figures = Figures(core, Arguments.Counting(counting), context),
        };
        return Count(core, TransientSolver.Solve(problem, context)[0], discountRate, counting);
    }

    /// <summary>The totals over all time.</summary>
    public static Accumulation Forever(ChainCore core, double discountRate, CycleCounting counting, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        var figures = Figures(core, Arguments.Counting(counting), context);
        var fate = new Absorption(core.Moves, core.Start);
        if (Arguments.DiscountRate(discountRate) == 0)
        {
            return Until(core, fate, fate.Transit(figures, context), stops: null, counting, context);
        }

        // In steps, x = start + x P / (1 + r) is the continuous equation with the source (1 + r) start.
        var source = Occupancy.Widen([.. core.Start.Select(mass => core.IsDiscrete ? mass * (1 + discountRate) : mass)]);
        var occupancy = OccupancySolver.Solve(core.Moves, fate.Reachable, source, discountRate, figures, context);
        return Count(core, Narrow(occupancy, context), discountRate, counting);
    }

    /// <summary>The undiscounted totals before any of the absorbing <paramref name="stops"/> is entered.</summary>
    public static Accumulation Until(
        ChainCore core, Absorption fate, Occupancy transit, bool[]? stops, CycleCounting counting, SolveContext context)
    {
        var (moved, accuracy) = Narrow(transit, context);
        var values = Counted(core, moved, 0, counting);
        for (int state = 0; state < core.Size; state++)
        {
            if (fate.Recurs(state) && stops?[state] != true)
            {
                values[state] = moved[state] = double.PositiveInfinity;
            }
        }

        var growth = new Lazy<Solution>(() => LongRunSolver.Solve(core.Moves, core.Start, core.Figures(context), context));
        return new(values, new(core, values, moved, growth), accuracy);
    }

    private static Accumulation Count(ChainCore core, Solution fromStart, double discountRate, CycleCounting counting)
    {
        var values = Counted(core, fromStart.Values, discountRate, counting);
        return new(values, new(core, values, fromStart.Values), fromStart.Accuracy);
    }

    /// <summary>Steps 1 to t are steps 0 to t - 1 moved on by one, which needs no subtraction.</summary>
    private static double[] Counted(ChainCore core, double[] fromStart, double discountRate, CycleCounting counting)
    {
        if (counting == CycleCounting.Start)
        {
            return fromStart;
        }

        var atEnd = core.Step(fromStart, 1 / (1 + discountRate));
        return counting == CycleCounting.End ? atEnd : [.. fromStart.Zip(atEnd, (first, last) => (first + last) / 2)];
    }

    /// <summary>The chain's figures and, if ends of cycles count, the same figures one step ahead.</summary>
    private static IReadOnlyList<Coded<double>> Figures(ChainCore core, CycleCounting counting, SolveContext context)
    {
        var figures = core.Figures(context);
        return counting == CycleCounting.Start
            ? figures
            : [.. figures, .. figures.Select(figure => (Coded<double>)core.Moves.Apply(figure)
                .Select((ahead, state) => ahead + (core.Stay![state] * figure[state])).ToArray())];
    }

    private static Solution Narrow(Occupancy occupancy, SolveContext context)
    {
        context.Require(occupancy.Accuracy);
        return new(Array.ConvertAll(occupancy.Values, time => Occupancy.Narrow(time, "The time in a state")), occupancy.Accuracy);
    }
}
