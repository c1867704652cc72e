using System.Diagnostics;

namespace MarkovDsl.Solvers;

/// <summary>
/// Counts work whose cost shows only as it goes, reports its progress, and refuses it once the count looks like hours.
/// The unit is one operation: about one multiplication and addition along a transition. Only the count decides, so the
/// same question is answered or refused on every machine; the clock merely spaces the reports.
/// </summary>
/// <param name="stage">What is being done.</param>
/// <param name="advice">What to try instead.</param>
/// <param name="context">The caller's options.</param>
internal sealed class WorkMeter(string stage, string advice, SolveContext context)
{
    /// <summary>The pace of an ordinary core, by which a count is put into words.</summary>
    public const double OperationsPerSecond = 1e9;

    /// <summary>Work that is expected to take more operations than this, about an hour's, is refused.</summary>
    public const double MostOperations = 3600 * OperationsPerSecond;

    private static readonly TimeSpan BetweenReports = TimeSpan.FromMilliseconds(50);

    private long reportedAt;
    private (double Operations, double Fraction) mark;

    /// <summary>The work done so far.</summary>
    public double Operations { get; private set; }

    public static SolverException TooLong(string stage, double operations, string advice) =>
        new(
            FormattableString.Invariant(
                $"{stage} would take about {operations:0.0e+0} operations, some {operations / MostOperations:G2} hours on one core. {advice}"
            )
        );

    /// <summary>Counts a piece of work. Call it often, on the caller's thread.</summary>
    /// <param name="operations">The work since the last call.</param>
    /// <param name="completed">The states, steps or runs finished so far.</param>
    /// <param name="fraction">The share of the whole that is done, or null where the end is unknown.</param>
    public void Count(double operations, long completed, double? fraction)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        Operations += operations;
        if (Stopwatch.GetElapsedTime(reportedAt) >= BetweenReports)
        {
            reportedAt = Stopwatch.GetTimestamp();
            context.Report(stage, completed, fraction);
        }

        if (fraction is { } done && Operations >= Math.Max(OperationsPerSecond, 2 * mark.Operations))
        {
            JudgePace(done);
        }
    }

    /// <summary>The pace is judged over each doubling of the work, unless it is still rising fast.</summary>
    private void JudgePace(double done)
    {
        double gained = done - mark.Fraction;
        bool isSteady = mark.Operations > 0 && done <= 5 * mark.Fraction;
        if (isSteady && gained > 0)
        {
            double left = (1 - done) * (Operations - mark.Operations) / gained;
            if (left > MostOperations)
            {
                throw TooLong(stage, left, advice);
            }
        }

        if (Operations > MostOperations)
        {
            throw new SolverException(
                FormattableString.Invariant($"{stage} was stopped after {Operations:0.0e+0} operations. {advice}")
            );
        }

        mark = (Operations, done);
    }
}
