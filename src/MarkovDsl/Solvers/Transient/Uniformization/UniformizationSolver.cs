using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Transient.Uniformization;

/// <summary>
/// Uniformization (Jensen, 1953): with q at least every exit rate, P = I + Q/q is a transition matrix, and the answer
/// at each horizon is a weighted sum of the iterates x P^k. In discrete time P is the chain itself. What the cut tail
/// and the floor leave out is bounded, and held small beside every figure.
/// </summary>
internal sealed class UniformizationSolver
{
    /// <summary>The floor of the first try, which serves figures down to about 1e-10 in the largest chains.</summary>
    private const double FirstFloor = 1e-34;

    private const double LowestFloor = 1e-306;
    private const double SecondsPerEntry = 4e-10;

    /// <summary>A long-run solve takes about as long as this many steps of the whole chain.</summary>
    private const double SolveCost = 600;

    private readonly TransientProblem problem;
    private readonly SolveContext context;
    private readonly double rate,
        floor,
        budget;
    private readonly Series[] series;
    private double neededFloor = 1;

    private UniformizationSolver(TransientProblem problem, double floor, double budget, SolveContext context)
    {
        (this.problem, this.floor, this.budget, this.context) = (problem, floor, budget, context);

        // A little spare rate leaves every state a self-loop, without which a periodic chain would never settle.
        rate =
            !problem.IsDiscrete && TensorPrimitives.Max<double>(problem.Moves.ExitRates) is > 0 and var fastest
                ? 1.02 * fastest
                : 1;
        series = Array.ConvertAll(problem.Horizons, horizon => new Series(new(problem, horizon, rate)));
    }

    /// <summary>Whether it takes so many steps that a method whose cost does not grow with them may be quicker.</summary>
    public static bool IsLong(TransientProblem problem) =>
        TensorPrimitives.Max<double>(problem.Moves.ExitRates) * problem.Horizons[^1].Time > 3e5;

    /// <param name="problem">The question.</param>
    /// <param name="context">The caller's options.</param>
    /// <param name="budgetSeconds">It is refused if it would take longer, unless it is seen to settle.</param>
    public static Solution[] Solve(
        TransientProblem problem,
        SolveContext context,
        double budgetSeconds = SolveContext.LongestWork
    )
    {
        for (double floor = problem.Moves.Size <= SolveContext.SmallChain ? LowestFloor : FirstFloor; ; )
        {
            var attempt = new UniformizationSolver(problem, floor, budgetSeconds, context);
            attempt.Run();
            if (attempt.neededFloor >= floor || floor == LowestFloor)
            {
                return Array.ConvertAll(attempt.series, each => each.Answer!.Value);
            }

            floor = Math.Max(attempt.neededFloor / 1e6, LowestFloor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run()
    {
        using var stepper = new Stepper(problem, rate, floor, problem.Moves.Inflows(context), context.Threads);
        var settling = new Settling(problem, rate, context);
        List<(PaddedVector Sum, double Weight)> weighted = [];
        double length = series[^1].Weights.Length,
            reported = 0,
            lastChange = 2;
        for (long step = 0, nextLook = 64, done = 0; ; step++)
        {
            weighted.Clear();
            for (long h = done; h < series.Length && !(h > done && series[h].Weights.IsAllAhead(step + 1)); h++)
            {
                var each = series[h];
                if (
                    each.Answer is null
                    && !TryFinish(each, step, stepper.Work)
                    && each.Weights.At(step) is var weight
                    && weight > floor
                )
                {
                    each.Used.Add(weight);
                    weighted.Add((each.Sum ??= new(problem.Moves.Size), weight));
                }

                done += h == done && each.Answer is not null ? 1 : 0;
            }

            if (done == series.Length)
            {
                return;
            }

            if (step == nextLook)
            {
                nextLook += nextLook / 4;
                if (
                    (length - step) * stepper.Awake > SolveCost * problem.Moves.Size
                    && LookAhead(settling, stepper, step, weighted)
                )
                {
                    return;
                }

                RequireAnEnd(stepper, step, length, isSettling: settling.Change < 0.9 * lastChange);
                lastChange = settling.Change;
            }

            if (stepper.Work + (100 * step) - reported > 1e7 || step == 0)
            {
                reported = stepper.Work + (100 * step);
                context.Report("Stepping through time", step, Math.Min(1, step / Math.Max(1, length)));
            }

            stepper.Step(weighted);
        }
    }

    private bool TryFinish(Series each, long step, double work)
    {
        double tail = each.Weights.From(step),
            goal = Math.Max(context.Tolerance / 1000, Rounding.Unit);
        if (tail > goal * each.LeastFigure)
        {
            return false;
        }

        // The figures only grow, so the tail is held against what they are now, and they are looked at again then.
        double[] values = each.Sum is null ? new double[problem.Moves.Size] : [.. each.Sum.Values];
        double figure = each.Weights.Total == 0 ? 1 : Math.Max(problem.LeastFigure(values), Rounding.Negligible);
        each.LeastFigure = Math.Max(figure, 1e-8 * tail);
        if (tail > goal * figure)
        {
            return false;
        }

        Finish(each, values, step, work, figure, 2 * tail / figure);
        return true;
    }

    private void Finish(Series each, double[] values, long step, double work, double figure, double error)
    {
        double lost = floor * (work + step),
            total = Sum.Of(values);
        neededFloor = Math.Min(neededFloor, context.Tolerance / 100 * figure / (work + step + 1));
        TensorPrimitives.Multiply(values, total > 0 ? each.Weights.Total / total : 0, values);
        error += (floor > LowestFloor ? lost / figure : 0) + Roundoff(step);
        (each.Answer, each.Sum) = (new(values, new(SolverMethod.Uniformization, error, isProven: false, step)), null);
    }

    /// <summary>A row's rounding is the same at every step, so it can add up and not average out.</summary>
    private static double Roundoff(double steps) => (32 + (8 * Math.Sqrt(steps)) + (steps / 2)) * Rounding.Unit;

    /// <summary>Finishes every open horizon from a step on, if the iterates have settled.</summary>
    private bool LookAhead(
        Settling settling,
        Stepper stepper,
        long step,
        List<(PaddedVector Sum, double Weight)> weighted
    )
    {
        var open = series.Where(each => each.Answer is null).ToList();
        if (
            settling.Look(stepper.Current, step, open.TrueForAll(each => each.Weights.IsAllAhead(step)))
            is not var (limit, present, loss, error)
        )
        {
            return false;
        }

        weighted.ForEach(term =>
            TensorPrimitives.MultiplyAdd(stepper.Current, term.Weight, term.Sum.Values, term.Sum.Values)
        );
        foreach (var each in open)
        {
            double[] values = each.Sum is null ? new double[limit.Length] : [.. each.Sum.Values];
            double fading = present is null ? 0 : each.Weights.LogSurvival(step, loss);
            double rest =
                each.Used.Value < 0.5 || problem.Accumulate
                    ? Math.Max(0, 1 - each.Used.Value)
                    : each.Weights.From(step + 1);
            TensorPrimitives.MultiplyAdd(limit, present is null ? rest : -NearZero.Expm1(fading), values, values);
            TensorPrimitives.MultiplyAdd(present ?? limit, present is null ? 0 : Math.Exp(fading), values, values);

            // The floor took its share while the mass was still there, so that is what it is held against.
            double figure = Math.Max(
                Math.Max(problem.LeastFigure(values), present is null ? 0 : problem.LeastFigure(present)),
                Rounding.Negligible
            );
            Finish(
                each,
                values,
                step,
                stepper.Work,
                figure,
                error + (Math.Min(-fading, 700) * Math.Min(error, settling.Change))
            );
        }

        return true;
    }

    /// <summary>Refuses work that would be too long, once it has had a few seconds in which to begin settling.</summary>
    private void RequireAnEnd(Stepper stepper, long step, double length, bool isSettling)
    {
        double perState = SecondsPerEntry * (2 + ((double)problem.Moves.EntryCount / problem.Moves.Size));
        double spent = (stepper.Work * perState) + (step * 1e-7),
            needed = length * ((stepper.Awake * perState) + 1e-7);
        bool isTooRough = Roundoff(length) > context.Tolerance;
        if (
            (needed > budget || isTooRough)
            && (Roundoff(step) > context.Tolerance || spent > (isSettling ? budget : Math.Min(3, budget / 4)))
        )
        {
            const string Advice =
                "The chain has not settled. Try a shorter horizon, SteadyState() or MeanTimeToFailure().";
            throw needed > SolveContext.LongestWork || !isTooRough
                ? WorkClock.TooLong(
                    FormattableString.Invariant($"Uniformization, in {length:0.0e+0} steps,"),
                    needed,
                    Advice
                )
                : new SolverException(
                    FormattableString.Invariant(
                        $"Uniformization would take {length:0.0e+0} steps, whose rounding may reach {Roundoff(length):0.0e+0}. {Advice} Or loosen Tolerance."
                    )
                );
        }
    }

    private sealed class Series(StepWeights weights)
    {
        public Sum Used;

        public StepWeights Weights => weights;

        public PaddedVector? Sum { get; set; }

        public double LeastFigure { get; set; } = 1;

        public Solution? Answer { get; set; }
    }
}
