using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Simulation;

/// <summary>The values that one figure took in many runs, summarised as they come (Chan, Golub and LeVeque, 1983).</summary>
internal struct Sample
{
    /// <summary>Values that differ by this share of their size differ only by the rounding of a run's sums.</summary>
    public const double Noise = 1e4 * Rounding.Unit;

    private Extremes highest,
        negatedLowest;

    public long Count { get; private set; }

    public double Mean { get; private set; }

    /// <summary>The sum of the squared distances from the mean.</summary>
    public double Squares { get; private set; }

    public readonly Extremes Highest => highest;

    /// <summary>The lowest values, each with the opposite sign.</summary>
    public readonly Extremes NegatedLowest => negatedLowest;

    public readonly double Least => -negatedLowest[0];

    public readonly double Most => highest[0];

    /// <summary>For a figure that is never negative, the number of runs in which it was above 0.</summary>
    public readonly long Positive => Least > 0 ? Count : Count - negatedLowest.Ties;

    public void Add(double value)
    {
        Merge(1, value, 0);
        highest.Add(value);
        negatedLowest.Add(-value);
    }

    public void Add(in Sample other)
    {
        Merge(other.Count, other.Mean, other.Squares);
        highest.Add(other.highest);
        negatedLowest.Add(other.negatedLowest);
    }

    private void Merge(long count, double mean, double squares)
    {
        double gap = mean - Mean;
        if (gap != 0)
        {
            double share = (double)count / (Count + count);
            Squares += Count == 0 ? 0 : gap * gap * Count * share;
            Mean += gap * share;
        }

        Squares += squares;
        Count += count;
    }
}
