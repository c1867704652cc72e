using MarkovDsl.Kernels;
using MathNet.Numerics.Statistics;

namespace MarkovDsl.Studies;

/// <summary>The values of one figure over all draws. Immutable.</summary>
public sealed class DrawnValues : StudyResult
{
    internal static readonly string[] SummaryHeadings =
    [
        "",
        "Mean",
        "Standard deviation",
        "2.5 %",
        "Median",
        "97.5 %",
        "Draws",
    ];

    private readonly double[] values;
    private double[]? sorted;

    internal DrawnValues(string name, double[] values)
    {
        (Name, this.values) = (name, values);
        Mean = Sum.Of(values) / values.Length;
    }

    /// <summary>The value in each draw, in the order of the draws.</summary>
    public IReadOnlyList<double> Values => values.AsReadOnly();

    /// <summary>The mean over the draws.</summary>
    public double Mean { get; }

    /// <summary>How widely the values spread; 0 for a single draw.</summary>
    public double StandardDeviation
    {
        get
        {
            // Scaled, since the squares of tiny probabilities would vanish.
            double widest = values.Max(value => Math.Abs(value - Mean));
            double squares = widest == 0 ? 0 : values.Sum(value => Math.Pow((value - Mean) / widest, 2));
            return widest * Math.Sqrt(squares / Math.Max(1, values.Length - 1));
        }
    }

    /// <summary>The lower end of the central 95 % of the values.</summary>
    public double Low => Quantile(0.025);

    /// <summary>The upper end of the central 95 % of the values.</summary>
    public double High => Quantile(0.975);

    internal string Name { get; }

    internal object?[] Summary => [Name, Mean, StandardDeviation, Low, Quantile(0.5), High, values.Length];

    internal override string[] Headings => ["Draw", Name];

    internal override IEnumerable<object?[]> Rows => values.Select((value, draw) => new object?[] { draw, value });

    /// <summary>The value below which a share of the draws lie, interpolated as spreadsheets and R do.</summary>
    /// <param name="p">The share, from 0 to 1.</param>
    public double Quantile(double p)
    {
        if (p is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(p), p, "A share lies between 0 and 1.");
        }

        if (sorted is null)
        {
            double[] copy = [.. values];
            Array.Sort(copy);
            sorted = copy;
        }

        return SortedArrayStatistics.QuantileCustom(sorted, p, QuantileDefinition.R7);
    }

    /// <summary>A table of the mean, the spread and the central 95 %.</summary>
    public override string ToString() => Tabulate(SummaryHeadings, [Summary]).ToString();
}
