using System.Globalization;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Pieces of generated code. Every outside type is written from <c>global::</c>, so no user's name hides it.</summary>
internal static class Code
{
    public const string Runtime = "global::MarkovDsl.";
    public const string Services = Runtime + "CompilerServices.";
    public const string Generic = "global::System.Collections.Generic.";
    public const string Func = "global::System.Func";
    public const string TimeSpan = "global::System.TimeSpan";
    public const string Token = "global::System.Threading.CancellationToken";
    public const string Options = Runtime + "SolverOptions? options = null, " + Token + " cancellationToken = default";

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

    public static string Of(this ModelDefinition model, string runtimeType) =>
        $"{Runtime}{runtimeType}<{model.State.FullName}>";

    public static string StateAt(this ModelDefinition model, int index) =>
        $"{model.State.FullName}.{model.State.Members[index].Identifier}";

    /// <summary>The name of the runtime's chain for this kind of model.</summary>
    public static string ChainName(this ModelDefinition model) =>
        (model.Kind, model.IsDiscrete) switch
        {
            (ModelKind.SemiMarkov, _) => "SemiMarkovChain",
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
