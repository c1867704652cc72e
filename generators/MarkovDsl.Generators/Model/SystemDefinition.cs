namespace MarkovDsl.Generators.Model;

/// <summary>All that is well formed in a system of components. Like a model's definition, it holds no symbol.</summary>
/// <param name="Unit">The name of a member of <c>TimeUnit</c>, or null for none.</param>
/// <param name="Structure">Null if there is none, which is a fault.</param>
/// <param name="CanBeRebuilt">Whether <paramref name="Parameters"/> suffice to make an equal system anew.</param>
/// <param name="OwnNames">The user's names, to which those of generated types yield.</param>
internal sealed record SystemDefinition(
    ModelType Type,
    string? Unit,
    EquatableArray<ComponentMember> Components,
    Member? Structure,
    EquatableArray<Member> Couplings,
    EquatableArray<Member> Rewards,
    EquatableArray<Parameter> Parameters,
    bool CanBeRebuilt,
    EquatableArray<string> OwnNames
)
{
    /// <summary>The state type of a system, as code.</summary>
    public const string State = "global::MarkovDsl.Systems.SystemState";

    /// <summary>The generated types that take another name if the user has theirs.</summary>
    public static readonly string[] YieldingTypes = ["Chain", "Distribution", "LongRun", "Totals", "Importances"];

    /// <summary>The system's errors, which <c>Build()</c> throws; null if it has none.</summary>
    public string? Fault { get; init; }

    /// <summary>The name that one of <see cref="YieldingTypes"/> has here.</summary>
    public string TypeName(string usual) => OwnNames.Contains(usual) ? $"{usual}OfSystem" : usual;
}

/// <summary>One member with <c>[Component]</c>.</summary>
/// <param name="State">The type of its states, as code; null if it gives no model that could be built.</param>
/// <param name="Visibility">How far that type can be seen, compared with the system.</param>
internal sealed record ComponentMember(Member Member, ComponentShape Shape, string? State, StateVisibility Visibility);

internal enum ComponentShape
{
    One,

    /// <summary><c>(model, count)</c>.</summary>
    Alike,

    /// <summary>An <c>IEnumerable</c> of models.</summary>
    Unlike,
}

internal enum StateVisibility
{
    AsTheSystem,
    InTheAssembly,
    InTheSystem,
}
