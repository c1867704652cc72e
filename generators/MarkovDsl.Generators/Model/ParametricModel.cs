namespace MarkovDsl.Generators.Model;

/// <summary>What it takes to make a model of any kind anew with some parameters changed, and to build it.</summary>
/// <param name="Unit">The name of a member of <c>TimeUnit</c>, or null for none.</param>
/// <param name="CanBeRebuilt">Whether <paramref name="Parameters"/> suffice to make an equal model anew.</param>
/// <param name="Built">The name of the nested type that <c>Build()</c> returns; null if there is no such method.</param>
internal sealed record ParametricModel(
    ModelType Type,
    string? Unit,
    EquatableArray<Parameter> Parameters,
    bool CanBeRebuilt,
    string? Built
)
{
    /// <summary>Whether it is a system, whose own <c>Rebuild</c> calls <c>__Construct</c> and then visits its components.</summary>
    public bool HasComponents { get; init; }
}
