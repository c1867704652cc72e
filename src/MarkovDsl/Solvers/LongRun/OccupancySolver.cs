using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Stationary;

namespace MarkovDsl.Solvers.LongRun;

/// <summary>
/// Solves x (D + leak - A) = b for the time x spent in a set of states before the chain leaves it, where A holds the
/// rates within the set, D the exit rates and b the mass that starts in each state.
/// </summary>
/// <remarks>
/// Let every exit lead to an extra state r that restarts the chain at rates b. The stationary distribution pi of that
/// chain gives x = pi / pi_r (Heyman and Reeves, 1989), so the solve needs no subtraction and is no harder when
/// leaving is very rare. Small components are solved one at a time, in the order in which mass reaches them.
/// </remarks>
internal sealed class OccupancySolver
{
    /// <summary>A source far below the largest is raised to this share of it, to keep its state reachable.</summary>
    private const double LeastSource = 1e-300;

    private readonly RateMatrix moves;
    private readonly double leak;
    private readonly SolveContext context;
    private readonly ExtendedRange[] inflow;
    private readonly ExtendedRange[] occupancy;
    private readonly int[] place;

    private OccupancySolver(RateMatrix moves, ExtendedRange[] source, double leak, SolveContext context)
    {
        this.moves = moves;
        this.leak = leak;
        this.context = context;
        inflow = [.. source];
        occupancy = new ExtendedRange[moves.Size];
        place = new int[moves.Size];
        Array.Fill(place, -1);
    }

    /// <param name="moves">The chain.</param>
    /// <param name="inside">Whole components, each reached from the source and left again, if only by the leak.</param>
    /// <param name="source">The mass that starts in each state.</param>
    /// <param name="leak">A rate at which mass vanishes from every state.</param>
    /// <param name="figures">Weights whose sums must be relatively accurate, as the total always is.</param>
    /// <param name="context">The caller's options.</param>
    public static Occupancy Solve(
        RateMatrix moves,
        bool[] inside,
        ExtendedRange[] source,
        double leak,
        IReadOnlyList<PaletteVector<double>> figures,
        SolveContext context
    )
    {
        var solver = new OccupancySolver(moves, source, leak, context);
        var components = moves.Components;
        var order = Enumerable.Range(0, components.Count).Reverse().Where(c => inside[components.Members(c)[0]]);
        bool mayIterate =
            context.Options.Method == SolverMethod.Iteration
            || order.Any(component => components.Members(component).Length > SolveContext.SmallChain);

        // An iterative solver is accurate only in the figures, and those are sums over the whole set.
        var accuracy =
            mayIterate && inside.Contains(true)
                ? solver.SolveBlock([.. Enumerable.Range(0, moves.Size).Where(state => inside[state])], figures)
                : solver.SolveInTurn(order);
        return new(solver.occupancy, accuracy);
    }

    private Accuracy SolveInTurn(IEnumerable<int> order)
    {
        // A state's relative error is at most the largest sum of errors along a path to it.
        var inherited = new double[moves.Components.Count];
        double worst = Rounding.Unit;
        long solved = 0;
        long iterations = 0;
        foreach (int component in order)
        {
            var members = moves.Components.Members(component);
            double error = inherited[component] + (2 * Rounding.Unit);
            if (members.Length == 1)
            {
                occupancy[members[0]] = inflow[members[0]] / (moves.ExitRates[members[0]] + leak);
            }
            else
            {
                error += SolveBlock(members.ToArray(), []).Error;
            }

            foreach (int state in members)
            {
                for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
                {
                    int target = moves.Columns[k];
                    int next = moves.Components.Of(target);
                    inflow[target] += occupancy[state] * moves.Rates[k];
                    inherited[next] = Math.Max(inherited[next], error);
                }
            }

            worst = Math.Max(worst, error);
            iterations += members.Length;
            if (++solved % 4096 == 0)
            {
                context.Report("Following the mass to absorption", iterations, (double)iterations / moves.Size);
            }
        }

        return new(SolverMethod.Elimination, Rounding.Typical(worst), isProven: false, iterations);
    }

    private Accuracy SolveBlock(int[] states, IReadOnlyList<PaletteVector<double>> figures)
    {
        int restart = states.Length;
        var scale = new ExtendedRange(
            1,
            states.Where(state => !inflow[state].IsZero).Max(state => inflow[state].Exponent)
        );
        var restartOnly = new double[restart + 1];
        restartOnly[restart] = 1;
        List<PaletteVector<double>> watched = [restartOnly, Array.ConvertAll(restartOnly, weight => 1 - weight)];
        watched.AddRange(
            figures.Select(figure => (PaletteVector<double>)(double[])[.. states.Select(s => figure[s]), 0])
        );

        // Each answer is a ratio of two figures, so each figure gets half of the tolerance.
        var halved = context.With(context.Options with { Tolerance = context.Tolerance / 2 });
        var stationary = StationarySolver.Solve(WithRestart(states, scale), watched, halved, divisor: restart);
        var factor = scale / stationary[restart];
        for (int i = 0; i < restart; i++)
        {
            occupancy[states[i]] = stationary[i] * factor;
        }

        var accuracy = stationary.Accuracy;
        return new(accuracy.Method, 2 * accuracy.Error, accuracy.IsProven, accuracy.Iterations);
    }

    private RateMatrix WithRestart(int[] states, ExtendedRange scale)
    {
        int restart = states.Length;
        for (int i = 0; i < restart; i++)
        {
            place[states[i]] = i;
        }

        var builder = new RateMatrixBuilder(restart + 1, states.Sum(state => moves.Targets(state).Length + 1));
        foreach (int state in states)
        {
            Sum leaving = default;
            leaving.Add(leak);
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                if (place[moves.Columns[k]] is >= 0 and int target)
                {
                    builder.Add(target, moves.Rates[k]);
                }
                else
                {
                    leaving.Add(moves.Rates[k]);
                }
            }

            builder.Add(restart, leaving.Value);
            builder.EndRow();
        }

        for (int i = 0; i < restart; i++)
        {
            place[states[i]] = -1;
            if (!inflow[states[i]].IsZero)
            {
                builder.Add(i, Math.Max((double)(inflow[states[i]] / scale), LeastSource));
            }
        }

        builder.EndRow();
        return builder.Build();
    }
}
