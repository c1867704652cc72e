using MarkovDsl.Foundation;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Core.SemiMarkov;

/// <summary>How long one transition takes, and for a branch the chance that it is chosen.</summary>
internal readonly record struct Holding(IContinuousDistribution Time, double? Branch)
{
    public override string ToString() =>
        (Branch is { } chance ? $"{TextTable.Brief(chance)}, " : "")
        + Time switch
        {
            Exponential exponential when Branch is null => TextTable.Brief(exponential.Rate),
            FixedTime fixedTime => $"after {TextTable.Brief(fixedTime.Time)}",
            _ => TextTable.Invariant(Time),
        };
}
