namespace MarkovDsl;

/// <summary>
/// Marks a model's state type, an enum or a record struct, or describes one member of the enum. Every member of the
/// enum is a state, marked or not.
/// </summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Enum | AttributeTargets.Struct | AttributeTargets.Class)]
public sealed class StateAttribute : Attribute
{
    /// <summary>The model starts in this state.</summary>
    public bool Initial { get; set; }

    /// <summary>The system has failed in this state. Availability and reliability are defined by these states.</summary>
    public bool Down { get; set; }

    /// <summary>This state is meant to have no way out.</summary>
    public bool Absorbing { get; set; }
}
