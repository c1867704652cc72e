using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Queues;

/// <summary>
/// The long run of a birth-death process: p(n + 1) = p(n) birth(n) / death(n + 1). Weights and their sums have a wide
/// exponent, since with thousands of servers they pass 1e308 long before the mode. States are summed block by block,
/// and in closed form wherever the rates stay the same. Only the first weight of each block is kept.
/// </summary>
internal sealed class BirthDeathProcess
{
    /// <summary>Many short periods divide it, since rates may alternate.</summary>
    private const int Block = 240;

    /// <summary>The most states that are summed one by one.</summary>
    private const int MostStates = 200_000_000;

    /// <summary>A process is followed at least this far, or until it has died away, in case it ends soon after.</summary>
    private const int LeastStates = 100_000;

    /// <summary>The weights that follow one by this many powers of e matter to no figure.</summary>
    private const double DiedAway = 50;

    private readonly BirthDeathRates rates;
    private readonly List<Stretch> stretches = [];
    private QueueSums sums;
    private int nextProbe;

    /// <summary>The last state, if the process has one that was reached.</summary>
    private int? last;

    public BirthDeathProcess(BirthDeathRates rates, int servers, double? offeredRate)
    {
        (this.rates, Servers) = (rates, servers);
        Offered = offeredRate ?? rates.Birth(0);
        Solve();
    }

    public int Servers { get; }

    public double Offered { get; }

    /// <summary>A number in the system at which more arrive than are offered, which leaves blocking without meaning.</summary>
    public int? Overfed { get; private set; }

    public double MeanInQueue => (double)(sums.Queued / sums.Total);

    public double MeanBusy => (double)(sums.Busy / sums.Total);

    public double Throughput => (double)(sums.Admitted / sums.Total);

    public double MeanWait => PerArrival(sums.Queued);

    public double WaitProbability => Math.Min(1, PerArrival(sums.Delayed));

    /// <summary>The chance that an admitted arrival finds a server free.</summary>
    public double PromptProbability => Math.Min(1, PerArrival(sums.Prompt));

    /// <summary>The share of time in which someone waits.</summary>
    public double QueueProbability => (double)(sums.Waiting / sums.Total);

    public double BlockingProbability =>
        sums.Lost.IsZero ? 0 : Math.Min(1, (double)(sums.Lost / (sums.Total * Offered)));

    public static ModelException Unstable(double load) =>
        new(
            $"The queue is unstable: its load is {TextTable.Number(load)}, and only below 1 do arrivals not outrun service. "
                + "Add servers or a capacity."
        );

    public double Probability(int n) => (double)(Weight(n) / sums.Total);

    /// <summary>The chance that an admitted arrival finds one of some numbers, over which the rates are those of a run.</summary>
    public double Found(int first, double count, GeometricRun run) =>
        count <= 0 ? 0 : PerArrival(Weight(first) * run.Total(count) * rates.Birth(first));

    private double PerArrival(ExtendedRange sum) => sums.Admitted.IsZero ? 0 : (double)(sum / sums.Admitted);

    private ExtendedRange Weight(int n)
    {
        if (n > last || n > rates.Capacity)
        {
            return default;
        }

        int index = stretches.BinarySearch(
            new(n, default, null),
            Comparer<Stretch>.Create((a, b) => a.First.CompareTo(b.First))
        );
        var (first, weight, run) = stretches[index >= 0 ? index : ~index - 1];
        if (run is { } geometric)
        {
            return weight * geometric.Power(n - first);
        }

        // Past the last block the weights only fall, so they are followed until they are nothing.
        for (int k = first; k < n && !weight.IsZero; k++)
        {
            bool isNothing = k >= first + Block && (double)(weight / sums.Total) == 0;
            double arriving = isNothing ? 0 : rates.Birth(k);
            weight = arriving == 0 ? default : weight * arriving / rates.Death(k + 1);
        }

        return weight;
    }

    private void Solve()
    {
        var (n, weight, summed) = (0, (ExtendedRange)1, 0);
        while (true)
        {
            summed += Block;
            var (ratio, isSteady) = AddBlock(ref n, ref weight);
            if (last is not null || (isSteady && !AddRun(ref n, ref weight)))
            {
                return;
            }

            if (!(n >= rates.ConstantFrom) && HasDiedAway(weight, n, ratio))
            {
                return;
            }

            if (
                summed >= LeastStates
                && int.IsPow2(summed / Block)
                && rates is { Capacity: null, IsStable: false }
                && ratio >= 1
            )
            {
                RequireStability(n);
            }

            if (summed >= MostStates || (rates.Capacity is null && n > int.MaxValue - Block))
            {
                throw new SolverException(
                    FormattableString.Invariant(
                        $"The queue's tail could not be bounded: at {n:N0} in the system its rates still change, its load is {ratio:G10}, "
                    ) + "and it has not died away. Give it a smaller capacity."
                );
            }
        }
    }

    /// <summary>Sums a block one by one, and tells its mean ratio of birth to death, and whether its rates stayed the same.</summary>
    private (double Ratio, bool IsSteady) AddBlock(ref int n, ref ExtendedRange weight)
    {
        stretches.Add(new(n, weight, null));
        var opening = weight;
        QueueSums block = default;
        (double Birth, double Death) previous = default;
        double roundedAway = 0;
        int changes = 0;
        for (int count = 0; count < Block; count++, n++)
        {
            double arriving = rates.Birth(n);
            NoteArrivals(n, arriving);
            block.Add(weight, (double)n - Servers, Math.Min(n, Servers), arriving, Offered);
            if (arriving == 0)
            {
                last = n;
                break;
            }

            double leaving = rates.Death(n + 1);
            changes += count > 0 && (arriving, leaving) != previous ? 1 : 0;
            previous = (arriving, leaving);

            // Over millions of states the same rounding of a ratio would add up, so it is made good after each block.
            double ratio = arriving / leaving;
            if (double.IsNormal(ratio) && arriving > 1e-280)
            {
                weight *= ratio;
                roundedAway += Math.FusedMultiplyAdd(-ratio, leaving, arriving) / arriving;
            }
            else
            {
                weight = weight * arriving / leaving;
            }
        }

        weight *= 1 + roundedAway;
        sums.Add(block);
        var growth = weight / opening;
        double doublings = growth.Exponent + Math.Log2((double)(growth * new ExtendedRange(1, -growth.Exponent)));
        return (Math.Pow(2, doublings / Block), changes == 0 || n > rates.ConstantFrom);
    }

    /// <summary>Sums the states up to the next change of the rates in closed form. False if that was all the rest.</summary>
    private bool AddRun(ref int n, ref ExtendedRange weight)
    {
        double arriving = rates.Birth(n);
        if (arriving == 0 || n == Servers)
        {
            return true;
        }

        double leaving = rates.Death(n + 1);
        double excess = n >= rates.ConstantFrom && rates.ExactExcess is { } exact ? exact : arriving - leaving;
        var run = GeometricRun.Of(arriving, leaving, excess);
        double matters = run.LogRatio < 0 ? n - (DiedAway / run.LogRatio) : MostStates / 10;
        int? end = rates.NextChange(n, Math.Max(matters, LeastStates));
        if (end is null && (run.LogRatio >= 0 || Math.Abs(excess) <= 4 * Rounding.Unit * arriving))
        {
            throw Unstable(arriving / leaving);
        }

        // The figures have a corner at the number of servers.
        if (n < Servers && (end > Servers || (end is null && Servers < int.MaxValue - Block)))
        {
            end = Servers;
        }

        double count = end - n ?? double.PositiveInfinity;
        double offset = run.MeanOffset(count);
        NoteArrivals(n, arriving);
        stretches.Add(new(n, weight, run));
        sums.Add(weight * run.Total(count), n - Servers + offset, Math.Min(n + offset, Servers), arriving, Offered);
        if (end is null)
        {
            return false;
        }

        (n, weight) = (end.Value, weight * run.Power(count));
        stretches.Add(new(n, weight, null));
        return true;
    }

    private void NoteArrivals(int n, double arriving) =>
        Overfed ??= arriving > Offered * (1 + (4 * Rounding.Unit)) ? n : null;

    private void RequireStability(int n)
    {
        var far = rates.FarRatios(n).ToList();
        if (far.Count > 0 && far.TrueForAll(each => each >= 1))
        {
            throw Unstable(far[^1]!.Value);
        }
    }

    /// <summary>
    /// Whether the rest is negligible. No function can be checked at every n, so the bound takes the largest ratio of
    /// birth to death that is found at the powers of two beyond.
    /// </summary>
    private bool HasDiedAway(ExtendedRange weight, int n, double ratio)
    {
        double share = (double)(weight / (sums.Queued.IsZero ? sums.Total : sums.Queued));
        bool isFarOut = n > Servers && n >= LeastStates && rates.Capacity is null;
        if (ratio >= 1 || n < nextProbe || share > (isFarOut ? 1e-20 : 1e-320))
        {
            return false;
        }

        nextProbe = (int)Math.Min(int.MaxValue, n + (n / 8L));
        var far = rates.FarRatios(n).TakeWhile(each => each is not null).ToList();
        double largest = far.Append(ratio).Max()!.Value;
        return largest < 1 && share * n / ((1 - largest) * (1 - largest)) < 1e-16;
    }

    /// <summary>States from a number on, with the first one's weight and, if their rates are the same, their run.</summary>
    private readonly record struct Stretch(int First, ExtendedRange Weight, GeometricRun? Run);
}
