using MarkovDsl.Core;
using MarkovDsl.Features.Queues;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Transient.Uniformization;

namespace MarkovDsl;

/// <summary>An M/M/c queue in the long run. Immutable.</summary>
public sealed class MMcResult : QueueResult
{
    private readonly double fullRate;
    private readonly double excess;
    private readonly int? capacity;

    internal MMcResult(BirthDeathProcess process, double fullRate, double excess, int? capacity)
        : base(process) => (this.fullRate, this.excess, this.capacity) = (fullRate, excess, capacity);

    /// <summary>The chance that an admitted arrival waits no longer than a time, not at all included.</summary>
    /// <param name="t">The time, not negative.</param>
    public double WaitWithin(double t)
    {
        double time = double.IsPositiveInfinity(t) ? t : Arguments.Time(t).Time;
        if (WaitProbability == 0)
        {
            return 1;
        }

        double waited = capacity is { } room
            ? WaitedWithin(time, room)
            : -WaitProbability * NearZero.Expm1(excess * time);
        return Math.Min(1, Process.PromptProbability + waited);
    }

    /// <summary>One who finds k waiting must see k + 1 services end, at the rate of all the servers.</summary>
    private double WaitedWithin(double time, int room)
    {
        int places = room - Process.Servers;
        if (fullRate * time > (2.0 * places) + 1000)
        {
            return WaitProbability;
        }

        var ended = new Poisson(fullRate * time);
        var run = GeometricRun.Of(Process.Offered, fullRate, excess);
        int sure = (int)Math.Min(ended.First, places);
        Sum served = default;
        served.Add(Process.Found(Process.Servers, sure, run));
        for (int ahead = sure; ahead < places && ended.AtLeast(ahead + 1L) > 0; ahead++)
        {
            served.Add(Process.Found(Process.Servers + ahead, 1, run) * ended.AtLeast(ahead + 1L));
        }

        return served.Value;
    }
}
