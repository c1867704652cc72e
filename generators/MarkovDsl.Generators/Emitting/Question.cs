namespace MarkovDsl.Generators.Emitting;

/// <summary>A parameter of a question. In its type, <c>TState</c> stands for the model's state type.</summary>
internal sealed record Input(string Type, string Name, string? Default = null, bool IsParams = false);

/// <summary>A member of the typed chain that forwards to the same member of the runtime's chain.</summary>
/// <param name="Returns">The typed result.</param>
/// <param name="Name">The member's name.</param>
/// <param name="Inputs">Its parameters, or null for a property.</param>
internal sealed record Question(string Returns, string Name, Input[]? Inputs)
{
    /// <summary>The runtime type that declares it, and so holds its documentation; null for the model's own kind.</summary>
    public string? Owner { get; init; }

    /// <summary>Whether the typed chain's base has it, so that only its overload for a <c>TimeSpan</c> is written.</summary>
    public bool IsInherited { get; init; }

    /// <summary>Whether the answer is wrapped in a generated type.</summary>
    public bool IsTyped { get; init; }

    /// <summary>The generated type that each item of the answer is wrapped in; null if the answer is no such list.</summary>
    public string? ListOf { get; init; }
}
