using MarkovDsl.Core;
using MarkovDsl.Features.Queues;
using MarkovDsl.Foundation;

namespace MarkovDsl;

/// <summary>
/// A queue whose callers give up, in the long run. Its waits and its throughput count those who give up too. Immutable.
/// </summary>
public sealed class ErlangAResult : QueueResult
{
    private readonly double fullRate;
    private readonly double abandonRate;
    private readonly ServedWaits waits;

    internal ErlangAResult(BirthDeathProcess process, double fullRate, double abandonRate, ServedWaits waits)
        : base(process) => (this.fullRate, this.abandonRate, this.waits) = (fullRate, abandonRate, waits);

    /// <summary>The share of all arrivals that gives up before being served.</summary>
    public double AbandonProbability => Math.Min(1, abandonRate * MeanWait);

    /// <summary>The share of all arrivals whose service begins within a time, at once included: the service level.</summary>
    /// <param name="t">The time, not negative.</param>
    public double ServedWithin(double t)
    {
        double time = double.IsPositiveInfinity(t) ? t : Arguments.Time(t).Time;
        if (WaitProbability == 0)
        {
            return 1;
        }

        // Whenever a service ends while someone waits, one who has waited is served.
        double servedAfterWaiting = fullRate * Process.QueueProbability / Process.Offered;
        return Math.Min(1, Process.PromptProbability + (servedAfterWaiting * waits.ShareWithin(time)));
    }

    private protected override TextTable Table() => base.Table().Add(nameof(AbandonProbability), AbandonProbability);
}
