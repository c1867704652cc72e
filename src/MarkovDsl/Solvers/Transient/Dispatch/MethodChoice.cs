using MarkovDsl.Solvers.Transient.Krylov;
using MarkovDsl.Solvers.Transient.Squaring;
using MarkovDsl.Solvers.Transient.Uniformization;

namespace MarkovDsl.Solvers.Transient.Dispatch;

/// <summary>
/// Tries the methods for a large chain, the cheapest first. The costs of uniformization and of Krylov spaces show only
/// as they go, so each runs until the next method would have been cheaper. All costs are counts of operations.
/// </summary>
internal sealed class MethodChoice(TransientProblem problem, SolveContext context)
{
    /// <summary>Fewer uniformized steps than this are always taken.</summary>
    private const double FewSteps = 20_000;

    /// <summary>A chain with no more transitions a state than this may be a queue or a grid, and cheap to eliminate.</summary>
    private const double FewTransitions = 8;

    /// <summary>Where elimination is cheap, iteration tends to take this many times its usual work.</summary>
    private const double IterationPenalty = 8;

    /// <summary>Krylov spaces can take this many times their usual work, while uniformization never takes more than its own.</summary>
    private const double KrylovDoubt = 10;

    private readonly double squaring = SquaringSolver.EstimateOperations(problem);
    private readonly double uniformization = UniformizationSolver.EstimateOperations(problem, context);
    private readonly Lazy<double> implicitSteps = new(() => ImplicitSteps.EstimateOperations(problem, context));
    private readonly List<SolverException> refusals = [];
    private bool hasKrylovYielded;

    public Solution[] Solve()
    {
        double steps = problem.Horizons[^1].Time * (problem.IsDiscrete ? 1 : problem.FastestRate);
        double krylov = steps > FewSteps ? KrylovWork.Estimate(problem) : double.PositiveInfinity;
        double rival = uniformization <= KrylovDoubt * krylov ? Math.Max(krylov, 1.5 * uniformization) : krylov;
        double budget = Math.Min(Math.Min(squaring, rival), WorkMeter.MostOperations);
        bool isFullTry = budget == WorkMeter.MostOperations;

        // Uniformization may settle early, so it gets a try even where its full length would cost more.
        var solutions = Try(() => UniformizationSolver.Solve(problem, context, budget), isFullTry);
        if (krylov < squaring)
        {
            solutions ??= TryImplicitSteps(IterationPenalty * krylov) ?? TryKrylov(krylov);
        }

        return solutions ?? FallBack(hasUniformized: isFullTry);
    }

    private Solution[]? TryImplicitSteps(double budget) =>
        problem.Rates.EntryCount <= FewTransitions * problem.Rates.Size && implicitSteps.Value <= budget
            ? Try(() => ImplicitSteps.Solve(problem, context, budget), isFullTry: false)
            : null;

    private Solution[]? TryKrylov(double usual)
    {
        var solutions = Try(() =>
            KrylovSolver.Solve(problem, context, spent => hasKrylovYielded = spent > usual && spent > CheapestOther())
        );
        if (hasKrylovYielded)
        {
            refusals.RemoveAt(refusals.Count - 1);
        }

        return solutions;
    }

    private double CheapestOther()
    {
        double least = Math.Min(Math.Min(squaring, uniformization), implicitSteps.Value);
        return least <= WorkMeter.MostOperations ? least : double.PositiveInfinity;
    }

    private Solution[] FallBack(bool hasUniformized)
    {
        List<(double Cost, Func<Solution[]> Solve)> methods =
        [
            (squaring, () => SquaringSolver.Solve(problem, context)),
        ];
        if (squaring > WorkMeter.OperationsPerSecond)
        {
            methods.Add((implicitSteps.Value, () => ImplicitSteps.Solve(problem, context)));
        }

        if (hasKrylovYielded)
        {
            methods.Add((WorkMeter.MostOperations, () => KrylovSolver.Solve(problem, context)));
        }

        if (!hasUniformized)
        {
            // At full length it may be out of the question, and still settle if it is given the time.
            double cost = Math.Min(uniformization, WorkMeter.MostOperations);
            methods.Add((cost, () => UniformizationSolver.Solve(problem, context)));
        }

        foreach (var method in methods.Where(each => each.Cost <= WorkMeter.MostOperations).OrderBy(each => each.Cost))
        {
            if (Try(method.Solve) is { } solutions)
            {
                return solutions;
            }
        }

        var reached = refusals.Select(reason => reason.Reached).OfType<Accuracy>().MinBy(accuracy => accuracy.Error);
        throw new SolverException(string.Join(" ", refusals.Select(reason => reason.Message).Distinct()), reached);
    }

    /// <summary>Null if the method refuses. Its reason is kept for the user, unless it had only a small budget.</summary>
    private Solution[]? Try(Func<Solution[]> solve, bool isFullTry = true)
    {
        try
        {
            var solutions = solve();
            Array.ForEach(solutions, solution => context.Require(solution.Accuracy));
            return solutions;
        }
        catch (SolverException refusal)
        {
            if (isFullTry)
            {
                refusals.Add(refusal);
            }

            return null;
        }
    }
}
