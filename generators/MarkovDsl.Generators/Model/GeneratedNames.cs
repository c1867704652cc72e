using System.Collections.Immutable;

namespace MarkovDsl.Generators.Model;

/// <summary>The names that generated code takes, and that a model therefore cannot use.</summary>
internal static class GeneratedNames
{
    /// <summary>Members and nested types added to the model.</summary>
    public static readonly ImmutableHashSet<string> InModel =
        ["Build", "Simulator", "Sensitivity", "Chain", "Distribution", "LongRun", "Totals"];

    /// <summary>The types that get a property for each state and reward. C# lets no member share its type's name.</summary>
    public static readonly ImmutableHashSet<string> Results = ["Distribution", "Totals"];
}
