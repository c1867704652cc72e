using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers;

/// <summary>
/// Poisson probabilities by the recurrence p(k + 1) = p(k) mean / (k + 1), run outward from the mode and then
/// normalized, so that none overflows or underflows on the way (Fox and Glynn, 1988).
/// </summary>
internal sealed class Poisson
{
    private readonly long first;
    private readonly double[] masses;
    private readonly double[] tails;

    public Poisson(double mean)
    {
        long mode = (long)mean;
        first = (long)Math.Max(0, mean - (39 * Math.Sqrt(mean)));
        masses = new double[(long)(mean + (39 * Math.Sqrt(mean)) + 500) - first];
        masses[mode - first] = 1e200;
        for (long k = mode; k > first; k--)
        {
            masses[k - 1 - first] = masses[k - first] * k / mean;
        }

        for (long k = mode + 1; k - first < masses.Length; k++)
        {
            masses[k - first] = masses[k - 1 - first] * mean / k;
        }

        double total = Sum.Of(masses);
        tails = new double[masses.Length];
        Sum tail = default;
        for (int i = masses.Length - 1; i >= 0; i--)
        {
            tail.Add(masses[i] /= total);
            tails[i] = tail.Value;
        }
    }

    public double At(long count) => count < first || count - first >= masses.Length ? 0 : masses[count - first];

    public double AtLeast(long count) => count < first ? 1 : count - first >= masses.Length ? 0 : tails[count - first];
}
