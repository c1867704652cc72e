using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Transient.Uniformization;

/// <summary>
/// Poisson probabilities by the recurrence p(k + 1) = p(k) mean / (k + 1), run outward from the mode and then
/// normalized, so that none overflows or underflows on the way (Fox and Glynn, 1988). They are tabulated when first
/// needed, since a chain may settle long before a huge mean.
/// </summary>
internal sealed class Poisson(double mean)
{
    /// <summary>Beyond this many standard deviations, a probability is below the least double.</summary>
    private const double Reach = 39;

    /// <summary>No count below this has any probability.</summary>
    public long First { get; } = (long)Math.Clamp(mean - (Reach * Math.Sqrt(mean)), 0, 4e18);

    public double TableLength => Math.Floor(mean + (Reach * Math.Sqrt(mean)) + 500) - First;

    private double[] Masses => field ??= Tabulate();

    private double[] Tails => field ??= Accumulate(Masses);

    public double At(long count) => count < First ? 0 : Lookup(Masses, count);

    public double AtLeast(long count) => count <= First ? 1 : Lookup(Tails, count);

    private static double[] Accumulate(double[] masses)
    {
        var sums = new double[masses.Length];
        Sum tail = default;
        for (int i = masses.Length - 1; i >= 0; i--)
        {
            tail.Add(masses[i]);
            sums[i] = tail.Value;
        }

        return sums;
    }

    private double Lookup(double[] table, long count) => count - First < table.Length ? table[count - First] : 0;

    private double[] Tabulate()
    {
        long mode = (long)mean;
        var table = new double[(long)TableLength];
        table[mode - First] = 1e200;
        for (long k = mode; k > First; k--)
        {
            table[k - 1 - First] = table[k - First] * k / mean;
        }

        for (long k = mode + 1; k - First < table.Length; k++)
        {
            table[k - First] = table[k - 1 - First] * mean / k;
        }

        double total = Sum.Of(table);
        return Array.ConvertAll(table, mass => mass / total);
    }
}
