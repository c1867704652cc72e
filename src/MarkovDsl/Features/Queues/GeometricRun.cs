using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Queues;

/// <summary>States with one ratio r of birth to death, whose weights are the first one's times 1, r, r^2 and so on.</summary>
/// <param name="LogRatio">ln r.</param>
internal readonly record struct GeometricRun(double LogRatio)
{
    /// <summary>The run of two rates, given also their difference, which may be known to more digits.</summary>
    public static GeometricRun Of(double birth, double death, double excess) =>
        new(Math.Abs(excess) < death / 2 ? NearZero.Log1p(excess / death) : Math.Log(birth) - Math.Log(death));

    /// <summary>r^k.</summary>
    public ExtendedRange Power(double k)
    {
        // What the product rounds away is kept, so that neighbouring powers keep their ratio however large k is.
        double logarithm = k * LogRatio;
        double doublings = Math.Round(logarithm / Math.Log(2));
        double rest =
            Math.FusedMultiplyAdd(-doublings, Math.Log(2), logarithm) + Math.FusedMultiplyAdd(k, LogRatio, -logarithm);
        return new(Math.Exp(rest), (long)doublings);
    }

    /// <summary>The sum of r^k for k from 0 to count - 1. The count may be infinite if r is below 1.</summary>
    public ExtendedRange Total(double count)
    {
        if (LogRatio == 0)
        {
            return count;
        }

        // Summed from its heavy end, every series falls.
        double decay = Math.Abs(LogRatio);
        double falling = NearZero.Expm1(-decay * count) / NearZero.Expm1(-decay);
        return LogRatio < 0 ? falling : Power(count - 1) * falling;
    }

    /// <summary>The mean of k under those weights.</summary>
    public double MeanOffset(double count)
    {
        double decay = Math.Abs(LogRatio);
        double fromHeavyEnd =
            count * decay > 1
                ? (1 / NearZero.Expm1(decay)) - (double.IsFinite(count) ? count / NearZero.Expm1(count * decay) : 0)
                : Regular(decay) - (count * Regular(count * decay));
        return LogRatio <= 0 ? fromHeavyEnd : count - 1 - fromHeavyEnd;
    }

    /// <summary>1 / (e^x - 1) without its pole 1 / x, for x from 0 to 1.</summary>
    private static double Regular(double x) => -ExponentialRemainder.Over(-x) * (x == 0 ? 1 : x / NearZero.Expm1(x));
}

/// <summary>What is left of the exponential's series after its first two terms.</summary>
internal static class ExponentialRemainder
{
    /// <summary>(e^-x - 1 + x) / x^2, with all its digits near 0.</summary>
    public static double Over(double x)
    {
        if (Math.Abs(x) > 1)
        {
            return (Math.Exp(-x) - 1 + x) / x / x;
        }

        double sum = 1;
        for (int k = 20; k > 2; k--)
        {
            sum = 1 - (x * sum / k);
        }

        return sum / 2;
    }
}
