using System.Globalization;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovDsl.Generators.Emitting;

/// <summary>
/// Pieces of generated code. Every outside type is written after an alias and <c>::</c>, which is short and, like
/// <c>global::</c>, cannot be hidden by a user's name.
/// </summary>
internal static class Code
{
    public const string Runtime = "dsl::";
    public const string Services = "services::";
    public const string Generic = "generic::";
    public const string Func = "system::Func";
    public const string TimeSpan = "system::TimeSpan";
    public const string Token = "threading::CancellationToken";
    public const string Options = Runtime + "SolverOptions? options = null, " + Token + " cancellationToken = default";

    public static readonly string[] Aliases =
    [
        "using dsl = global::MarkovDsl;",
        "using generic = global::System.Collections.Generic;",
        "using services = global::MarkovDsl.CompilerServices;",
        "using system = global::System;",
        "using threading = global::System.Threading;",
    ];

    /// <summary>What a result has before any state or reward is added to it.</summary>
    private static readonly HashSet<string> OnResults =
    [
        "Untyped",
        "Accuracy",
        "States",
        "Expect",
        "By",
        "Flows",
        "GetEnumerator",
        "Availability",
        "Unavailability",
        "FailureFrequency",
        "UpTime",
        "DownTime",
        "Failures",
        "MeanUpTime",
        "MeanDownTime",
    ];

    private static readonly HashSet<string> OnEveryObject =
    [
        "Equals",
        "GetHashCode",
        "GetType",
        "ToString",
        "MemberwiseClone",
        "ReferenceEquals",
    ];

    public static string Literal(string? text) =>
        text is null ? "null" : SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Literal(double value) =>
        double.IsNaN(value) ? "double.NaN"
        : double.IsInfinity(value) ? $"double.{(value > 0 ? "Positive" : "Negative")}Infinity"
        : (RoundTrips(value, "R") ?? RoundTrips(value, "G17")) + "d";

    /// <summary>Plain text as XML on one line.</summary>
    public static string Xml(string text) =>
        string.Concat(
            text.Select(letter =>
                letter switch
                {
                    '&' => "&amp;",
                    '<' => "&lt;",
                    '>' => "&gt;",
                    _ => char.IsControl(letter)
                    || char.IsWhiteSpace(letter)
                    || char.IsSurrogate(letter)
                    || letter >= '\uFFFE'
                        ? " "
                        : $"{letter}",
                }
            )
        );

    /// <summary>The start of a property with the user's name, which hides an inherited member of that name.</summary>
    public static string Property(string type, string name, params string[] inherited) =>
        $"public {(OnEveryObject.Contains(name) || inherited.Contains(name) ? "new " : "")}{type} {Identifiers.Escape(name)}";

    /// <summary>The state type. One that is nested in the model goes by its own name, unless a member could hide it.</summary>
    public static string StateName(this ModelDefinition model)
    {
        string full = model.State.FullName;
        string name = full.Substring(full.LastIndexOf('.') + 1);
        bool isSafe =
            full == $"{model.Type.FullName}.{name}"
            && char.IsUpper(name[0])
            && !OnResults.Contains(name)
            && !OnEveryObject.Contains(name)
            && !model.NamesAnAccessor(name);
        return isSafe ? name : full;
    }

    /// <summary>Whether results have a property of this name for a state or a reward.</summary>
    public static bool NamesAnAccessor(this ModelDefinition model, string name) =>
        model.State.Members.Any(state => state.Name == name) || model.Rewards.Any(reward => reward.Member.Name == name);

    public static string Of(this ModelDefinition model, string runtimeType) =>
        $"{Runtime}{runtimeType}<{model.StateName()}>";

    public static string StateAt(this ModelDefinition model, int index) =>
        $"{model.StateName()}.{model.State.Members[index].Identifier}";

    /// <summary>The name of the runtime's chain for this kind of model.</summary>
    public static string ChainName(this ModelDefinition model) =>
        (model.Kind, model.IsDiscrete) switch
        {
            (ModelKind.SemiMarkov, _) => "SemiMarkovChain",
            (ModelKind.SimulationOnly, false) => "MixedChain",
            (ModelKind.Unbounded, false) => "UnboundedContinuousChain",
            (ModelKind.Unbounded, true) => "UnboundedDiscreteChain",
            (ModelKind.TimeVarying, false) => "TimeVaryingChain",
            (ModelKind.TimeVarying, true) => "StepVaryingChain",
            (_, false) => "ContinuousChain",
            (_, true) => "DiscreteChain",
        };

    /// <summary>One unit of the model's time in words, such as "hour".</summary>
    public static string UnitWord(this ModelDefinition model) =>
        model.IsDiscrete ? "step" : model.Unit?.ToLowerInvariant().TrimEnd('s') ?? "unit of time";

    public static string UnitsWord(this ModelDefinition model) =>
        model.IsDiscrete ? "steps" : model.Unit?.ToLowerInvariant() ?? "the model's units of time";

    /// <summary>The named transitions that can be a property of the given type, with their doc comments.</summary>
    public static IEnumerable<(string Name, string? Summary)> Flows(this ModelDefinition model, string owner) =>
        model
            .Transitions.Select(transition => (transition.Name, transition.Member?.Summary))
            .Concat(model.Rules.Select(rule => (Name: (string?)rule.Name, rule.Member.Summary)))
            .Where(flow => flow.Name != owner && SyntaxFacts.IsValidIdentifier(flow.Name))
            .GroupBy(flow => flow.Name!, (name, alike) => (name, alike.First().Summary));

    /// <summary>The user's own words, then ours.</summary>
    public static string After(string? summary, string sentence) =>
        summary is null ? sentence : $"{summary} <para>{sentence}</para>";

    private static string? RoundTrips(double value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture) is var text
        && double.Parse(text, CultureInfo.InvariantCulture) == value
            ? text
            : null;
}
