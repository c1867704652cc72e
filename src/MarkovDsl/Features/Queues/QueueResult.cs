using MarkovDsl.Core;
using MarkovDsl.Features.Queues;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Transient.Uniformization;

namespace MarkovDsl;

/// <summary>A queue in the long run. Times are in the unit of its rates. Immutable.</summary>
public class QueueResult
{
    internal QueueResult(BirthDeathProcess process) => Process = process;

    /// <summary>The mean number waiting or in service.</summary>
    public double MeanInSystem => Process.MeanInQueue + Process.MeanBusy;

    /// <summary>The mean number waiting.</summary>
    public double MeanInQueue => Process.MeanInQueue;

    /// <summary>The mean time that an admitted arrival spends waiting and in service; 0 if none is admitted.</summary>
    public double MeanTimeInSystem => Throughput > 0 ? MeanInSystem / Throughput : 0;

    /// <summary>The mean time that an admitted arrival waits; 0 if none is admitted.</summary>
    public double MeanWait => Process.MeanWait;

    /// <summary>Admitted arrivals, and so departures of every kind, per unit time.</summary>
    public double Throughput => Process.Throughput;

    /// <summary>The mean number of busy servers over the number of servers.</summary>
    public double Utilization => Math.Min(1, Process.MeanBusy / Process.Servers);

    /// <summary>The share of offered arrivals that is lost.</summary>
    /// <exception cref="ModelException">Some birth rate is above the offered rate.</exception>
    public double BlockingProbability =>
        Process.Overfed is not { } n
            ? Process.BlockingProbability
            : throw new ModelException(
                $"With {n} in the system, more arrive than the offered rate of {TextTable.Number(Process.Offered)}, "
                    + "so there is no share that is lost. Pass offeredRate."
            );

    /// <summary>The chance that an admitted arrival finds every server busy.</summary>
    public double WaitProbability => Process.WaitProbability;

    private protected BirthDeathProcess Process { get; }

    /// <summary>The share of time with a given number in the system.</summary>
    /// <param name="n">The number, not negative.</param>
    public double Probability(int n)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(n);
        return Process.Probability(n);
    }

    /// <summary>An aligned table of the figures.</summary>
    public override string ToString() =>
        new TextTable("Queue", "Value")
            .Add(nameof(MeanInSystem), MeanInSystem)
            .Add(nameof(MeanInQueue), MeanInQueue)
            .Add(nameof(MeanTimeInSystem), MeanTimeInSystem)
            .Add(nameof(MeanWait), MeanWait)
            .Add(nameof(Throughput), Throughput)
            .Add(nameof(Utilization), Utilization)
            .Add(nameof(BlockingProbability), TextTable.NumberIfKnown(() => BlockingProbability))
            .Add(nameof(WaitProbability), WaitProbability)
            .ToString();
}

/// <summary>An M/M/c queue in the long run. Immutable.</summary>
public sealed class MMcResult : QueueResult
{
    private readonly double fullRate,
        spareRate;
    private readonly bool isUnlimited;

    internal MMcResult(BirthDeathProcess process, double fullRate, double spareRate)
        : base(process) =>
        (this.fullRate, this.spareRate, isUnlimited) = (
            fullRate,
            spareRate,
            process.IsEndless && process.Count == process.Servers + 1
        );

    /// <summary>The chance that an admitted arrival waits no longer than a time, not at all included.</summary>
    /// <param name="t">The time, not negative.</param>
    public double WaitWithin(double t)
    {
        // One who finds n must see n - c + 1 services end, at the rate of all the servers.
        double services = double.IsPositiveInfinity(t) ? t : fullRate * Arguments.Time(t).Time;
        if (Throughput == 0 || (!isUnlimited && services > (2.0 * Process.Count) + 1000))
        {
            return 1;
        }

        var ended = isUnlimited ? null : new Poisson(services);
        double waiting = ended is null ? -WaitProbability * NearZero.Expm1(-spareRate * t) : 0;
        return Math.Min(
            1,
            waiting
                + Enumerable
                    .Range(0, Process.Count)
                    .Sum(n =>
                        Process.Found(n) * (n < Process.Servers ? 1 : ended?.AtLeast(n - Process.Servers + 1) ?? 0)
                    )
        );
    }
}
