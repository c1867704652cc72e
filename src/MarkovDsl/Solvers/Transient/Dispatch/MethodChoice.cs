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

    private readonly double squaring = SquaringSolver.EstimateOperations(problem);
    private readonly Lazy<double> implicitSteps = new(() => ImplicitSteps.EstimateOperations(problem, context));
    private readonly List<SolverException> refusals = [];

    public Solution[] Solve()
    {
        double steps = problem.Horizons[^1].Time * (problem.IsDiscrete ? 1 : problem.FastestRate);
        double krylov = steps > FewSteps ? KrylovSolver.EstimateOperations(problem) : double.PositiveInfinity;
        double budget = Math.Min(Math.Min(squaring, krylov), WorkMeter.MostOperations);

        // Uniformization may settle early, so it gets a try even where its full length would cost more.
        var solutions = Try(() => UniformizationSolver.Solve(problem, context, budget));
        if (solutions is null && krylov < squaring)
        {
            solutions = Try(() =>
                KrylovSolver.Solve(problem, context, spent => spent > krylov && spent > CheapestOther())
            );
        }

        return solutions ?? FallBack(hasUniformized: budget == WorkMeter.MostOperations);
    }

    private double CheapestOther()
    {
        double least = Math.Min(squaring, UniformizationSolver.EstimateOperations(problem, context));
        least = Math.Min(least, implicitSteps.Value);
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

        if (!hasUniformized)
        {
            // At full length it may be out of the question, and still settle if it is given the time.
            double cost = Math.Min(UniformizationSolver.EstimateOperations(problem, context), WorkMeter.MostOperations);
            methods.Add((cost, () => UniformizationSolver.Solve(problem, context)));
        }

        foreach (var method in methods.Where(each => each.Cost <= WorkMeter.MostOperations).OrderBy(each => each.Cost))
        {
            if (Try(method.Solve) is { } solutions)
            {
                return solutions;
            }
        }

        // The first refusal is that of the short try, unless that was the only one.
        var reasons = refusals.Skip(hasUniformized ? 0 : 1).ToList();
        var reached = reasons.Select(reason => reason.Reached).OfType<Accuracy>().MinBy(accuracy => accuracy.Error);
        throw new SolverException(string.Join(" ", reasons.Select(reason => reason.Message).Distinct()), reached);
    }

    private Solution[]? Try(Func<Solution[]> solve)
    {
        try
        {
            var solutions = solve();
            Array.ForEach(solutions, solution => context.Require(solution.Accuracy));
            return solutions;
        }
        catch (SolverException refusal)
        {
            refusals.Add(refusal);
            return null;
        }
    }
}
