using System.Globalization;

namespace MarkovDsl;

/// <summary>A figure estimated by simulation, with its 95 % confidence interval.</summary>
public readonly record struct Estimate : IFormattable
{
    internal Estimate(double mean, double low, double high, bool isDoubtful = false) =>
        (Mean, Low, High, IsDoubtful) = (mean, low, high, isDoubtful);

    /// <summary>The mean over the runs.</summary>
    public double Mean { get; }

    /// <summary>The lower end of the interval.</summary>
    public double Low { get; }

    /// <summary>
    /// The upper end of the interval. If all runs agree, it allows for the rare run that would not; where nothing bounds
    /// how far that run could differ, it is infinite.
    /// </summary>
    public double High { get; }

    /// <summary>
    /// True if a few runs, or states that hardly any run came to, decide the figure. The interval has been widened for
    /// that, but cannot be trusted to hold 95 times in 100. Use more runs, or solve the chain.
    /// </summary>
    public bool IsDoubtful { get; }

    /// <summary>The mean and the interval, and whether that is doubtful.</summary>
    public override string ToString() => ToString(null, CultureInfo.InvariantCulture);

    /// <summary>The mean and the interval, each in a format for numbers.</summary>
    /// <param name="format">The format; null for six digits, written alike in every culture.</param>
    /// <param name="formatProvider">The culture; null for the current one.</param>
    public string ToString(string? format, IFormatProvider? formatProvider)
    {
        string Text(double value) =>
            value.ToString(format ?? "g6", format is null ? CultureInfo.InvariantCulture : formatProvider);
        return $"{Text(Mean)} ({Text(Low)} to {Text(High)}{(IsDoubtful ? ", doubtful" : "")})";
    }

    internal Estimate Times(double factor) =>
        factor == 0 ? default : new(Mean * factor, Low * factor, High * factor, IsDoubtful);
}
