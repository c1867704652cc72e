using MathNet.Numerics.Distributions;

namespace MarkovDsl.Features.Simulation;

/// <summary>
/// The 95 % interval of a mean over runs. It is Wilson's for a proportion, and otherwise Student's with allowances for
/// what a finite number of runs tends to miss. Runs beyond the farthest one seen, at a distance d from the mean, make
/// up at most 3.7 in n, 39 times in 40. In a tail like x^(-1/g) they overshoot it by d g / (1 - g) on average, and g is
/// estimated from the farthest runs (Hill, 1975). From g = 1/2 on there is no variance, and no interval is sure.
/// </summary>
internal static class ConfidenceInterval
{
    private const double Z = 1.959963984540054;

    /// <summary>-ln(0.025): the most events to expect where none was seen.</summary>
    private const double Unseen = 3.7;

    /// <summary>The g from which an estimate is doubtful.</summary>
    private const double HeavyTail = 0.5;

    /// <summary>A larger g is taken for this one, whose allowance is still finite.</summary>
    private const double HeaviestTail = 0.9;

    /// <summary>The lower bounds of a Poisson mean with 0 to 3 events seen.</summary>
    private static readonly double[] FewEvents = [0, 0.0513, 0.3554, 0.8177];

    /// <summary>The estimate for a figure that must lie between two bounds, which may be infinite.</summary>
    /// <param name="sample">The runs.</param>
    /// <param name="floor">The least possible value.</param>
    /// <param name="ceiling">The greatest.</param>
    /// <param name="unseen">How far up a run that differs would be, if the ceiling does not tell.</param>
    /// <param name="missed">What the runs are expected to have missed below and above, in states that few came to.</param>
    public static Estimate Of(
        in Sample sample,
        double floor,
        double ceiling,
        double? unseen = null,
        Func<(double Below, double Above)>? missed = null
    )
    {
        if (!double.IsFinite(sample.Mean) || !double.IsFinite(sample.Squares))
        {
            throw new SolverException("A simulated figure is too large for a double. Use a larger unit for it.");
        }

        double mean = Math.Clamp(sample.Mean, floor, ceiling);
        var (atLeast, atMost) = (sample.NegatedLowest.Ties, sample.Highest.Ties);
        if (sample.Most - sample.Least <= Sample.Noise * Math.Abs(mean))
        {
            // A run that differs, if one in more than this share did, would have been seen 39 times in 40.
            double share = 1 - Math.Pow(0.025, 1.0 / sample.Count);
            return Between(share * (mean - floor), share * (unseen ?? (ceiling - mean)), isDoubtful: false);
        }

        if (sample.Least == floor && sample.Most == ceiling && atLeast + atMost == sample.Count)
        {
            double range = ceiling - floor;
            return Between(
                range * Wilson(atMost, sample.Count),
                range * Wilson(atLeast, sample.Count),
                isDoubtful: false
            );
        }

        var (missedBelow, missedAbove) = missed?.Invoke() ?? default;
        var below = Side(sample, sample.NegatedLowest, sample.Highest, -sample.Mean, missedBelow);
        var above = Side(sample, sample.Highest, sample.NegatedLowest, sample.Mean, missedAbove);
        return Between(below.Width, above.Width, below.IsDoubtful || above.IsDoubtful);

        Estimate Between(double below, double above, bool isDoubtful) =>
            new(mean, Math.Max(floor, mean - below), Math.Min(ceiling, mean + above), isDoubtful);
    }

    private static double Student(double freedom) =>
        freedom > 1000 ? Z + (2.38 / freedom) : StudentT.InvCDF(0, 1, freedom, 0.975);

    /// <summary>How far the interval reaches on one side, with all signs such that this is the upper one.</summary>
    /// <param name="sample">The runs.</param>
    /// <param name="near">The farthest values on this side.</param>
    /// <param name="opposite">Those on the other, with the opposite sign.</param>
    /// <param name="mean">The mean.</param>
    /// <param name="missed">What the runs are expected to have missed on this side.</param>
    private static (double Width, bool IsDoubtful) Side(
        in Sample sample,
        in Extremes near,
        in Extremes opposite,
        double mean,
        double missed
    )
    {
        long runs = sample.Count;
        double error = Math.Sqrt(sample.Squares / (runs - 1) / runs);
        double lean = near[0] - mean - (mean + opposite[0]);
        if (lean <= 0)
        {
            // Far runs on the other side swell the standard error, but put nothing in doubt on this one.
            double spread = Math.Sqrt(sample.Squares);
            double skew = Math.Clamp(Cubes(opposite, -mean, spread) - Cubes(near, mean, spread), 0, 1);
            return ((error * (Student(runs - 1) - skew)) + (2 * missed), missed > Z * error);
        }

        // When most runs sit at one end, the few others carry all the information.
        long others = runs - opposite.Ties;
        bool isRare = 2 * others < runs;
        double weight = TailWeight(near, mean, -opposite[0], others);
        double tail = lean * (2 + (Unseen * weight / (1 - weight))) / runs;
        double fewness = isRare ? 2 * error / Math.Sqrt(others) : 0;
        double width = error * Student(isRare ? others + 1 : runs - 1);
        return (width + Math.Max(Math.Max(tail, fewness), 2 * missed), weight >= HeavyTail || missed > Z * error);
    }

    private static double Cubes(in Extremes extremes, double mean, double unit)
    {
        double sum = 0;
        for (int rank = 0; rank < extremes.Count && extremes[rank] > mean; rank++)
        {
            sum += Math.Pow((extremes[rank] - mean) / unit, 3);
        }

        return sum;
    }

    /// <summary>Hill's estimate of g, from the farthest of the runs that differ from the least. Too few count as heavy.</summary>
    private static double TailWeight(in Extremes highest, double mean, double least, long differing)
    {
        int used = (int)Math.Min(highest.Count, 1 + (differing / 5));
        while (used > 1 && highest[used - 1] <= mean)
        {
            used--;
        }

        if (used < 3)
        {
            return HeavyTail;
        }

        // A power law needs an origin. The least value would hide a tail that sets in above a wide body.
        double origin = (least + mean) / 2;
        double logs = 0;
        for (int rank = 0; rank < used - 1; rank++)
        {
            logs += Math.Log((highest[rank] - origin) / (highest[used - 1] - origin));
        }

        return Math.Min(logs / (used - 1), HeaviestTail);
    }

    /// <summary>
    /// How far Wilson's lower bound lies below a proportion; for up to three successes, the Poisson bound that Brown,
    /// Cai and DasGupta (2001) put in its place.
    /// </summary>
    private static double Wilson(long successes, long runs)
    {
        double spread = Math.Sqrt(((double)successes * (runs - successes) / runs) + (Z * Z / 4));
        double bound =
            successes < FewEvents.Length
                ? FewEvents[successes] / runs
                : (successes + (Z * Z / 2) - (Z * spread)) / (runs + (Z * Z));
        return ((double)successes / runs) - bound;
    }
}
