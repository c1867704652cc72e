using System.Numerics.Tensors;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Resolvents;
using MarkovDsl.Solvers.Transient.Uniformization;

namespace MarkovDsl.Solvers.Transient.Krylov;

/// <summary>
/// One run through time, in stretches of one Krylov space each. A stretch's error is measured in every state, relative
/// to its probability plus a floor. Transition matrices have no negative entry, so relative errors never grow, and
/// their sum holds for every figure that is well above all the floors together.
/// </summary>
internal sealed class Stretches
{
    /// <summary>A stretch is at most this many times as long as the time before it.</summary>
    public const double Growth = 15;

    /// <summary>The mean number of uniformized steps with which a run begins. They let the fastest changes pass.</summary>
    public const double OpeningSteps = 300;

    /// <summary>About the noise of a space, as a share of the peaks.</summary>
    private const double UsualNoise = 3e-14;

    private readonly TransientProblem problem;
    private readonly IterativeResolvent resolvent;
    private readonly KrylovSpace space;
    private readonly KrylovWork work;
    private readonly SolveContext context;
    private readonly double floor;
    private readonly double allowed;
    private readonly List<Solution> answers = [];
    private double[] mass;
    private double[] occupancy;
    private double error;
    private double lastFigure;
    private double lastSteepness;

    /// <param name="problem">The question, with the least figure that is expected as its ceiling.</param>
    /// <param name="resolvent">The chain.</param>
    /// <param name="space">Room for the vectors.</param>
    /// <param name="work">Counts the operations.</param>
    /// <param name="allowed">The error that one stretch may add.</param>
    /// <param name="context">The caller's options.</param>
    public Stretches(
        TransientProblem problem,
        IterativeResolvent resolvent,
        KrylovSpace space,
        KrylovWork work,
        double allowed,
        SolveContext context
    )
    {
        (this.problem, this.resolvent, this.space) = (problem, resolvent, space);
        (this.work, this.allowed, this.context) = (work, allowed, context);
        (Time, mass, occupancy) = (0, problem.Start, problem.Accumulate ? new double[problem.Rates.Size] : []);
        floor = problem.FigureCeiling / problem.Rates.Size;
    }

    public int Count { get; private set; }

    /// <summary>If a figure has fallen below the ceiling, about where it will end.</summary>
    public double? ExpectedFigure { get; private set; }

    private double Time
    {
        get => work.Time;
        set => work.Time = value;
    }

    private double End => problem.Horizons[^1].Time;

    private double MostSteepness => Math.Max(4, allowed / UsualNoise);

    private SolveContext Strict => context.With(context.Options with { Tolerance = allowed });

    private bool IsDone => answers.Count == problem.Horizons.Length;

    public static double OpeningTime(TransientProblem problem) =>
        problem.IsDiscrete ? OpeningSteps : OpeningSteps / (problem.FastestRate + problem.Discount);

    /// <summary>
    /// The answers, with errors that hold for figures well above the ceiling. Null if no stretch is short enough, or if
    /// there is an <see cref="ExpectedFigure"/>.
    /// </summary>
    public List<Solution>? Run()
    {
        Open();
        var settling = new Settling(problem, 1, context);
        double length = Growth * Time;
        double lastCost = 0;
        while (!IsDone)
        {
            double spentBefore = work.Operations;
            length = Math.Min(length, Math.Max(Time, 8 / problem.Discount));
            length = Math.Min(Math.Min(length, Growth * Time), End - Time);
            bool wasCut = false;
            double stepped;
            while (
                (stepped = SpanToUniformize(length, lastCost + work.Operations - spentBefore)) == 0
                && !TryStretch(length)
            )
            {
                wasCut = true;
                length /= 3;
                if (length < 1e-4 * Time || length < OpeningTime(problem) / 100)
                {
                    return null;
                }
            }

            Count++;
            lastCost = work.Operations - spentBefore;
            if (stepped > 0)
            {
                Uniformize(After(stepped));
                length = Math.Max(4 * stepped, Time);
                continue;
            }

            if (!IsDone && FallsThroughCeiling(length))
            {
                return null;
            }

            if (!IsDone && !TryDiscountRest() && End - Time > 8 * length)
            {
                TrySettle(settling);
            }

            // Steepness grows exponentially with the length where mass fades, and as a power of time where it builds up.
            double room = 0.9 * Math.Log(MostSteepness) / Math.Log(Math.Max(1.01, lastSteepness));
            length *= wasCut ? Math.Clamp(room, 1, 2) : Math.Max(room, Time / (Time - length));
        }

        return answers;
    }

    private void Open()
    {
        double time = Math.Min(OpeningTime(problem), End);
        Horizon[] early = [.. problem.Horizons.Where(horizon => horizon.Time <= time)];
        if (early.Length > 0)
        {
            answers.AddRange(UniformizationSolver.Solve(problem with { Horizons = early }, Strict));
        }

        if (!IsDone)
        {
            Uniformize(time);
        }
    }

    /// <summary>
    /// While a front of mass moves through the states, stretches are short and plain steps are cheaper. Gives the span
    /// that those cover for twice the work of a stretch, or 0 if that is no gain or they would round too much.
    /// </summary>
    private double SpanToUniformize(double length, double stretchCost)
    {
        double steps = Math.Min(
            2 * stretchCost / UniformizationSolver.StepOperations(problem),
            allowed / Rounding.Unit
        );
        double span = steps / OpeningSteps * OpeningTime(problem);
        return steps >= OpeningSteps && span >= 2 * length && error < context.Tolerance / 3 ? span : 0;
    }

    private void Uniformize(double end)
    {
        double[] asked = [.. problem.Horizons.Skip(answers.Count).Select(each => each.Time).TakeWhile(t => t <= end)];
        Horizon[] spans = [.. asked.Append(end).Select(time => SpanTo(time))];
        var onward = problem with { Start = mass, Horizons = spans, Functionals = [] };
        var found = UniformizationSolver.Solve(onward, Strict);
        var last = found[^1];
        if (problem.Accumulate)
        {
            double kept = Math.Exp(-problem.Discount * Time);
            Array.ForEach(found, each => TensorPrimitives.MultiplyAdd(each.Values, kept, occupancy, each.Values));
            occupancy = last.Values;
            last = UniformizationSolver.Solve(onward with { Accumulate = false, Horizons = [spans[^1]] }, Strict)[0];
        }

        error += found.Append(last).Max(each => each.Accuracy.Error);
        (mass, Time, lastFigure) = (last.Values, end, 0);
        Array.ForEach(found[..^1], each => Answer(each.Values, error));
        work.Count(last.Accuracy.Iterations * UniformizationSolver.StepOperations(problem));
    }

    private Horizon SpanTo(double time) =>
        problem.IsDiscrete ? Horizon.OfSteps((long)(time - Time)) : Horizon.OfTime(time - Time);

    /// <summary>The time a span from now: a whole number of steps, and no later than the last horizon.</summary>
    private double After(double span) =>
        span >= End - Time ? End : Time + (problem.IsDiscrete ? Math.Ceiling(span) : span);

    private bool TryStretch(double length)
    {
        double end = After(length);
        length = end - Time;
        double firstAsked = Math.Min(length, problem.Horizons[answers.Count].Time - Time);
        var (peaks, steepness) = Forecast.Of(resolvent, mass, length, firstAsked, floor);
        lastSteepness = steepness;
        work.IsFading = steepness > Math.Sqrt(MostSteepness);
        double step = length / (6 + (1.5 * length / Time));
        if (steepness > MostSteepness || !resolvent.Prepare(step, peaks, floor))
        {
            return false;
        }

        space.Begin(mass, peaks, floor, length, step);
        while (!space.IsFull && space.Grow(allowed / steepness / 4))
        {
            double spaceError = space.Truncation + space.Noise;
            if (space.Truncation * steepness <= allowed / 2 || space.Truncation < space.Noise / 4)
            {
                if (!(spaceError < 1e-3))
                {
                    continue;
                }

                steepness = TryAccept(end, peaks, spaceError);
                if (Time == end || !(space.Noise * steepness < 0.8 * allowed))
                {
                    break;
                }
            }
        }

        return Time == end;
    }

    /// <summary>Moves on to the end of the stretch if its error is small enough, and gives its true steepness.</summary>
    private double TryAccept(double end, double[] peaks, double spaceError)
    {
        var (endMass, endOccupancy, steepness) = Evaluate(end, peaks, needsMass: true);
        List<double[]> found = [];
        foreach (var horizon in problem.Horizons.Skip(answers.Count).TakeWhile(horizon => horizon.Time <= end))
        {
            var reached = (Mass: endMass, Occupancy: endOccupancy, Steepness: steepness);
            if (horizon.Time < end && steepness * spaceError <= allowed)
            {
                reached = Evaluate(horizon.Time, peaks, needsMass: !problem.Accumulate);
            }

            steepness = Math.Max(steepness, reached.Steepness);
            found.Add(problem.Accumulate ? reached.Occupancy : reached.Mass);
        }

        if (steepness * spaceError <= allowed)
        {
            error += steepness * spaceError;
            (mass, occupancy, Time) = (endMass, endOccupancy, end);
            found.ForEach(values => Answer(values, error));
        }

        return steepness;
    }

    private (double[] Mass, double[] Occupancy, double Steepness) Evaluate(double time, double[] peaks, bool needsMass)
    {
        double[] then = [];
        double[] total = [];
        double steepness = 1;
        if (needsMass)
        {
            then = space.Expand(space.Projection.At(time - Time), peaks, floor);
            TensorPrimitives.Divide(then, Sum.Of(then), then);
            steepness = Excess(peaks, then, 1);
        }

        if (problem.Accumulate)
        {
            double kept = Math.Exp(-problem.Discount * Time);
            total = space.Expand(space.Projection.Integral(time - Time, problem.Discount), peaks, floor);
            TensorPrimitives.MultiplyAdd(total, kept, occupancy, total);
            double span = problem.DiscountedSpan(time);
            double share = kept * problem.DiscountedSpan(time - Time) / span;
            steepness = Math.Max(steepness, share * Excess(peaks, total, 1 / span));
        }

        return (then, total, steepness);
    }

    /// <summary>The most by which a peak exceeds a multiple of its value.</summary>
    private double Excess(double[] peaks, double[] values, double factor)
    {
        double most = 0;
        for (int state = 0; state < peaks.Length; state++)
        {
            most = Math.Max(most, (peaks[state] + floor) / ((values[state] * factor) + floor));
        }

        return most;
    }

    /// <summary>The run is then of no use, except to tell at what pace the figure falls.</summary>
    private bool FallsThroughCeiling(double length)
    {
        if (problem.Accumulate || problem.FigureCeiling <= Rounding.Negligible)
        {
            return false;
        }

        double figure = (problem with { FigureCeiling = 1 }).LeastFigure(mass);
        if (figure < problem.FigureCeiling / 10 && figure < lastFigure / 2)
        {
            ExpectedFigure = figure * Math.Pow(figure / lastFigure, (End - Time) / length);
        }

        lastFigure = figure;
        return ExpectedFigure is not null;
    }

    /// <summary>Ends the run if discounting leaves nothing of the time to come.</summary>
    private bool TryDiscountRest()
    {
        if (problem.Discount == 0)
        {
            return false;
        }

        double rest = Math.Exp(-problem.Discount * Time);
        while (!IsDone && rest < allowed * problem.FigureCeiling)
        {
            Answer([.. occupancy], error + (rest / problem.FigureCeiling));
        }

        return IsDone;
    }

    /// <summary>Ends the run if the chain has reached its long run, or only fades.</summary>
    private void TrySettle(Settling settling)
    {
        if (settling.Look(mass, Count, End - Time) is not { } tail)
        {
            return;
        }

        double decay = problem.IsDiscrete ? -NearZero.Log1p(-tail.Loss) : tail.Loss;
        double kept = Math.Exp(-problem.Discount * Time);
        while (!IsDone)
        {
            double span = problem.Horizons[answers.Count].Time - Time;
            var (staying, gone) = problem.Accumulate
                ? FadingTotals.Of(problem, decay, span)
                : (Math.Exp(-decay * span), -NearZero.Expm1(-decay * span));
            double[] values = problem.Accumulate ? [.. occupancy] : new double[mass.Length];
            TensorPrimitives.MultiplyAdd(tail.Present ?? tail.Limit, kept * staying, values, values);
            TensorPrimitives.MultiplyAdd(tail.Limit, kept * gone, values, values);

            // An error in the rate of fading is magnified in what is left, but only if that is a figure.
            double folds = problem.Accumulate ? 1 : settling.FoldsThatCount(values, decay * span);
            Answer(values, error + tail.Error + (folds * Math.Min(tail.Error, settling.Change)));
        }
    }

    private void Answer(double[] values, double reached) =>
        answers.Add(new(values, new(SolverMethod.Krylov, reached, isProven: false, resolvent.Iterations)));
}
