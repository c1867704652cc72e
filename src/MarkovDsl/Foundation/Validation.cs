using System.Globalization;

namespace MarkovDsl.Foundation;

/// <summary>What a model's numbers must satisfy, and how each fault is put to the user.</summary>
internal static class Validation
{
    /// <summary>Rates above this are refused, so that no sum of them can overflow.</summary>
    public const double LargestRate = 1e298;

    /// <summary>A number with every digit that tells it from its neighbours.</summary>
    public static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static bool IsRate(double rate) => rate is >= 0 and <= LargestRate;

    /// <summary>The fault of a value that <see cref="IsRate"/> refused.</summary>
    public static ModelException BadRate(string? name, string from, string to, double value, bool isDiscrete) =>
        new(
            $"The transition {(name is null ? "" : $"'{name}' ")}from {from} to {to} has the {(isDiscrete ? "probability" : "rate")} {Exact(value)}; "
                + (
                    isDiscrete ? "it must lie between 0 and 1."
                    : double.IsPositiveInfinity(value) ? "it must be finite. Is a mean time 0, or a divisor?"
                    : value > 0 ? "it must be at most 1e298."
                    : "it must be a number that is not negative."
                )
        );

    /// <summary>One entry of a row in words.</summary>
    public static string Entry(double value, string to, string? name) =>
        $"{Exact(value)} to {to}{(name is null ? "" : $" by '{name}'")}";

    /// <summary>What a user's own code threw, with the member and the state.</summary>
    public static ModelException Threw(string what, string state, Exception error) =>
        new($"{what} threw {error.GetType().Name} in state {state}: {error.Message}", error);

    /// <summary>The fault of a row that is not a distribution.</summary>
    /// <param name="state">The row's state.</param>
    /// <param name="total">The row's sum.</param>
    /// <param name="hasLoop">True if a self-loop was written out.</param>
    /// <param name="entries">The row's entries in words.</param>
    public static ModelException BadRow(string state, double total, bool hasLoop, IEnumerable<string> entries) =>
        new(
            $"The probabilities out of state {state} sum to {Exact(Shortened(total))}, {(total > 1 ? "which is over" : "not")} 1: "
                + string.Join(", ", entries.Take(8))
                + ". "
                + (
                    hasLoop
                        ? "Leave out the self-loop, so that what is left stays in the state, or write exact fractions such as 1.0 / 3."
                        : "Lower them; if they were rounded, write exact fractions such as 2.0 / 3."
                )
        );

    /// <summary>The sum as the user would add it up, unless that hides how it differs from 1.</summary>
    private static double Shortened(double total) =>
        Math.Abs(total - 1) is > 1e-12 and < 1e3 ? Math.Round(total, 14) : total;
}
