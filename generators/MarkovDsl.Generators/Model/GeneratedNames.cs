using System.Collections.Immutable;

namespace MarkovDsl.Generators.Model;

/// <summary>The names that generated code takes, and that a model therefore cannot use.</summary>
internal static class GeneratedNames
{
    /// <summary>The types that get a property for each state and reward. C# lets no member share its type's name.</summary>
    public static readonly ImmutableHashSet<string> Results =
    [
        "Distribution",
        "Totals",
        "SimulatedValues",
        "SimulatedTotals",
    ];

    /// <summary>Members and nested types added to the model.</summary>
    public static readonly ImmutableHashSet<string> InModel =
    [
        .. Results,
        "Build",
        "Simulator",
        "Sensitivity",
        "Chain",
        "LongRun",
        "MissionDistribution",
        "MissionTotals",
        "TransitionFlows",
        "ModelSimulator",
        "SimulatedRuns",
        "SimulatedFlows",
        "ParameterEffects",
    ];
}
