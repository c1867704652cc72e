using MarkovDsl.Foundation;
using MarkovDsl.Solvers.Transient.Krylov;
using MarkovDsl.Solvers.Transient.Spectral;
using MarkovDsl.Solvers.Transient.Squaring;
using MarkovDsl.Solvers.Transient.Uniformization;

namespace MarkovDsl.Solvers.Transient.Dispatch;

/// <summary>Answers a question over finite time by the method that is asked for, and holds it to the tolerance.</summary>
internal static class TransientSolver
{
    /// <summary>The dense matrices that are alive at once while a full matrix is found and stored.</summary>
    private const int DenseCopies = 14;

    public static Solution[] Solve(TransientProblem problem, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        problem.RequireRoom(copies: 1);
        var solutions = context.Options.Method switch
        {
            SolverMethod.Squaring => SquaringSolver.Solve(problem, context),
            SolverMethod.Uniformization => UniformizationSolver.Solve(problem, context),
            SolverMethod.RungeKuttaFehlberg => RungeKuttaFehlberg.Solve(problem, context),
            SolverMethod.Spectral => SpectralForm.Solve(problem, [problem.Start], context),
            SolverMethod.Implicit => ImplicitSteps.Solve(problem, context),
            SolverMethod.Krylov => KrylovSolver.Solve(problem, context),
            _ when problem.Rates.Size <= SolveContext.SmallChain => SquaringSolver.Solve(problem, context),
            _ => new MethodChoice(problem, context).Solve(),
        };
        return Checked(solutions, context);
    }

    /// <summary>The solution from each state in turn, for the problem's one horizon.</summary>
    public static Solution[] SolveFromEachState(TransientProblem problem, SolveContext context)
    {
        const string Advice = "Ask for one row with StartingIn(state).";
        int size = problem.Rates.Size;
        if (size > SquaringSolver.MostStates)
        {
            throw new SolverException(
                FormattableString.Invariant(
                    $"A full matrix for {size:N0} states has {(double)size * size:0.0e+0} entries; the limit is {SquaringSolver.MostStates:N0} states. {Advice}"
                )
            );
        }

        double bytes = 8.0 * DenseCopies * size * size;
        if (!MemoryBudget.Fits(bytes))
        {
            throw MemoryBudget.Exceeded($"A full matrix for {size:N0} states", bytes, Advice);
        }

        var starts = new double[size][];
        for (int state = 0; state < size; state++)
        {
            starts[state] = new double[size];
            starts[state][state] = 1;
        }

        return context.Options.Method switch
        {
            SolverMethod.Uniformization
            or SolverMethod.RungeKuttaFehlberg
            or SolverMethod.Implicit
            or SolverMethod.Krylov => Array.ConvertAll(starts, start =>
                Solve(problem with { Start = start }, context)[0]
            ),
            SolverMethod.Spectral => Checked(SpectralForm.Solve(problem, starts, context), context),
            _ => Checked(SquaringSolver.Solve(problem, starts, context), context),
        };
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
