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
    private readonly SolveContext context;
    private readonly double floor;
    private readonly double allowed;
    private readonly List<Solution> answers = [];
    private double[] mass = [];
    private double[] occupancy = [];
    private double error;
    private double lastFigure;
    private double lastSteepness;

    /// <param name="problem">The question, with the least figure that is expected as its ceiling.</param>
    /// <param name="resolvent">The chain.</param>
    /// <param name="space">Room for the vectors.</param>
    /// <param name="allowed">The error that one stretch may add.</param>
    /// <param name="context">The caller's options.</param>
    public Stretches(
        TransientProblem problem,
        IterativeResolvent resolvent,
        KrylovSpace space,
        double allowed,
        SolveContext context
    )
    {
        (this.problem, this.resolvent, this.space) = (problem, resolvent, space);
        (this.allowed, this.context) = (allowed, context);
        floor = problem.FigureCeiling / problem.Moves.Size;
    }

    public double Time { get; private set; }

    public int Count { get; private set; }

    /// <summary>If a figure has fallen below the ceiling, about where it will end.</summary>
    public double? ExpectedFigure { get; private set; }

    /// <summary>Whether mass that fades is what keeps the stretches short. That ends when it is below the floor.</summary>
    public bool IsFading => lastSteepness > Math.Sqrt(MostSteepness);

    private double End => problem.Horizons[^1].Time;

    private double MostSteepness => Math.Max(4, allowed / UsualNoise);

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
        while (!IsDone)
        {
            length = Math.Min(length, Math.Max(Time, 8 / problem.Discount));
            length = Math.Min(Math.Min(length, Growth * Time), End - Time);
            bool wasCut = false;
            while (!TryStretch(length))
            {
                wasCut = true;
                length /= 3;
                if (length < 1e-4 * Time || length < OpeningTime(problem) / 100)
                {
                    return null;
                }
            }

            Count++;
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
        var strict = context.With(context.Options with { Tolerance = allowed });
        if (early.Length > 0)
        {
            answers.AddRange(UniformizationSolver.Solve(problem with { Horizons = early }, strict));
        }

        if (IsDone)
        {
            return;
        }

        var opening = problem with
        {
            Horizons = [problem.IsDiscrete ? Horizon.OfSteps((long)time) : Horizon.OfTime(time)],
            Figures = [],
        };
        var reached = UniformizationSolver.Solve(opening with { Accumulate = false }, strict)[0];
        (mass, error, Time) = (reached.Values, reached.Accuracy.Error, time);
        if (problem.Accumulate)
        {
            occupancy = UniformizationSolver.Solve(opening, strict)[0].Values;
        }
    }

    private bool TryStretch(double length)
    {
        double end = length >= End - Time ? End : Time + (problem.IsDiscrete ? Math.Ceiling(length) : length);
        length = end - Time;
        double firstAsked = Math.Min(length, problem.Horizons[answers.Count].Time - Time);
        var (peaks, steepness) = Forecast.Of(resolvent, mass, length, firstAsked, floor);
        lastSteepness = steepness;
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
