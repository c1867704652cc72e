using MarkovDsl.Features.Queues;
using MarkovDsl.Foundation;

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
    public override string ToString() => Table().ToString();

    private protected virtual TextTable Table() =>
        new TextTable("Queue", "Value")
            .Add(nameof(MeanInSystem), MeanInSystem)
            .Add(nameof(MeanInQueue), MeanInQueue)
            .Add(nameof(MeanTimeInSystem), MeanTimeInSystem)
            .Add(nameof(MeanWait), MeanWait)
            .Add(nameof(Throughput), Throughput)
            .Add(nameof(Utilization), Utilization)
            .Add(nameof(BlockingProbability), TextTable.NumberIfKnown(() => BlockingProbability))
            .Add(nameof(WaitProbability), WaitProbability);
}
