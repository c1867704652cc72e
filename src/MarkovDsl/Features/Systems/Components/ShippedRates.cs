using MarkovDsl.Foundation;

namespace MarkovDsl.Features.Systems.Components;

/// <summary>Checks the parameters of the components that ship with the library, under their own names.</summary>
internal static class ShippedRates
{
    /// <summary>The rate for a mean time, which is infinite for a move that never happens.</summary>
    public static double OfMeanTime(string model, string name, double meanTime) =>
        meanTime > 0 && Validation.IsRate(1 / meanTime)
            ? 1 / meanTime
            : throw new ModelException(
                $"The {name} of a {model} is {Validation.Exact(meanTime)}; it is a mean time, and must be above 0."
            );

    public static double OfRate(string model, string name, double rate) =>
        Validation.IsRate(rate)
            ? rate
            : throw new ModelException(
                $"The rate {name} of a {model} is {Validation.Exact(rate)}; it must be finite and not negative."
            );
}
