using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Resolvents;

namespace MarkovDsl.Solvers.Transient.Krylov;

/// <summary>
/// The method for stiff chains too large to square or to eliminate. Its cost grows with the logarithm of the horizon.
/// <see cref="Stretches"/> needs to know how small the figures will be and how many stretches share the tolerance; both
/// are guessed here, and the run is repeated if a guess was wrong.
/// </summary>
internal sealed class KrylovSolver
{
    /// <summary>Beyond this many of the fastest stays in one step, sweeps in doubles may not converge.</summary>
    private const double MostStays = 1e12;

    private readonly TransientProblem problem;
    private readonly SolveContext context;
    private readonly KrylovWork work;
    private readonly IterativeResolvent resolvent;

    private KrylovSolver(TransientProblem problem, SolveContext context, Func<double, bool> givesUp)
    {
        (this.problem, this.context) = (problem, context);
        work = new(problem, context, givesUp);
        resolvent = new(problem.Rates, work.Count);
    }

    /// <param name="problem">The question.</param>
    /// <param name="context">The caller's options.</param>
    /// <param name="givesUp">Tells from the operations so far whether another method should take over.</param>
    public static Solution[] Solve(TransientProblem problem, SolveContext context, Func<double, bool>? givesUp = null)
    {
        problem.RequireRoom(copies: 2);
        var part = ReachablePart.Of(problem);
        int size = part.Problem.Rates.Size;
        double bytes = IterativeResolvent.Bytes(size) + (8.0 * size * (KrylovSpace.MostVectors(size) + 6));
        if (!MemoryBudget.Fits(bytes))
        {
            throw MemoryBudget.Exceeded(
                $"{KrylovWork.Stage} of {size:N0} states",
                bytes,
                "Count alike components instead of telling them apart, or give the process more memory."
            );
        }

        return part.Widen(new KrylovSolver(part.Problem, context, givesUp ?? (_ => false)).Solve());
    }

    private Solution[] Solve()
    {
        var space = new KrylovSpace(problem, resolvent, work.Count);
        double ceiling = GuessLeastFigure() / 1000;
        double allowed = context.Tolerance / 16;
        for (int attempt = 1; ; attempt++)
        {
            ceiling = Math.Max(ceiling, Rounding.Negligible);

            // A figure that has faded to next to nothing takes hundreds of stretches.
            allowed = ceiling < 1e-100 ? Math.Min(allowed, context.Tolerance / 200) : allowed;
            var run = new Stretches(problem with { FigureCeiling = ceiling }, resolvent, space, work, allowed, context);
            var answers = run.Run();
            if (answers is null)
            {
                double expected = run.ExpectedFigure ?? throw work.Stuck();
                ceiling = expected * Math.Pow(1e-3, attempt * attempt);
                continue;
            }

            double[] figures = [.. answers.Select((answer, index) => LeastFigure(answer, problem.Horizons[index]))];
            Solution[] solutions = [.. answers.Zip(figures, (answer, figure) => WithFloor(answer, ceiling / figure))];
            double error = solutions.Max(solution => solution.Accuracy.Error);
            if (error <= context.Tolerance || attempt >= 8)
            {
                return solutions;
            }

            double least = figures.Min();
            if (least < ceiling)
            {
                // A figure that is lost in the error of the floors may be far smaller than it looks.
                ceiling = error < 0.1 ? least / 10 : Math.Min(least, ceiling * ceiling) * 1e-20;
            }
            else if (allowed > context.Tolerance / 1000)
            {
                allowed = Math.Min(allowed / 4, context.Tolerance / (2 * run.Count));
            }
            else
            {
                return solutions;
            }
        }
    }

    private static Solution WithFloor(Solution answer, double share)
    {
        var (values, accuracy) = answer;
        double error = Math.Min(1, accuracy.Error * (1 + share));
        return accuracy.Method == SolverMethod.Krylov
            ? new(values, new(accuracy.Method, error, isProven: false, accuracy.Iterations))
            : answer;
    }

    /// <summary>As a probability. The answers of the opening steps have seen to their own figures.</summary>
    private double LeastFigure(Solution answer, Horizon horizon)
    {
        if (answer.Accuracy.Method != SolverMethod.Krylov)
        {
            return 1;
        }

        double span = problem.Accumulate ? problem.DiscountedSpan(horizon.Time) : 1;
        return Math.Max(problem.LeastFigure(answer.Values) / span, Rounding.Negligible);
    }

    private double GuessLeastFigure()
    {
        double opening = Stretches.OpeningTime(problem);
        double latest = Math.Min(MostStays / problem.FastestRate, 2 / problem.Discount);
        double[] times = [.. problem.Horizons.Select(horizon => horizon.Time).Where(time => time > opening)];

        // Such a horizon is reached only by knowing the rate at which the mass fades, however rare its way out is.
        bool mustFade = problem.Horizons[^1].Time * problem.FastestRate > MostStays / 100;
        var watched = mustFade
            ? problem with
            {
                Functionals = [.. problem.Functionals, problem.Absorbed(_ => 1)],
            }
            : problem;
        if (watched.Functionals.Count == 0 || times.Length == 0)
        {
            return 1;
        }

        double[] ends = [Math.Min(times[0], latest), Math.Min(times[^1], latest)];
        return ends.Distinct().Min(time => Forecast.LeastFigure(watched, resolvent, time));
    }
}
