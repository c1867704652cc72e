using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Stationary.Elimination;
using MarkovDsl.Solvers.Stationary.Iteration;

namespace MarkovDsl.Solvers.Stationary;

/// <summary>Finds the stationary distribution of an irreducible chain, trying the methods from the cheapest on.</summary>
internal static class StationarySolver
{
    /// <summary>About an hour's elimination.</summary>
    public const double LongestElimination =
        WorkMeter.MostOperations / WorkMeter.OperationsPerSecond * SparseElimination.Speed;

    private const int SweepBudget = 5000,
        AggregationBudget = 3000;

    /// <summary>Up to this many states, ordering them for elimination costs too little to weigh up.</summary>
    private const int QuicklyOrdered = 20_000;

    /// <param name="irreducible">A chain of at least one state, in which every state leads to every other.</param>
    /// <param name="figures">Non-negative weights, whose weighted sums must be within the tolerance relatively.</param>
    /// <param name="context">The tolerance, the method if one is forced, and where progress goes.</param>
    /// <param name="divisor">A state whose probability must be right however small it is.</param>
    public static StationaryVector Solve(
        RateMatrix irreducible,
        IReadOnlyList<PaletteVector<double>> figures,
        SolveContext context,
        int? divisor = null
    ) =>
        irreducible.Size <= DenseElimination.Largest
        && (context.Options.Method != SolverMethod.Iteration || irreducible.Size == 1)
            ? DenseElimination.Solve(irreducible, context.Tolerance)
            : SolveSparse(irreducible, figures, context, divisor);

    /// <summary>The work up to which elimination is tried before any iteration.</summary>
    public static double CheapElimination(RateMatrix moves) =>
        moves.Size <= SolveContext.SmallChain ? LongestElimination
        : moves.Size <= QuicklyOrdered ? 5e8
        : moves.EntryCount <= 3.01 * moves.Size ? 3000.0 * moves.Size
        : 0;

    private static StationaryVector SolveSparse(
        RateMatrix moves,
        IReadOnlyList<PaletteVector<double>> figures,
        SolveContext context,
        int? divisor
    )
    {
        var method = context.Options.Method;
        Accuracy? reached = null;
        return Eliminate(CheapElimination(moves))
            ?? Iterate(SweepBudget, () => TwinIteration.BySweeps(moves, context.Threads, context))
            ?? Eliminate(Math.Max(4e9, 5000.0 * moves.EntryCount))
            ?? Iterate(AggregationBudget, () => TwinIteration.ByAggregation(moves, context))
            ?? Eliminate(LongestElimination)
            ?? throw new SolverException(
                FormattableString.Invariant(
                    $"The long run of {moves.Size:N0} states was not found to {context.Tolerance:0.0e+0}. "
                )
                    + (
                        method == SolverMethod.Iteration
                            ? ""
                            : "Eliminating them would take hours, or too much memory. "
                    )
                    + (reached is null ? "" : $"The nearest was: {reached}. ")
                    + (
                        method is SolverMethod.Elimination or SolverMethod.Iteration
                            ? "Try SolverMethod.Automatic."
                            : "Loosen Tolerance, or make the model smaller."
                    ),
                reached
            );

        StationaryVector? Eliminate(double work) =>
            method != SolverMethod.Iteration && work > 0 && EliminationPlan.Make(moves, work, context) is { } plan
                ? SparseElimination.Solve(moves, plan, Math.Min(10 * work, LongestElimination), context)
                : null;

        StationaryVector? Iterate(double budget, Func<TwinIteration> prepare)
        {
            if (method == SolverMethod.Elimination)
            {
                return null;
            }

            using var iteration = prepare();
            var found = iteration.Solve(figures, budget, out var accuracy);
            reached = found is null && !(reached?.Error < accuracy.Error) ? accuracy : reached;
            return divisor is { } state && found?.Values[state] < IterationRun.LeastFigure ? null : found;
        }
    }
}
