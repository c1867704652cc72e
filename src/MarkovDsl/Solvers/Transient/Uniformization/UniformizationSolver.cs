using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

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

    /// <summary>The share of the tolerance that the floor may take.</summary>
    private const double FloorShare = 0.1;

    /// <summary>Steps are vectorised, so an entry costs less than an operation of the other methods.</summary>
    private const double OperationsPerEntry = 0.2;
    private const double OperationsPerStep = 100;

    /// <summary>A long-run solve takes about as long as this many steps of the whole chain.</summary>
    private const double SolveCost = 600;

    private readonly TransientProblem problem;
    private readonly SolveContext context;
    private readonly double rate;
    private readonly double floor;
    private readonly double budget;
    private readonly FaintTerms? faint;
    private readonly Series[] series;
    private readonly List<(double[] Sum, double Weight)> weighted = [];

    /// <summary>The number of horizons, from the first on, that are answered.</summary>
    private int done;
    private double neededFloor = 1;
    private bool isFloorTooHigh;
    private bool hasSkippedTooMuch;

    private UniformizationSolver(
        TransientProblem problem,
        double floor,
        bool maySkip,
        double budget,
        SolveContext context
    )
    {
        faint = maySkip ? new(problem, context.Tolerance) : null;
        (this.problem, this.floor, this.budget, this.context) = (problem, floor, budget, context);
        rate = Rate(problem);
        series = Array.ConvertAll(problem.Horizons, horizon => new Series(new(problem, horizon, rate)));
        problem.RequireRoom(copies: 1, series.Sum(each => each.Weights.Bytes) + IterateBatch.Bytes(problem));
    }

    private Stack<double[]> Spare { get; init; } = [];

    private bool MustRepeat => isFloorTooHigh || hasSkippedTooMuch;

    /// <summary>The work if no state is skipped and the chain does not settle; infinite if rounding forbids it.</summary>
    public static double EstimateOperations(TransientProblem problem, SolveContext context)
    {
        double length = new StepWeights(problem, problem.Horizons[^1], Rate(problem)).Length;
        return Roundoff(length) > context.Tolerance
            ? double.PositiveInfinity
            : Operations(problem, length * problem.Rates.Size, length);
    }

    /// <summary>The work of one step with mass in every state.</summary>
    public static double StepOperations(TransientProblem problem) => Operations(problem, problem.Rates.Size, 1);

    /// <param name="problem">The question.</param>
    /// <param name="context">The caller's options.</param>
    /// <param name="budget">It is refused if it would take more operations, unless it is seen to settle.</param>
    public static Solution[] Solve(
        TransientProblem problem,
        SolveContext context,
        double budget = WorkMeter.MostOperations
    )
    {
        double floor = problem.Rates.Size <= SolveContext.SmallChain ? LowestFloor : FirstFloor;
        bool maySkip = floor == FirstFloor && problem.FigureCeiling >= 1;
        Stack<double[]> spare = [];
        while (true)
        {
            var attempt = new UniformizationSolver(problem, floor, maySkip, budget, context) { Spare = spare };
            attempt.Run();
            if (!attempt.MustRepeat)
            {
                return Array.ConvertAll(attempt.series, each => each.Answer!.Value);
            }

            spare = new(attempt.series.Select(each => each.Sum).OfType<double[]>());
            maySkip &= !attempt.hasSkippedTooMuch;
            if (attempt.isFloorTooHigh)
            {
                floor = Math.Max(Math.Min(attempt.neededFloor / 1e7, floor / 10), LowestFloor);
            }
        }
    }

    /// <summary>A little spare rate leaves every state a self-loop, without which a periodic chain would never settle.</summary>
    private static double Rate(TransientProblem problem)
    {
        double fastest = problem.IsDiscrete ? 0 : problem.FastestRate;
        return fastest > 0 ? 1.02 * fastest : 1;
    }

    /// <summary>A row's rounding is the same at every step, so it can add up and not average out.</summary>
    private static double Roundoff(double steps) => (32 + (8 * Math.Sqrt(steps)) + (steps / 2)) * Rounding.Unit;

    private static double Operations(TransientProblem problem, double states, double steps)
    {
        double entriesPerState = 2 + ((double)problem.Rates.EntryCount / problem.Rates.Size);
        return (states * entriesPerState * OperationsPerEntry) + (steps * OperationsPerStep);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run()
    {
        using var stepper = new Stepper(problem, rate, floor, problem.Rates.Inflows(context), context.Threads);
        var settling = new Settling(problem, rate, context);
        var batch = IterateBatch.For(problem, stepper, faint, context);
        double length = series[^1].Weights.Length;
        double reported = double.NegativeInfinity;
        long nextLook = 64;
        for (long step = 0; ; step++)
        {
            if (step == nextLook)
            {
                batch?.Flush();
                if (Look(settling, stepper, step, length))
                {
                    return;
                }

                nextLook += nextLook / (settling.IsNear ? 32 : 4);
            }

            Weigh(stepper, step, mayFinish: batch is null || batch.IsEmpty);
            if (done == series.Length || MustRepeat)
            {
                return;
            }

            double work = stepper.Work + (100 * step);
            if (work - reported > 1e7)
            {
                reported = work;
                context.Report("Stepping through time", step, Math.Min(1, step / Math.Max(1, length)));
            }

            if (batch is not null)
            {
                batch.Add(weighted);
                weighted.Clear();
            }

            stepper.Step(weighted);
        }
    }

    /// <summary>Finishes the horizons that need no more steps, and lists the others' weights for this one.</summary>
    private void Weigh(Stepper stepper, long step, bool mayFinish)
    {
        weighted.Clear();
        for (int index = done; index < series.Length && !MustRepeat; index++)
        {
            var each = series[index];
            if (index > done && each.Weights.IsAllAhead(step + 1))
            {
                break;
            }

            if (each.Answer is null && mayFinish)
            {
                TryFinish(index, step, stepper);
            }

            double weight = each.Answer is null ? each.Weights.At(step) : 0;
            if (weight > floor)
            {
                each.Used.Add(weight);
                each.Sum ??= NewSum(stepper.Team);
                weighted.Add((each.Sum, weight));
            }

            if (index == done && each.Answer is not null)
            {
                done++;
            }
        }
    }

    /// <summary>
    /// Fresh memory can cost more than the sums themselves, so that of a failed try is used again. It is written first,
    /// and on every core: a page that is first read takes two faults.
    /// </summary>
    private double[] NewSum(WorkerTeam team)
    {
        double[] sum = Spare.TryPop(out var used) ? used : GC.AllocateUninitializedArray<double>(problem.Rates.Size);
        team.Run(worker =>
        {
            var (first, end) = team.Share(worker, sum.Length);
            sum.AsSpan(first..end).Clear();
        });
        return sum;
    }

    private void TryFinish(int index, long step, Stepper stepper)
    {
        var each = series[index];
        double tail = each.Weights.From(step);
        double goal = Math.Max(context.Tolerance / 1000, Rounding.Unit);
        if (tail > goal * each.LeastFigure)
        {
            return;
        }

        // The figures only grow, so the tail is held against what they are now, and they are looked at again then.
        context.CancellationToken.ThrowIfCancellationRequested();
        each.Sum ??= new double[problem.Rates.Size];
        double figure = each.Weights.Total == 0 ? 1 : Math.Max(problem.LeastFigure(each.Sum), Rounding.Negligible);
        each.LeastFigure = Math.Max(figure, 1e-8 * tail);
        if (tail <= goal * figure)
        {
            Finish(each, step, stepper, figure, 2 * tail / figure);
        }

        // Along a curve the next figures are much the same, and need not be looked at sooner.
        if (index + 2 < series.Length)
        {
            series[index + 1].LeastFigure = Math.Min(series[index + 1].LeastFigure, each.LeastFigure);
        }
    }

    private void Finish(Series each, long step, Stepper stepper, double figure, double error)
    {
        double[] values = each.Sum!;
        double skipped = faint?.Loss(values) ?? 0;
        hasSkippedTooMuch |= skipped > context.Tolerance / 100;
        error += skipped;
        double total = Sum.Of(values);
        TensorPrimitives.Multiply(values, total > 0 ? each.Weights.Total / total : 0, values);
        if (floor > LowestFloor)
        {
            double lost = (stepper.Lost + (floor * step)) / figure;
            neededFloor = Math.Min(neededFloor, FloorShare * context.Tolerance * figure / (stepper.Work + step + 1));
            isFloorTooHigh |= lost > FloorShare * context.Tolerance;
            error += lost;
        }

        each.Answer = new(values, new(SolverMethod.Uniformization, error + Roundoff(step), isProven: false, step));
    }

    /// <summary>Takes stock, at ever longer intervals. True if that has finished every horizon.</summary>
    private bool Look(Settling settling, Stepper stepper, long step, double length)
    {
        double lastChange = settling.Change;
        if ((length - step) * stepper.Awake > SolveCost * problem.Rates.Size)
        {
            var open = series.Where(each => each.Answer is null).ToList();
            bool canFade = open.TrueForAll(each => each.Weights.IsAllAhead(step));
            if (settling.Look(stepper.Current, step, canFade ? length : 0, isEarly: length > 4 * step) is { } tail)
            {
                open.ForEach(each => FinishFromTail(each, tail, settling, step, stepper));
                return true;
            }
        }

        RequireAnEnd(stepper, step, length, isSettling: settling.IsApproaching ?? settling.Change < 0.9 * lastChange);
        RaiseFloor(stepper, length);
        return false;
    }

    /// <summary>
    /// The first try drops more mass once the figures have grown, which lets more states be skipped. If they fall again
    /// by much, the loss shows at the end and the work is done anew.
    /// </summary>
    private void RaiseFloor(Stepper stepper, double length)
    {
        const double Fall = 30;
        if (floor == FirstFloor && length * stepper.Awake > 100.0 * problem.Rates.Size)
        {
            double work = stepper.Awake * Math.Min(length, context.Tolerance / Rounding.Unit);
            double figure = Math.Min(1, problem.FigureCeiling);
            foreach (var weights in problem.Functionals)
            {
                figure = Math.Min(figure, TransientProblem.Figure(stepper.Current, weights));
            }

            stepper.Floor = Math.Max(floor, FloorShare * context.Tolerance * figure / (Fall * work));
        }
    }

    private void FinishFromTail(Series each, Tail tail, Settling settling, long step, Stepper stepper)
    {
        double[] values = each.Sum ??= new double[problem.Rates.Size];
        double error = tail.Error;
        double figure;
        if (tail.Present is null)
        {
            bool isMostAhead = each.Used.Value < 0.5 || problem.Accumulate;
            double rest = isMostAhead ? Math.Max(0, 1 - each.Used.Value) : each.Weights.From(step);
            TensorPrimitives.MultiplyAdd(tail.Limit, rest, values, values);
            figure = problem.LeastFigure(values);
        }
        else
        {
            double fading = each.Weights.LogSurvival(step, tail.Loss);
            TensorPrimitives.MultiplyAdd(tail.Limit, -NearZero.Expm1(fading), values, values);
            TensorPrimitives.MultiplyAdd(tail.Present, Math.Exp(fading), values, values);
            error += settling.FoldsThatCount(values, -fading) * Math.Min(tail.Error, settling.Change);

            // The floor took its share while the mass was still there, so that is what it is held against.
            figure = Math.Max(problem.LeastFigure(values), problem.LeastFigure(tail.Present));
        }

        Finish(each, step, stepper, Math.Max(figure, Rounding.Negligible), error);
    }

    /// <summary>Refuses work that would be too long, once it has had a little time in which to begin settling.</summary>
    private void RequireAnEnd(Stepper stepper, long step, double length, bool isSettling)
    {
        const string Advice = "The chain has not settled. Try a shorter horizon, SteadyState() or MeanTimeToFailure().";
        double spent = Operations(problem, stepper.Work, step);
        double needed = Operations(problem, (length - step) * stepper.Awake, length - step);
        bool isTooRough = Roundoff(length) > context.Tolerance;
        double patience = isSettling ? budget : Math.Min(3 * WorkMeter.OperationsPerSecond, budget / 16);
        if ((needed <= budget && !isTooRough) || (spent <= patience && Roundoff(step) <= context.Tolerance))
        {
            return;
        }

        if (needed > WorkMeter.MostOperations || !isTooRough)
        {
            string stage = FormattableString.Invariant($"Uniformization, in {length:0.0e+0} steps,");
            throw WorkMeter.TooLong(stage, needed, Advice);
        }

        throw new SolverException(
            FormattableString.Invariant(
                $"Uniformization would take {length:0.0e+0} steps, whose rounding may reach {Roundoff(length):0.0e+0}. {Advice} Or loosen Tolerance."
            )
        );
    }

    /// <summary>The sum for one horizon.</summary>
    private sealed class Series(StepWeights weights)
    {
        /// <summary>The weight so far.</summary>
        public Sum Used;

        public StepWeights Weights => weights;

        public double[]? Sum { get; set; }

        public double LeastFigure { get; set; } = 1;

        public Solution? Answer { get; set; }
    }
}
