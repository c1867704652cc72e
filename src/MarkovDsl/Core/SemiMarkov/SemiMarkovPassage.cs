using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.LongRun;
using MarkovDsl.Solvers.Renewal;

namespace MarkovDsl.Core.SemiMarkov;

/// <summary>
/// A first passage of a semi-Markov process. The jump chain gives the visits v to each state. Let y be the visits
/// weighted by the time that has passed on entry; then E[T^2] is the sum of v E[H^2] + 2 y E[H].
/// </summary>
internal sealed class SemiMarkovPassage : PassageCore
{
    private readonly SemiMarkovCore stopped;
    private readonly ChainPassage jumps;

    public SemiMarkovPassage(SemiMarkovCore process, bool[] target, bool[]? avoided, SolveContext context)
        : base(target, avoided, context)
    {
        stopped = process.Keeping((from, _) => !Stops[from]);
        jumps = new(stopped.Jumps, target, avoided, context);
    }

    public override ProcessCore Stopped => stopped;

    public override double[] Ends => jumps.Ends;

    public override Accuracy Accuracy => SemiMarkovCore.WithQuadrature(jumps.Accuracy);

    public override double Probability => jumps.Probability;

    public override double[] ProbabilityFrom => jumps.ProbabilityFrom;

    public override double[] MeanFrom => field ??= jumps.EveryStart.Means(Law.MeanStays);

    public override double Resolution => 1e-8;

    public override double Mean => jumps.CanMiss ? double.PositiveInfinity : Total(Visits, Law.MeanStays);

    public override double Variance
    {
        get
        {
            double mean = Mean,
                own = Total(Visits, Law.OfStays(2));
            if (double.IsInfinity(mean + own))
            {
                return double.PositiveInfinity;
            }

            double square = own + (2 * Total(TimedVisits(), Law.MeanStays)),
                variance = square - (mean * mean);
            return variance > 1e-2 * square ? variance : VarianceOfStays(mean);
        }
    }

    public override double MeanIfReached
    {
        get
        {
            if (!jumps.CanMiss || !jumps.CanHit)
            {
                return Mean;
            }

            var leads = Reachability.From(stopped.Transitions.Reversed().Graph(), Target);
            var (times, transitions) = (
                Law.Moments(1),
                Enumerable.Range(0, Law.From.Length).Where(i => Visits[Law.From[i]] > 0)
            );
            return transitions.Any(i => leads[Law.To[i]] && double.IsInfinity(times[i]))
                ? double.PositiveInfinity
                : (
                    transitions.Where(i => Target[Law.To[i]] > 0).Sum(i => Visits[Law.From[i]] * times[i])
                    + Total(TimedVisits(), jumps.Hitting)
                ) / Probability;
        }
    }

    /// <summary>Values over time are right only absolutely.</summary>
    protected override double LeastSurvival => 1e-3;

    private HoldingLaw Law => stopped.Law;

    private double[] Visits =>
        field ??= [.. jumps.Transit.Values.Select(visits => Occupancy.Narrow(visits, "The number of visits"))];

    public override Outcome Totals()
    {
        var visits = jumps.Totals().Values;
        return stopped.Outcome(
            [.. visits.Zip(Law.MeanStays, Product)],
            () => [.. Law.Chances.Select((chance, i) => Product(visits[Law.From[i]], chance))],
            Accuracy
        );
    }

    private static double Product(double count, double each) => count == 0 || each == 0 ? 0 : count * each;

    private static double Total(double[] counts, double[] each) => Sum.Of([.. counts.Zip(each, Product)]);

    /// <summary>
    /// The variance where it is small beside the squared mean. With m the mean time left, each stay H from i to j adds
    /// E[(H + m_j - m_i)^2], so nothing cancels.
    /// </summary>
    private double VarianceOfStays(double mean)
    {
        var (left, _) = PassageVariance.TimeLeft(jumps.Fate, jumps.Transit, Law.MeanStays, Context);
        double variance = stopped.Start.Select((chance, state) => chance * Math.Pow(left[state] - mean, 2)).Sum();
        foreach (var race in Law.Races.Where(race => Visits[race.State] > 0))
        {
            variance += Visits[race.State] * race.Spread(transition => left[race.State] - left[Law.To[transition]]);
        }

        // Fixed times alone leave only the rounding of m.
        return Math.Sqrt(variance) > 1e-14 * mean ? variance : 0;
    }

    /// <summary>y. Stays of infinite mean are left out, since callers have dealt with those that matter.</summary>
    private double[] TimedVisits()
    {
        var source = new double[Law.Size];
        foreach (
            var (i, time) in Law.Moments(1)
                .Index()
                .Where(pair => double.IsFinite(pair.Item) && jumps.Fate.Transient[Law.To[pair.Index]])
        )
        {
            source[Law.To[i]] += Visits[Law.From[i]] * time;
        }

        var moves = jumps.Stopped.Rates;
        bool[] inside =
        [
            .. Reachability
                .From(moves, source)
                .Zip(jumps.Fate.Transient, (isReached, isTransient) => isReached && isTransient),
        ];
        var timed = OccupancySolver.Solve(moves, inside, Occupancy.Widen(source), 0, [jumps.Hitting], Context);
        return [.. timed.Values.Select(value => Occupancy.Narrow(value, "The variance"))];
    }
}
