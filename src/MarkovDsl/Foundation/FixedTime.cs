using System.Globalization;
using MathNet.Numerics.Distributions;

namespace MarkovDsl;

/// <summary>A holding time that is not random, usable wherever a distribution of times is. Immutable.</summary>
/// <param name="time">
/// The time, in the model's unit. Zero fires at once and infinity never. A model refuses a negative one.
/// </param>
public sealed class FixedTime(double time) : IContinuousDistribution
{
    /// <summary>The time.</summary>
    public double Time => time;

    /// <summary>The time, as the mean of a distribution.</summary>
    public double Mean => time;

    double IContinuousDistribution.Mode => time;

    double IContinuousDistribution.Minimum => time;

    double IContinuousDistribution.Maximum => time;

    double IUnivariateDistribution.Median => time;

    double IUnivariateDistribution.Variance => 0;

    double IUnivariateDistribution.StdDev => 0;

    double IUnivariateDistribution.Skewness => 0;

    double IUnivariateDistribution.Entropy => double.NegativeInfinity;

    // Nothing is drawn, so a source that is set has nothing to change.
    Random IDistribution.RandomSource
    {
        get => Random.Shared;
        set { }
    }

    /// <summary>The time in words.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"FixedTime({time})");

    double IUnivariateDistribution.CumulativeDistribution(double x) => x >= time ? 1 : 0;

    double IContinuousDistribution.Density(double x) => x == time ? double.PositiveInfinity : 0;

    double IContinuousDistribution.DensityLn(double x) => x == time ? double.PositiveInfinity : double.NegativeInfinity;

    double IContinuousDistribution.Sample() => time;

    void IContinuousDistribution.Samples(double[] values) => Array.Fill(values, time);

    IEnumerable<double> IContinuousDistribution.Samples()
    {
        while (true)
        {
            yield return time;
        }
    }
}
