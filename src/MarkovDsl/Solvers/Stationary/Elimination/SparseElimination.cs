using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>Carries out an elimination plan in the cheapest arithmetic that has the range and the precision.</summary>
internal static class SparseElimination
{
    /// <summary>About how many multiplications a second are done in wide fronts.</summary>
    public const double Speed = 4e9;

    /// <summary>How many times longer the extended arithmetic takes: with panels, and without.</summary>
    private const double PanelCost = 4,
        ExactCost = 40;

    /// <summary>The answer, or null if it would need more than the work allowed or than the memory there is.</summary>
    public static StationaryVector? Solve(
        RateMatrix matrix,
        EliminationPlan plan,
        double workLimit,
        SolveContext context
    ) =>
        Run(matrix, plan, null, workLimit, context) is var (weights, accuracy)
            ? Extended.Normalize(weights, accuracy)
            : null;

    /// <summary>The same for m in (D - A) m = b: what is earned from each state until state 0, which all lead to.</summary>
    public static (ExtendedRange[] Values, Accuracy Accuracy)? SolveBackward(
        RateMatrix matrix,
        EliminationPlan plan,
        double[] earnings,
        double workLimit,
        SolveContext context
    )
    {
        // State 0 has no way out, so it waits for the root, which keeps its first state.
        plan.FrontOfState[0] = plan.ChildCount.Length - 1;
        return Run(matrix, plan, earnings, workLimit, context) is var (totals, accuracy)
            ? (Array.ConvertAll(totals, total => total.ToExtendedRange()), accuracy)
            : null;
    }

    private static (Extended[] Values, Accuracy Accuracy)? Run(
        RateMatrix matrix,
        EliminationPlan plan,
        double[]? earnings,
        double workLimit,
        SolveContext context
    )
    {
        double wide = plan.WideRoundings + (4.0 * plan.LargestFront),
            all = wide + plan.NarrowRoundings;
        double exact = (all * Extended.Roundoff) + (2 * Rounding.Unit);
        double mixed = exact + (plan.LargestFront < Front.ExtendedRange ? 0 : wide * Rounding.Unit);

        // Callers divide one figure by another, so leave them half.
        double allowed = context.Tolerance / 2;
        return (
            exact + (all * Rounding.Unit) <= allowed ? Try<DoubleRange>(true, 1, exact + (all * Rounding.Unit)) : null
        ) ?? (mixed <= allowed ? Try<Extended>(true, PanelCost, mixed) : Try<Extended>(false, ExactCost, exact));

        unsafe (Extended[], Accuracy)? Try<T>(bool inPanels, double cost, double error)
            where T : unmanaged, IMagnitude<T>
        {
            double numbers = plan.Entries + (3.0 * plan.LargestFront * plan.LargestFront);
            bool fits =
                numbers < Array.MaxLength
                && numbers * sizeof(T) < Math.Max(1e8, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2);
            return
                fits
                && plan.Work * cost <= workLimit
                && new Multifrontal<T>(matrix, plan, inPanels, context)
                {
                    Earnings = earnings?.Select(each => Extended.From(each)).ToArray(),
                }.Solve()
                    is { } weights
                ? (weights, new Accuracy(SolverMethod.Elimination, error, isProven: false, matrix.Size - 1))
                : null;
        }
    }
}
