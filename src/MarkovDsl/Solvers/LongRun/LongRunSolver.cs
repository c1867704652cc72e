using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Stationary;

namespace MarkovDsl.Solvers.LongRun;

/// <summary>
/// The long-run share of time in each state from a given start: each closed class's stationary distribution, weighted
/// by the chance of ending in that class. Periodic classes need no special care, since a share of time is a mean.
/// </summary>
internal static class LongRunSolver
{
    public static Solution Solve(
        RateMatrix moves,
        double[] start,
        IReadOnlyList<PaletteVector<double>> figures,
        SolveContext context
    )
    {
        if (!moves.IsIrreducible(context))
        {
            return SolveReducible(new(moves, start), figures, context);
        }

        var stationary = StationarySolver.Solve(moves, figures, context);
        return new(stationary.ToDoubles(), stationary.Accuracy);
    }

    /// <summary>The stationary distribution within a closed class, in the order of its members.</summary>
    public static StationaryVector SolveClass(
        RateMatrix moves,
        int component,
        IReadOnlyList<PaletteVector<double>> figures,
        SolveContext context,
        int? divisor = null
    )
    {
        if (moves.Components.Count == 1)
        {
            return StationarySolver.Solve(moves, figures, context, divisor);
        }

        int[] members = [.. moves.Components.Members(component)];
        var builder = new RateMatrixBuilder(members.Length);
        foreach (int state in members)
        {
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                builder.Add(Array.BinarySearch(members, moves.Columns[k]), moves.Rates[k]);
            }

            builder.EndRow();
        }

        return StationarySolver.Solve(
            builder.Build(),
            [.. figures.Select(figure => figure.Pick(members))],
            context,
            divisor
        );
    }

    private static Solution SolveReducible(
        Absorption fate,
        IReadOnlyList<PaletteVector<double>> figures,
        SolveContext context
    )
    {
        var moves = fate.Rates;
        var components = moves.Components;
        int[] ends = [.. Enumerable.Range(0, components.Count).Where(c => fate.Recurs(components.Members(c)[0]))];
        var share =
            ends.Length == 1 ? context : context.With(context.Options with { Tolerance = context.Tolerance / 2 });
        var values = new double[moves.Size];
        var accuracy = new Accuracy(SolverMethod.Elimination, Rounding.Unit, isProven: true, 0);
        foreach (int component in ends)
        {
            var members = components.Members(component);
            if (members.Length == 1)
            {
                values[members[0]] = 1;
                continue;
            }

            var stationary = SolveClass(moves, component, figures, share);
            accuracy = stationary.Accuracy.Error > accuracy.Error ? stationary.Accuracy : accuracy;
            for (int i = 0; i < members.Length; i++)
            {
                values[members[i]] = (double)stationary[i];
            }
        }

        if (ends.Length == 1)
        {
            return new(values, accuracy);
        }

        var transit = fate.Transit(
            [
                .. figures.Select(figure =>
                    (PaletteVector<double>)moves.Apply(ClassMeans(components, ends, values, figure))
                ),
            ],
            share
        );
        var weights = ClassMeans(components, ends, fate.Arrivals(transit), null);
        for (int state = 0; state < values.Length; state++)
        {
            values[state] = Math.Min(1, values[state] * weights[state]);
        }

        return new(values, accuracy.Then(transit.Accuracy));
    }

    /// <summary>For each state of the given classes, the weighted sum of the values over its class.</summary>
    private static double[] ClassMeans(
        Components components,
        int[] classes,
        double[] values,
        PaletteVector<double>? weights
    )
    {
        var means = new double[values.Length];
        foreach (int component in classes)
        {
            Sum sum = default;
            foreach (int state in components.Members(component))
            {
                sum.Add(values[state] * (weights?[state] ?? 1));
            }

            foreach (int state in components.Members(component))
            {
                means[state] = sum.Value;
            }
        }

        return means;
    }
}
