using MathNet.Numerics.Distributions;

namespace MarkovDsl.Features.Simulation;

/// <summary>The values that one figure took in many runs, summarised as they come (Chan, Golub and LeVeque, 1983).</summary>
internal struct Sample
{
    private const double Z = 1.959963984540054;

    private long count,
        atLeast,
        atMost;
    private double mean,
        squares,
        least,
        most;

    public void Add(double value) =>
        Add(
            new Sample
            {
                count = 1,
                atLeast = 1,
                atMost = 1,
                mean = value,
                least = value,
                most = value,
            }
        );

    public void Add(in Sample other)
    {
        if (count == 0)
        {
            this = other;
            return;
        }

        double gap = other.mean - mean,
            share = (double)other.count / (count + other.count);
        squares += other.squares + (gap * gap * count * share);
        mean += gap * share;
        count += other.count;
        atLeast = (least <= other.least ? atLeast : 0) + (other.least <= least ? other.atLeast : 0);
        atMost = (most >= other.most ? atMost : 0) + (other.most >= most ? other.atMost : 0);
        (least, most) = (Math.Min(least, other.least), Math.Max(most, other.most));
    }

    /// <summary>The estimate for a figure that must lie between two bounds, which may be infinite.</summary>
    /// <param name="floor">The least possible value.</param>
    /// <param name="ceiling">The greatest.</param>
    /// <param name="unseen">How far up a run that differs would be, if the ceiling does not tell.</param>
    public readonly Estimate Estimate(double floor, double ceiling, double? unseen = null)
    {
        if (!double.IsFinite(mean) || !double.IsFinite(squares))
        {
            throw new SolverException("A simulated figure is too large for a double. Use a larger unit for it.");
        }

        double middle = Math.Clamp(mean, floor, ceiling),
            error = Math.Sqrt(squares / (count - 1) / count);
        double below,
            above;
        if (least == most)
        {
            // A run that differs, if one in more than this share did, would have been seen 39 times in 40.
            double share = 1 - Math.Pow(0.025, 1.0 / count);
            (below, above) = (share * (middle - floor), share * (unseen ?? (ceiling - middle)));
        }
        else if (least == floor && most == ceiling && atLeast + atMost == count)
        {
            (below, above) = ((ceiling - floor) * Wilson(atMost), (ceiling - floor) * Wilson(atLeast));
        }
        else
        {
            // When most runs sit at one end, the few others carry all the information, and the mean is skewed.
            long others = count - Math.Max(atLeast, atMost);
            bool isRare = 2 * others < count;
            double freedom = isRare ? others + 1 : count - 1;
            double width = error * (freedom > 1000 ? Z + (2.38 / freedom) : StudentT.InvCDF(0, 1, freedom, 0.975));
            double skew = isRare ? 2 * error / Math.Sqrt(others) : 0;
            (below, above) = atLeast > atMost ? (0, skew) : (skew, 0.0);

            // A long tail is under-sampled more often than not, so its side allows for two more runs like the farthest.
            double lean = 2 * (most - mean - (mean - least)) / count;
            (below, above) = (width + Math.Max(below, -lean), width + Math.Max(above, lean));
        }

        return new(middle, Math.Max(floor, middle - below), Math.Min(ceiling, middle + above));
    }

    /// <summary>
    /// How far Wilson's lower bound lies below a proportion; for up to three successes, the Poisson bound that Brown,
    /// Cai and DasGupta (2001) put in its place.
    /// </summary>
    private readonly double Wilson(long successes) =>
        ((double)successes / count)
        - (
            successes <= 3
                ? new[] { 0, 0.0513, 0.3554, 0.8177 }[successes] / count
                : (
                    successes
                    + (Z * Z / 2)
                    - (Z * Math.Sqrt(((double)successes * (count - successes) / count) + (Z * Z / 4)))
                ) / (count + (Z * Z))
        );
}
