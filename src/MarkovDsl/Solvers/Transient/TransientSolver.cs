using MarkovDsl.Solvers.Transient.Spectral;
using MarkovDsl.Solvers.Transient.Squaring;
using MarkovDsl.Solvers.Transient.Uniformization;

namespace MarkovDsl.Solvers.Transient;

/// <summary>Chooses the method for a question over finite time, and holds its answer to the tolerance.</summary>
internal static class TransientSolver
{
    /// <summary>Work that takes fewer seconds than this is not worth looking for another method.</summary>
    private const double Quick = 2;

    public static Solution[] Solve(TransientProblem problem, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        return Checked(
            context.Options.Method switch
            {
                SolverMethod.Squaring => SquaringSolver.Solve(problem, context),
                SolverMethod.Uniformization => UniformizationSolver.Solve(problem, context),
                SolverMethod.RungeKuttaFehlberg => RungeKuttaFehlberg.Solve(problem, context),
                SolverMethod.Spectral => SpectralForm.Solve(problem, [problem.Start], context),
                SolverMethod.Implicit => ImplicitSteps.Solve(problem, context),
                _ => SolveAutomatically(problem, context),
            },
            context
        );
    }

    /// <summary>The solution from each state in turn, for the problem's one horizon.</summary>
    public static Solution[] SolveFromEachState(TransientProblem problem, SolveContext context)
    {
        int size = problem.Moves.Size;
        if (size > SquaringSolver.MostStates)
        {
            throw new SolverException(
                FormattableString.Invariant(
                    $"A full matrix for {size:N0} states has {(double)size * size:0.0e+0} entries; the limit is {SquaringSolver.MostStates:N0} states. "
                ) + "Ask for one row with StartingIn(state)."
            );
        }

        var starts = new double[size][];
        for (int state = 0; state < size; state++)
        {
            starts[state] = new double[size];
            starts[state][state] = 1;
        }

        return context.Options.Method switch
        {
            SolverMethod.Uniformization or SolverMethod.RungeKuttaFehlberg or SolverMethod.Implicit => Array.ConvertAll(
                starts,
                start => Solve(problem with { Start = start }, context)[0]
            ),
            SolverMethod.Spectral => Checked(SpectralForm.Solve(problem, starts, context), context),
            _ => Checked(SquaringSolver.Solve(problem, starts, context), context),
        };
    }

    private static Solution[] SolveAutomatically(TransientProblem problem, SolveContext context)
    {
        if (problem.Moves.Size <= SolveContext.SmallChain)
        {
            return SquaringSolver.Solve(problem, context);
        }

        double squaring = SquaringSolver.EstimateSeconds(problem);
        double implicitSteps =
            squaring > Quick && UniformizationSolver.IsLong(problem)
                ? ImplicitSteps.EstimateSeconds(problem, context)
                : double.PositiveInfinity;
        try
        {
            // Uniformization may settle early, so it gets a try even where its full length would cost more.
            return Checked(
                UniformizationSolver.Solve(
                    problem,
                    context,
                    Math.Min(Math.Min(squaring, implicitSteps), SolveContext.LongestWork)
                ),
                context
            );
        }
        catch (SolverException) when (implicitSteps < squaring)
        {
            try
            {
                return Checked(ImplicitSteps.Solve(problem, context), context);
            }
            catch (SolverException) when (squaring <= SolveContext.LongestWork)
            {
                return SquaringSolver.Solve(problem, context);
            }
        }
        catch (SolverException) when (squaring <= SolveContext.LongestWork)
        {
            return SquaringSolver.Solve(problem, context);
        }
    }

    private static Solution[] Checked(Solution[] solutions, SolveContext context)
    {
        foreach (var solution in solutions)
        {
            context.Require(solution.Accuracy);
        }

        return solutions;
    }
}
