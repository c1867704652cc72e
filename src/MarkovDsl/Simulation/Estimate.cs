using System.Globalization;

namespace MarkovDsl;

/// <summary>A figure estimated by simulation, with its 95 % confidence interval.</summary>
public readonly record struct Estimate
{
    internal Estimate(double mean, double low, double high) => (Mean, Low, High) = (mean, low, high);

    /// <summary>The mean over the runs.</summary>
    public double Mean { get; }

    /// <summary>The lower end of the interval.</summary>
    public double Low { get; }

    /// <summary>
    /// The upper end of the interval. If all runs agree, it allows for the rare run that would not; where nothing bounds
    /// how far that run could differ, it is infinite.
    /// </summary>
    public double High { get; }

    /// <summary>The mean and the interval.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Mean:g6} ({Low:g6} to {High:g6})");

    internal Estimate Times(double factor) => factor == 0 ? default : new(Mean * factor, Low * factor, High * factor);
}
