using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.LongRun;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Transient.Dispatch;

namespace MarkovDsl.Core;

/// <summary>The time in, or visits to, each state over a span, and the measures that follow from it.</summary>
internal static class Accumulation
{
    /// <summary>The totals up to a finite horizon.</summary>
    public static Outcome Over(
        ChainCore core,
        Horizon horizon,
        double discountRate,
        CycleCounting counting,
        SolveContext context
    )
    {
        var problem = core.Problem(horizon) with
        {
            Accumulate = true,
            DiscountRate = discountRate,
            Functionals = Functionals(core, counting, context),
        };
        return Count(core, TransientSolver.Solve(problem, context)[0], discountRate, counting);
    }

    /// <summary>The totals over all time.</summary>
    public static Outcome Forever(ChainCore core, double discountRate, CycleCounting counting, SolveContext context)
    {
        if (counting == CycleCounting.Simpson)
        {
            return EndlessSimpson.Total(core, discountRate, context);
        }

        var figures = Functionals(core, counting, context);
        var fate = new Absorption(core.Rates, core.Start);
        if (discountRate == 0)
        {
            return Until(core, fate, fate.Transit(figures, context), stops: null, counting, context);
        }

        // In steps, x = start + x P / (1 + r) is the continuous equation with the source (1 + r) start.
        var source = Occupancy.Widen([
            .. core.Start.Select(mass => core.IsDiscrete ? mass * (1 + discountRate) : mass),
        ]);
        var occupancy = OccupancySolver.Solve(core.Rates, fate.Reachable, source, discountRate, figures, context);
        return Count(core, Narrow(occupancy, context), discountRate, counting);
    }

    /// <summary>The undiscounted totals before any of the absorbing <paramref name="stops"/> is entered.</summary>
    public static Outcome Until(
        ChainCore core,
        Absorption fate,
        Occupancy transit,
        bool[]? stops,
        CycleCounting counting,
        SolveContext context
    )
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

        var growth = new Lazy<Solution>(() =>
            LongRunSolver.Solve(core.Rates, core.Start, core.Functionals(context), context)
        );
        return new(values, new ChainMeasures(core, values, moved, growth), accuracy);
    }

    private static Outcome Count(ChainCore core, Solution fromStart, double discountRate, CycleCounting counting)
    {
        var values = Counted(core, fromStart.Values, discountRate, counting);
        return new(values, new ChainMeasures(core, values, fromStart.Values), fromStart.Accuracy);
    }

    /// <summary>The visits that a way of counting counts, from those at the starts and at the ends of the cycles.</summary>
    public static double[] Counted(double[] atStart, Func<double[]> atEnd, CycleCounting counting) =>
        counting switch
        {
            CycleCounting.Start => atStart,
            CycleCounting.End => atEnd(),
            _ => [.. atStart.Zip(atEnd(), (first, last) => (first + last) / 2)],
        };

    /// <summary>Steps 1 to t are steps 0 to t - 1 moved on by one, which needs no subtraction.</summary>
    private static double[] Counted(ChainCore core, double[] fromStart, double discountRate, CycleCounting counting) =>
        Counted(fromStart, () => core.Step(fromStart, 1 / (1 + discountRate)), counting);

    /// <summary>The chain's figures and, if ends of cycles count, the same figures one step ahead.</summary>
    private static IReadOnlyList<PaletteVector<double>> Functionals(
        ChainCore core,
        CycleCounting counting,
        SolveContext context
    )
    {
        var figures = core.Functionals(context);
        return counting == CycleCounting.Start
            ? figures
            :
            [
                .. figures,
                .. figures.Select(figure =>
                    (PaletteVector<double>)
                        core
                            .Rates.Apply(figure)
                            .Select((ahead, state) => ahead + (core.Stay![state] * figure[state]))
                            .ToArray()
                ),
            ];
    }

    private static Solution Narrow(Occupancy occupancy, SolveContext context)
    {
        context.Require(occupancy.Accuracy);
        return new(
            Array.ConvertAll(occupancy.Values, time => Occupancy.Narrow(time, "The time in a state")),
            occupancy.Accuracy
        );
    }
}
