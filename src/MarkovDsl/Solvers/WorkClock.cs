using System.Diagnostics;

namespace MarkovDsl.Solvers;

/// <summary>Reports the progress of work whose cost shows only as it goes, and refuses it once it looks like hours.</summary>
/// <param name="stage">What is being done.</param>
/// <param name="advice">What to try instead.</param>
/// <param name="context">The caller's options.</param>
internal sealed class WorkClock(string stage, string advice, SolveContext context)
{
    private const double TrialSeconds = 1;

    private readonly long started = Stopwatch.GetTimestamp();
    private double reported = -1;
    private (double Seconds, double Fraction) mark;

    public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    public static SolverException TooLong(string stage, double seconds, string advice) =>
        new(
            FormattableString.Invariant(
                $"{stage} would take about {Math.Min(seconds / 3600, 1e300):G2} hours. {advice}"
            )
        );

    /// <summary>Call it often, on the caller's thread. The pace is judged over each doubling of the time spent, unless it is still rising fast.</summary>
    public void Tick(long completed, double? fraction)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        double seconds = Seconds;
        if (seconds - reported >= 0.05)
        {
            reported = seconds;
            context.Report(stage, completed, fraction);
        }

        if (fraction is { } done && seconds >= Math.Max(TrialSeconds, 2 * mark.Seconds))
        {
            double left = (1 - done) * (seconds - mark.Seconds) / (done - mark.Fraction);
            mark =
                left > SolveContext.LongestWork && mark.Seconds > 0 && done <= 5 * mark.Fraction
                    ? throw TooLong(stage, left, advice)
                    : (seconds, done);
        }
    }
}
