using MarkovDsl.Features.Fitting;

namespace MarkovDsl.Studies;

/// <summary>A fitted parameter with its 95 % confidence interval. A <see cref="TimeSpan"/> is in the model's unit. Immutable.</summary>
public sealed class ParameterEstimate
{
    /// <summary>The point of the normal distribution with 2.5 % above it.</summary>
    private const double Quantile = 1.959963984540054;

    internal ParameterEstimate(Coordinate coordinate, double position, double deviation)
    {
        Name = coordinate.Parameter.Name;
        Value = coordinate.ValueAt(position);
        StandardError = coordinate.IsLogarithm ? Value * deviation : deviation;
        Low = coordinate.ValueAt(position - (Quantile * deviation));
        High = coordinate.ValueAt(position + (Quantile * deviation));
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>Its standard error, from the observed information.</summary>
    public double StandardError { get; }

    /// <summary>The lower end of the interval, which is symmetric in the logarithm unless the parameter may be negative.</summary>
    public double Low { get; }

    /// <summary>The upper end of the interval.</summary>
    public double High { get; }

    /// <summary>The name, the estimate and the interval.</summary>
    public override string ToString() => FormattableString.Invariant($"{Name}: {Value:g6} ({Low:g6} to {High:g6})");
}
