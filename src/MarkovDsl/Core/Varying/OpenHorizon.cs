using MarkovDsl.Foundation;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>
/// Follows a chain with varying rates over windows of time that double in length, until the live mass no longer
/// matters and a <see cref="Forecast"/> agrees. If some is left after the last window, the trend of the last few shows
/// whether the answer has a limit.
/// </summary>
internal sealed class OpenHorizon
{
    public const double LastWindow = 1e100;

    /// <summary>Mass of which a window keeps more than this is not leaving.</summary>
    public const double Stalled = 0.9999;

    private const double FirstWindow = 1e-6;

    /// <summary>A step's number is a long, so a law in steps is known only up to about here.</summary>
    private const double LastStep = 1L << 61;

    /// <summary>The work that any question may take before it is given up, and what each state adds to that.</summary>
    private const double Patience = 2e10;

    private const double PatiencePerState = 4e6;

    private readonly OpenQuestion question;
    private readonly ForwardSolver solver;
    private readonly double earlierValue;
    private readonly double negligible;

    /// <summary>The answer as of the last window, for totals, whose sum is too dear to take at every step.</summary>
    private double lastValue;

    /// <summary>The elapsed time before which the solver may not stop.</summary>
    private double notBefore;

    /// <param name="question">The question.</param>
    /// <param name="solver">A solver for it that has not yet moved.</param>
    /// <param name="earlierValue">The part of the answer that comes before the solver's origin.</param>
    public OpenHorizon(OpenQuestion question, ForwardSolver solver, double earlierValue)
    {
        (this.question, this.solver, this.earlierValue) = (question, solver, earlierValue);
        negligible = Math.Min(question.Context.Tolerance, 1e-9) / (question.DiscountRate > 0 ? 1e4 : 1e3);
    }

    private double Value => earlierValue + question.ValueOf(solver);

    private double Live => solver.Holdings.In(question.IsLive);

    /// <exception cref="SolverException">The chain does not come to rest, or not within the tolerance.</exception>
    public static Limit Solve(OpenQuestion question)
    {
        var solver = Begin(question);
        double atOnce = question is { Moment: 0, Target: { } target } ? solver.Holdings.In(target) : 0;
        var limit = new OpenHorizon(question, solver, atOnce).Follow();
        Array.ForEach(limit.Legs, leg => leg.RequireAccuracy());
        if (!Array.Exists(limit.Legs, leg => leg.HasMetNoise))
        {
            question.Context.Require(limit.Accuracy);
        }
        return limit;
    }

    /// <summary>Follows the chain until a test holds, which is tried after every step, or to the last window.</summary>
    public static ForwardSolver Until(OpenQuestion question, Func<ForwardSolver, bool> isDone)
    {
        var solver = Begin(question);
        double window = FirstWindowOf(question);
        while (window <= LastWindow && !solver.AdvanceUntil(question.Origin + window, () => isDone(solver)))
        {
            window *= 2;
        }

        return solver;
    }

    public static SolverException Endless(OpenQuestion question, double time) =>
        new(
            $"The chain had not come to rest by {TextTable.Number(time)}, and what the rates do later is not known. "
                + question.Advice
        );

    public Limit Follow()
    {
        var trend = new WindowTrend();
        var farTail = solver is StepRecursion ? new FarTail(question) : null;
        for (double window = Math.Max(FirstWindowOf(question), 2 * solver.Elapsed); window <= LastWindow; window *= 2)
        {
            if (Cross(window) is { } limit)
            {
                return limit;
            }

            lastValue = Value;
            trend.Add(lastValue, Live);
            if (farTail?.Try(solver, lastValue) is { } joined)
            {
                return joined;
            }

            bool isUnreadable = question.IsDiscrete && window == LastStep;
            if (trend.IsPowerLaw && (isUnreadable || IsBetterExtrapolated(trend)))
            {
                break;
            }
        }

        if (trend.Rest(question.Context.Tolerance) is not var (tail, error) || (question.Moment == 0 && tail > 1))
        {
            throw Endless(question, solver.Time);
        }

        double value = lastValue + tail;
        return new([solver], value, trend.IsStalled || IsSomeLost())
        {
            Error = error > 0 ? error / value : 0,
            Extrapolated = tail > 0 ? 1 - (lastValue / value) : 0,
        };
    }

    private static SolverException OutOfWork(OpenQuestion question, ForwardSolver solver) =>
        new(
            FormattableString.Invariant(
                $"After {solver.Effort.Operations:0.0e+0} operations the rates had been followed "
            )
                + $"to {TextTable.Number(solver.Time)}, where a share of {TextTable.Brief(solver.Holdings.In(question.IsLive))} "
                + $"of the mass had not yet come to rest. {question.Advice}"
        );

    private static double FirstWindowOf(OpenQuestion question) =>
        question.IsDiscrete ? 1 : Math.Max(FirstWindow, 1e-3 * question.Origin);

    private static ForwardSolver Begin(OpenQuestion question)
    {
        double budget = Patience + (PatiencePerState * question.Source.StateCount);
        var effort = new Effort(question.Advice, question.Context) { Budget = budget };
        var solver = question.Begin(effort);
        effort.Refusal = () => OutOfWork(question, solver);
        return solver;
    }

    /// <summary>Goes on to the end of a window, unless the answer is complete before then.</summary>
    private Limit? Cross(double window)
    {
        solver.Importance = lastValue > 0 ? Math.Clamp(question.Worth(window) / lastValue, 1, 1e200) : 1;
        if (solver.Holdings.In(question.IsLive) > 1e-3)
        {
            // While the bulk of the mass is live, the answer so far says nothing of its size.
            solver.Importance = 1;
        }

        while (solver.AdvanceUntil(question.Origin + window, MayStop))
        {
            if (Live == 0 || question.DiscountRate > 0)
            {
                return new([solver], Value, IsSomeLost()) { Error = Share() };
            }

            var forecast = Forecast.Make(question, solver, Value, 20 * negligible);
            if (forecast.MattersUntil == 0)
            {
                return new([solver], Value, forecast.IsSomeLost) { Error = 2 * forecast.Share };
            }

            notBefore = forecast.MattersUntil;
        }

        return null;
    }

    /// <summary>A heavy tail may still matter where its formula has no digits left. Its trend is then the better guide.</summary>
    private bool IsBetterExtrapolated(WindowTrend trend) =>
        solver.HasMetNoise
        && question is { Target: not null, Accumulates: false }
        && trend.Rest(question.Context.Tolerance) is not null
        && Forecast.KeepsShare(question, solver, trend.LiveRatio);

    private bool IsSomeLost() => solver.Holdings.In(question.IsLost) > 0;

    private bool MayStop()
    {
        double share = Share();
        return share == 0 || (share <= negligible && solver.Elapsed >= notBefore);
    }

    /// <summary>The share of the answer that the live mass would add if it did not linger.</summary>
    private double Share()
    {
        double worth = Live * question.Worth(solver.Elapsed);
        return worth == 0 ? 0 : worth / (question.Target is null ? lastValue : Value);
    }
}
