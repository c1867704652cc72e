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
    private const string Stage = "Following a stiff chain";
    private const string Advice =
        "The chain keeps changing fast, as one with a long, regular cycle does. Try a shorter horizon, SteadyState() or a looser Tolerance.";

    /// <summary>The passes over the matrix that a stretch usually takes.</summary>
    private const double PassesPerStretch = 700;

    /// <summary>Beyond this many of the fastest stays in one step, sweeps in doubles may not converge.</summary>
    private const double MostStays = 1e12;

    private readonly TransientProblem problem;
    private readonly SolveContext context;
    private readonly Func<double, bool> givesUp;
    private readonly WorkMeter meter;
    private readonly IterativeResolvent resolvent;
    private readonly double usual;
    private Stretches? run;
    private (double Operations, double Time) mark;

    private KrylovSolver(TransientProblem problem, SolveContext context, Func<double, bool> givesUp)
    {
        (this.problem, this.context, this.givesUp) = (problem, context, givesUp);
        usual = EstimateOperations(problem);
        meter = new(Stage, Advice, context);
        resolvent = new(problem.Moves, Count);
    }

    public static double EstimateOperations(TransientProblem problem)
    {
        double stretches = Math.Log(problem.Horizons[^1].Time / Stretches.OpeningTime(problem), Stretches.Growth + 1);
        double pass = problem.Moves.EntryCount + (4.0 * problem.Moves.Size) + 1e4;
        return PassesPerStretch * pass * Math.Clamp(1 + stretches, 1, 10);
    }

    /// <param name="problem">The question.</param>
    /// <param name="context">The caller's options.</param>
    /// <param name="givesUp">Tells from the operations so far whether another method should take over.</param>
    public static Solution[] Solve(TransientProblem problem, SolveContext context, Func<double, bool>? givesUp = null)
    {
        problem.RequireRoom(copies: 2);
        var part = ReachablePart.Of(problem);
        int size = part.Problem.Moves.Size;
        double bytes = IterativeResolvent.Bytes(size) + (8.0 * size * (KrylovSpace.MostVectors(size) + 6));
        if (!MemoryBudget.Fits(bytes))
        {
            throw MemoryBudget.Exceeded(
                $"{Stage} of {size:N0} states",
                bytes,
                "Count alike components instead of telling them apart, or give the process more memory."
            );
        }

        return part.Widen(new KrylovSolver(part.Problem, context, givesUp ?? (_ => false)).Solve());
    }

    private Solution[] Solve()
    {
        var space = new KrylovSpace(problem, resolvent, Count);
        double ceiling = GuessLeastFigure() / 1000;
        double allowed = context.Tolerance / 16;
        for (int attempt = 1; ; attempt++)
        {
            ceiling = Math.Max(ceiling, Rounding.Negligible);

            // A figure that has faded to next to nothing takes hundreds of stretches.
            allowed = ceiling < 1e-100 ? Math.Min(allowed, context.Tolerance / 200) : allowed;
            run = new(problem with { FigureCeiling = ceiling }, resolvent, space, allowed, context);
            var answers = run.Run();
            if (answers is null)
            {
                double expected = run.ExpectedFigure ?? throw Stuck(run.Time);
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
        if (problem.Figures.Count == 0 || times.Length == 0)
        {
            return 1;
        }

        double[] ends = [Math.Min(times[0], latest), Math.Min(times[^1], latest)];
        return ends.Distinct().Min(time => Forecast.LeastFigure(problem, resolvent, time));
    }

    private void Count(double operations)
    {
        // Progress is in the logarithm of time, as the work is.
        double opening = Stretches.OpeningTime(problem);
        double done = Math.Log(1 + ((run?.Time ?? 0) / opening)) / Math.Log(1 + (problem.Horizons[^1].Time / opening));
        meter.Count(operations, resolvent.Iterations, double.IsFinite(done) ? Math.Min(1, done) : 0);
        if (givesUp(meter.Operations))
        {
            throw Stuck(run?.Time ?? 0);
        }

        if (run is not null && meter.Operations > Math.Max(2 * mark.Operations, 2 * WorkMeter.OperationsPerSecond))
        {
            JudgePace(run.Time);
        }
    }

    /// <summary>Where the stretches cannot grow, the work rises as a power of time, which each doubling of it shows.</summary>
    private void JudgePace(double time)
    {
        if (mark.Time > 0 && meter.Operations > 4 * usual && time >= mark.Time)
        {
            double power = Math.Min(1, Math.Log(meter.Operations / mark.Operations) / Math.Log(time / mark.Time));
            double needed = meter.Operations * Math.Pow(problem.Horizons[^1].Time / time, power);
            if (needed > WorkMeter.MostOperations && !run!.IsFading)
            {
                throw WorkMeter.TooLong(Stage, needed, Advice);
            }
        }

        mark = (meter.Operations, time);
    }

    private SolverException Stuck(double time) =>
        new(
            FormattableString.Invariant(
                $"{Stage} came to time {time:G3} of {problem.Horizons[^1].Time:G3} in {meter.Operations:0.0e+0} operations, and no further. {Advice}"
            )
        );
}
