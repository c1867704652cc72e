using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace MarkovDsl.Generators.Diagnostics;

/// <summary>Every diagnostic. Its message is written where it is found, since one id covers several wordings.</summary>
internal static class Mistakes
{
    public static readonly DiagnosticDescriptor NotPartial = Define("MKV001", Error, "A model must be partial"),
        UnfitStateType = Define("MKV002", Error, "A model needs one fit state type"),
        InitialState = Define("MKV003", Error, "A model needs one start"),
        RateCount = Define("MKV004", Error, "A transition needs one rate"),
        OutOfRange = Define("MKV005", Error, "A constant is out of range"),
        ConstantDivision = Define("MKV006", Error, "A constant integer division loses its remainder"),
        Unreachable = Define("MKV007", Warning, "A state cannot be reached"),
        DeadEnd = Define("MKV008", Warning, "A state has no way out"),
        LeakyAbsorbing = Define("MKV009", Error, "An absorbing state has a way out"),
        RowSum = Define("MKV010", Error, "The probabilities out of a state do not add up"),
        WrongDomain = Define("MKV011", Error, "A value does not suit the model's time"),
        ForeignEndpoint = Define("MKV012", Error, "An endpoint is not a state of this model"),
        Duplicate = Define("MKV013", Warning, "A transition is written twice"),
        NoEffect = Define("MKV014", Warning, "A transition has no effect"),
        Signature = Define("MKV015", Error, "A member does not fit its attribute"),
        NameClash = Define("MKV016", Error, "A name clashes with a generated one"),
        UnreadParameter = Define("MKV017", Warning, "A parameter is never read"),
        WritesToModel = Define("MKV018", Warning, "A rule or reward writes to the model"),
        OutsideModel = Define("MKV019", Error, "An attribute is used outside a model"),
        RunTimeDivision = Define("MKV020", Warning, "An integer division becomes a rate"),
        StaleInitializer = Define("MKV021", Warning, "A rate goes stale in a copy of the record");

    public static readonly ImmutableArray<DiagnosticDescriptor> All =
    [
        NotPartial,
        UnfitStateType,
        InitialState,
        RateCount,
        OutOfRange,
        ConstantDivision,
        Unreachable,
        DeadEnd,
        LeakyAbsorbing,
        RowSum,
        WrongDomain,
        ForeignEndpoint,
        Duplicate,
        NoEffect,
        Signature,
        NameClash,
        UnreadParameter,
        WritesToModel,
        OutsideModel,
        RunTimeDivision,
        StaleInitializer,
    ];

    public static bool StopsEmission(this Diagnostic diagnostic) =>
        diagnostic.Id == NotPartial.Id || diagnostic.Id == UnfitStateType.Id || diagnostic.Id == NameClash.Id;

    /// <param name="subject">The name that the remedy needs, if any.</param>
    public static Diagnostic At(
        this DiagnosticDescriptor mistake,
        Location location,
        string message,
        Remedy? remedy = null,
        string? subject = null
    )
    {
        var properties = remedy is { } known
            ? ImmutableDictionary<string, string?>.Empty.Add(nameof(Remedy), known.ToString()).Add("Subject", subject)
            : null;
        return Diagnostic.Create(mistake, location, properties, message);
    }

    private static DiagnosticDescriptor Define(string id, DiagnosticSeverity severity, string title) =>
        new(
            id,
            title,
            "{0}",
            "MarkovDsl",
            severity,
            isEnabledByDefault: true,
            helpLinkUri: "docs/diagnostics.md#" + id.ToLowerInvariant()
        );
}
