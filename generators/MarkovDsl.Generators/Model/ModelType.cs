namespace MarkovDsl.Generators.Model;

/// <summary>What it takes to write another part of the model's partial type.</summary>
/// <param name="Namespace">As code, or null for the global namespace.</param>
/// <param name="Containers">The types around the model, outermost first.</param>
/// <param name="FullName">As code, from <c>global::</c> to the type parameters.</param>
internal sealed record ModelType(
    string? Namespace,
    EquatableArray<TypeHeader> Containers,
    TypeHeader Header,
    string FullName
)
{
    public string Name => Header.Name;
}

/// <param name="Keyword"><c>class</c>, <c>record</c>, <c>struct</c>, <c>record struct</c> or <c>interface</c>.</param>
/// <param name="TypeParameters">As code, with any variance.</param>
internal sealed record TypeHeader(string Keyword, string Name, EquatableArray<string> TypeParameters)
{
    /// <summary>Such as <c>partial record Plant&lt;T&gt;</c>.</summary>
    public string Declaration =>
        $"partial {Keyword} {Identifiers.Escape(Name)}"
        + (TypeParameters.Count == 0 ? "" : $"<{string.Join(", ", TypeParameters)}>");
}
