using System.Numerics.Tensors;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>The binomial law from the odds of one trial, so that neither chance is found as 1 minus the other.</summary>
internal static class Binomial
{
    /// <summary>The chance of each number of successes, by ratios outwards from the likeliest.</summary>
    public static double[] Terms(int trials, double success, double failure)
    {
        var terms = new double[trials + 1];
        int mode = (int)Math.Min(trials, (trials + 1.0) * (success / (success + failure)));
        terms[mode] = 1;
        for (int k = mode; k < trials && terms[k] > 0; k++)
        {
            terms[k + 1] = terms[k] * (success / failure) * (trials - k) / (k + 1);
        }

        for (int k = mode; k > 0 && terms[k] > 0; k--)
        {
            terms[k - 1] = terms[k] * (failure / success) * k / (trials - k + 1);
        }

        TensorPrimitives.Divide(terms, Sum.Of(terms), terms);
        return terms;
    }
}
