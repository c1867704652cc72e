namespace MarkovDsl.Kernels;

/// <summary>Tells a sum of probabilities that misses 1 from one that is only rounded.</summary>
internal static class ProbabilitySum
{
    /// <summary>How far from 1 rounding alone can take a sum of so many probabilities.</summary>
    public static double Slack(int entries) => entries * 2 * Rounding.Unit;

    /// <summary>A discrete row's chance of staying put, or null if the row is not a distribution.</summary>
    /// <param name="moving">The sum of the probabilities of changing state.</param>
    /// <param name="written">The sum of the self-loops that were written out.</param>
    /// <param name="entries">The number of terms in both.</param>
    public static double? Stay(Sum moving, double written, int entries)
    {
        moving.Add(written);
        moving.Add(-1);
        double left = -moving.Value;

        // A remainder that is only rounding would be a phantom self-loop, which hides a period.
        return Math.Abs(left) <= Slack(entries) ? written
            : left > 0 && written == 0 ? left
            : null;
    }
}
