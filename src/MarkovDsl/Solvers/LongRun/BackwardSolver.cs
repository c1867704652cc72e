using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Stationary;
using MarkovDsl.Solvers.Stationary.Elimination;

namespace MarkovDsl.Solvers.LongRun;

/// <summary>
/// Solves (D - A) m = b for what the chain earns, from each state of a set, before it leaves the set. A holds the rates
/// within the set, D the exit rates, and b what each state earns per unit of time. Nothing is subtracted, and every
/// entry is within the tolerance relatively. Components are solved one at a time, from the last that the chain visits.
/// </summary>
internal sealed class BackwardSolver
{
    /// <summary>A component of up to this many states is cheap to eliminate, however they are linked.</summary>
    private const int AlwaysEliminated = 1000;

    private readonly RateMatrix moves;
    private readonly double[] earnings;
    private readonly SolveContext context;
    private readonly ExtendedRange[] totals;
    private readonly int[] place;

    private BackwardSolver(RateMatrix moves, double[] earnings, SolveContext context)
    {
        (this.moves, this.earnings, this.context) = (moves, earnings, context);
        totals = new ExtendedRange[moves.Size];
        place = new int[moves.Size];
    }

    /// <param name="moves">The chain.</param>
    /// <param name="inside">Whole components, none of them closed.</param>
    /// <param name="earnings">b, which is finite and not negative inside.</param>
    /// <param name="context">The caller's options.</param>
    /// <returns>m, which is 0 outside.</returns>
    public static ExtendedRange[] Solve(RateMatrix moves, bool[] inside, double[] earnings, SolveContext context)
    {
        var components = moves.Components;
        int[] order = [.. Enumerable.Range(0, components.Count).Where(c => inside[components.Members(c)[0]])];

        // Errors add up along a path, so the components that may be iterated share the tolerance.
        int small = context.Options.Method == SolverMethod.Iteration ? 1 : AlwaysEliminated;
        int large = order.Count(component => components.Members(component).Length > small);
        var shared = context.With(
            context.Options with
            {
                Tolerance = Math.Max(context.Tolerance / (large + 1), 1e-15),
            }
        );

        var solver = new BackwardSolver(moves, earnings, shared);
        context.Require(solver.SolveInTurn(order));
        return solver.totals;
    }

    private Accuracy SolveInTurn(int[] order)
    {
        var components = moves.Components;

        // For each component, the largest sum of errors along a path from it: of eliminations, and of iterations.
        var errors = new (double Rounded, double Iterated)[components.Count];
        long iterations = 0;
        foreach (var (done, component) in order.Index())
        {
            var members = components.Members(component);
            ref var error = ref errors[component];
            foreach (int state in members)
            {
                foreach (int target in moves.Targets(state))
                {
                    var later = errors[components.Of(target)];
                    error = (Math.Max(error.Rounded, later.Rounded), Math.Max(error.Iterated, later.Iterated));
                }
            }

            error.Rounded += 2 * Rounding.Unit;
            if (members.Length == 1)
            {
                totals[members[0]] = Source(members[0]) / moves.ExitRates[members[0]];
            }
            else
            {
                var reached = SolveBlock([.. members]);
                (reached.Method == SolverMethod.Iteration ? ref error.Iterated : ref error.Rounded) += reached.Error;
                iterations += reached.Iterations;
            }

            if (done % 4096 == 0)
            {
                context.Report("Solving for every start", done, (double)done / order.Length);
            }
        }

        double iterated = errors.Max(error => error.Iterated);
        return new(
            iterated > 0 ? SolverMethod.Iteration : SolverMethod.Elimination,
            iterated + Rounding.Typical(errors.Max(error => error.Rounded)),
            isProven: false,
            iterations
        );
    }

    /// <summary>The rate of earning in a state, counting what is earned after a move to a component already solved.</summary>
    private ExtendedRange Source(int state)
    {
        ExtendedRange source = earnings[state];
        for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
        {
            source += totals[moves.Columns[k]] * moves.Rates[k];
        }

        return source;
    }

    private Accuracy SolveBlock(int[] states)
    {
        ExtendedRange[] sources = [default, .. states.Select(Source)];
        long exponent = sources.Where(each => !each.IsZero).Select(each => each.Exponent).DefaultIfEmpty().Max();
        var scale = new ExtendedRange(1, exponent);
        var (values, accuracy) = SolveScaled(
            WithSink(states),
            Array.ConvertAll(sources, each => (double)(each / scale))
        );
        foreach (var (index, state) in states.Index())
        {
            totals[state] = values[index + 1] * scale;
        }

        return accuracy;
    }

    /// <summary>Tries the methods from the cheapest on, as for the long run.</summary>
    private (ExtendedRange[] Values, Accuracy Accuracy) SolveScaled(RateMatrix block, double[] sources)
    {
        const double Longest = StationarySolver.LongestElimination;
        var method = context.Options.Method;
        return Eliminate(StationarySolver.CheapElimination(block))
            ?? Sweep(250)
            ?? Eliminate(Math.Max(4e9, 20_000.0 * block.EntryCount))
            ?? Sweep(30_000)
            ?? Eliminate(Longest)
            ?? throw new SolverException(
                FormattableString.Invariant(
                    $"The passage from each of {block.Size - 1:N0} states was not found to the tolerance. "
                )
                    + (
                        method is SolverMethod.Elimination or SolverMethod.Iteration
                            ? "Try SolverMethod.Automatic."
                            : "Loosen Tolerance, or ask about single starts with StartingIn."
                    )
            );

        (ExtendedRange[], Accuracy)? Eliminate(double work) =>
            method != SolverMethod.Iteration && work > 0 && EliminationPlan.Make(block, work, context) is { } plan
                ? SparseElimination.SolveBackward(block, plan, sources, Math.Min(10 * work, Longest), context)
                : null;

        (ExtendedRange[], Accuracy)? Sweep(int budget) =>
            method == SolverMethod.Elimination ? null : new BackwardSweeps(block, sources).Solve(budget, context);
    }

    /// <summary>The rates among a component's states, numbered from 1, with every way out leading to state 0.</summary>
    private RateMatrix WithSink(int[] states)
    {
        foreach (var (index, state) in states.Index())
        {
            place[state] = index + 1;
        }

        var builder = new RateMatrixBuilder(states.Length + 1, states.Sum(state => moves.Targets(state).Length));
        builder.EndRow();
        foreach (int state in states)
        {
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                builder.Add(place[moves.Columns[k]], moves.Rates[k]);
            }

            builder.EndRow();
        }

        Array.ForEach(states, state => place[state] = 0);
        return builder.Build();
    }
}
