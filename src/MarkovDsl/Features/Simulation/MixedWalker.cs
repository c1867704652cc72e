using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>
/// Walks a model with both holding times and rates of global time. The clocks are drawn on entry into a state, and the
/// rates then have until the earliest of them to fire first. The clocks' transitions are numbered first.
/// </summary>
internal sealed class MixedWalker : Walker<int>
{
    private readonly Walker<int> clocks;
    private readonly Walker<int> rates;

    public MixedWalker(Walker<int> clocks, Walker<int> rates)
    {
        (this.clocks, this.rates) = (clocks, rates);
        Flows = [.. clocks.Flows!, .. rates.Flows!];
        Rewards = [.. clocks.Rewards.Zip(rates.Rewards, Joined)];

        double[]? Joined(double[]? byClock, double[]? byRate) => byClock is null ? null : [.. byClock, .. byRate!];
    }

    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int fired)
    {
        int byClock = place;
        double due = clocks.Next(ref byClock, now, horizon, random, out fired);
        double until = Math.Min(due, horizon);
        while (now < until)
        {
            int byRate = place;
            now = rates.Next(ref byRate, now, until, random, out int rate);
            if (now <= until && rate != Nothing)
            {
                (place, fired) = (byRate, clocks.Flows!.Length + rate);
                return now;
            }
        }

        place = byClock;
        return due;
    }
}
