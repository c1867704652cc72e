namespace MarkovDsl.Generators.Model;

/// <summary>
/// A value that the model's user chooses. The model is rebuilt by passing the <see cref="ParameterKind.Argument"/>s to
/// its constructor in order, and setting the others in an object initializer.
/// </summary>
/// <param name="Name">The name of the public property that holds it, if there is one; else its own.</param>
/// <param name="Type">As code.</param>
/// <param name="Read">Code that gives its present value in an instance member of the model, or null if nothing keeps it.</param>
/// <param name="FollowsArguments">
/// Whether the constructor computes this property from its arguments, so that setting it would undo their change.
/// </param>
internal sealed record Parameter(
    string Name,
    string Type,
    NumberKind Number,
    ParameterKind Kind,
    string? Read,
    bool FollowsArguments,
    string? Summary
)
{
    /// <summary>The variable through which the <see cref="Parts"/> of a record are read.</summary>
    public const string Record = "__part";

    public string Identifier => Identifiers.Escape(Name);

    public ParameterShape Shape { get; init; }

    /// <summary>For a record, its own parameters.</summary>
    public EquatableArray<Parameter> Parts { get; init; }
}

/// <summary>How a study can change a parameter.</summary>
internal enum ParameterShape
{
    /// <summary>It holds no number, as a function does not.</summary>
    Fixed,

    /// <summary>It may hold numbers, which are out of reach.</summary>
    Opaque,

    /// <summary>A string, which only a column of data can set.</summary>
    Text,

    Number,
    Span,
    Switch,
    Enum,

    /// <summary>An array or a read-only list of doubles.</summary>
    List,

    /// <summary>A value that can be constructed again from its parts.</summary>
    Record,
}

internal enum ParameterKind
{
    Argument,

    /// <summary>A property with <c>set</c> or <c>init</c>.</summary>
    Property,

    /// <summary>A field that code outside the model can set.</summary>
    Field,
}

internal enum NumberKind
{
    None,
    Integer,

    /// <summary><c>double</c>, <c>float</c> or <c>decimal</c>.</summary>
    Real,

    TimeSpan,
}
