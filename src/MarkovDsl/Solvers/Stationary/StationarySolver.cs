using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>Finds the stationary distribution of an irreducible chain, choosing the method.</summary>
internal static class StationarySolver
{
    /// <param name="irreducible">A chain of at least one state, in which every state leads to every other.</param>
    /// <param name="figures">Non-negative weights, whose weighted sums must be within the tolerance relatively.</param>
    /// <param name="context">The tolerance, the method if one is forced, and where progress goes.</param>
    public static StationaryVector Solve(
        RateMatrix irreducible, IReadOnlyList<Coded<double>> figures, SolveContext context)
    {
        if (irreducible.Size <= DenseElimination.Largest)
        {
            return DenseElimination.Solve(irreducible, context.Tolerance);
        }

        const double Limit = SolveContext.LongestWork * SparseElimination.Speed;
        return (EliminationPlan.Make(irreducible, Limit, context) is { } plan
            ? SparseElimination.Solve(irreducible, plan, Limit, context)
            : null) ?? throw new SolverException("The chain is too large to eliminate.");
    }
}
