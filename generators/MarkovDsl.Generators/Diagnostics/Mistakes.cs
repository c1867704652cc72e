using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace MarkovDsl.Generators.Diagnostics;

/// <summary>
/// Every diagnostic: each public field of this class, in any of its files. A message is written where the mistake is
/// found, since one id covers several wordings. The description must be enough to act on without the manual.
/// </summary>
internal static partial class Mistakes
{
    public static readonly DiagnosticDescriptor NotPartial = Define(
        "MKV001",
        Error,
        "A model must be partial",
        "Build() and the typed results are added to the model from another file. Declare the model, and every type "
            + "around it, partial, and neither static nor file-local."
    );

    public static readonly DiagnosticDescriptor UnfitStateType = Define(
        "MKV002",
        Error,
        "A model needs one fit state type",
        "Put [State] on one nested type, or name one with States = typeof(...). It is an enum without aliases or "
            + "[Flags], or a record struct of integers, bools, enums and such structs, as accessible as the model."
    );

    public static readonly DiagnosticDescriptor InitialState = Define(
        "MKV003",
        Error,
        "A model needs one start",
        "Mark one state with [State(Initial = true)], or one member with [Initial]. That member may give several "
            + "states with their probabilities."
    );

    public static readonly DiagnosticDescriptor RateCount = Define(
        "MKV004",
        Error,
        "A transition needs one rate",
        "A transition on a state takes exactly one of Rate, MeanTime and Probability. One on a member of the model "
            + "takes none, since the member gives the value."
    );

    public static readonly DiagnosticDescriptor OutOfRange = Define(
        "MKV005",
        Error,
        "A constant is out of range",
        "A rate is finite and not negative, a probability lies between 0 and 1, and a mean time is finite and above 0."
    );

    public static readonly DiagnosticDescriptor ConstantDivision = Define(
        "MKV006",
        Error,
        "A constant integer division loses its remainder",
        "In C#, 1 / 2000 is 0. Make one side a real number, as in 1.0 / 2000."
    );

    public static readonly DiagnosticDescriptor Unreachable = Define(
        "MKV007",
        Warning,
        "A state cannot be reached",
        "No path leads from the start to this state. Add the missing transition, correct the target of one, or "
            + "remove the state."
    );

    public static readonly DiagnosticDescriptor DeadEnd = Define(
        "MKV008",
        Warning,
        "A state has no way out",
        "Add a transition out of the state. If the model is meant to end there, mark it [State(Absorbing = true)]."
    );

    public static readonly DiagnosticDescriptor LeakyAbsorbing = Define(
        "MKV009",
        Error,
        "An absorbing state has a way out",
        "Absorbing = true says that nothing leaves the state. Remove the transition or the mark."
    );

    public static readonly DiagnosticDescriptor RowSum = Define(
        "MKV010",
        Error,
        "The probabilities out of a state do not add up",
        "They sum to at most 1, and to exactly 1 if the self-loop is written. Leave out the self-loop, or write "
            + "exact fractions such as 1.0 / 3."
    );

    public static readonly DiagnosticDescriptor WrongDomain = Define(
        "MKV011",
        Error,
        "A value does not suit the model's time",
        "A discrete model takes probabilities and 'long step'. A continuous one takes rates, times and 'double t', "
            + "and needs a Unit to measure a TimeSpan in."
    );

    public static readonly DiagnosticDescriptor ForeignEndpoint = Define(
        "MKV012",
        Error,
        "An endpoint is not a state of this model",
        "Both ends of a transition are members of the model's state enum. A model whose state is a struct uses rules."
    );

    public static readonly DiagnosticDescriptor Duplicate = Define(
        "MKV013",
        Warning,
        "A transition is written twice",
        "Transitions between one pair of states add up. Remove one or, if both are meant, give each a Name."
    );

    public static readonly DiagnosticDescriptor NoEffect = Define(
        "MKV014",
        Warning,
        "A transition has no effect",
        "Its value is the constant 0, or it leads to its own source in continuous time. Correct it, remove it, or "
            + "give a self-loop a Name to count it in Flows."
    );

    public static readonly DiagnosticDescriptor Signature = Define(
        "MKV015",
        Error,
        "A member does not fit its attribute",
        "A member's type and parameters say what it means, and this one has none of the forms that its attribute "
            + "takes. Give it one of those that the message lists."
    );

    public static readonly DiagnosticDescriptor NameClash = Define(
        "MKV016",
        Error,
        "A name clashes with a generated one",
        "Every model gets members such as Build, Chain and Totals, and results get a property for each state and "
            + "reward. Rename yours."
    );

    public static readonly DiagnosticDescriptor UnreadParameter = Define(
        "MKV017",
        Warning,
        "A parameter is never read",
        "Changing it changes no result. Use it in the transition that it was meant for, add the missing "
            + "[Transition], or remove it."
    );

    public static readonly DiagnosticDescriptor WritesToModel = Define(
        "MKV018",
        Warning,
        "A rule or reward writes to the model",
        "Rules and rewards run many times, in no fixed order and on several threads. Keep what changes in the state."
    );

    public static readonly DiagnosticDescriptor OutsideModel = Define(
        "MKV019",
        Error,
        "An attribute is used outside a model",
        "Only a class with [MarkovModel] is read, and not its base classes. Add that attribute, or move the member "
            + "into the model."
    );

    public static readonly DiagnosticDescriptor RunTimeDivision = Define(
        "MKV020",
        Warning,
        "An integer division becomes a rate",
        "Dividing whole numbers drops the remainder. Cast one side to double or, if that is meant, keep the quotient "
            + "in an int first."
    );

    public static readonly DiagnosticDescriptor StaleInitializer = Define(
        "MKV021",
        Warning,
        "A rate goes stale in a copy of the record",
        "An initializer runs once, so a copy made by 'with' keeps the old value. Compute it on each read, with =>."
    );

    public static ImmutableArray<DiagnosticDescriptor> All =>
        [
            .. typeof(Mistakes)
                .GetFields()
                .Select(each => each.GetValue(null))
                .OfType<DiagnosticDescriptor>()
                .OrderBy(mistake => mistake.Id, StringComparer.Ordinal),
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

    private static DiagnosticDescriptor Define(
        string id,
        DiagnosticSeverity severity,
        string title,
        string description
    ) => new(id, title, "{0}", "MarkovDsl", severity, isEnabledByDefault: true, description, HelpLinks.For(id));
}
