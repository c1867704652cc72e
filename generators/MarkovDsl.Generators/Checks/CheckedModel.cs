using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Checks;

/// <summary>What the checks share about one model.</summary>
internal sealed class CheckedModel(ModelScope scope, DeclaredModel declared)
{
    public ModelScope Scope => scope;

    public DeclaredModel Declared => declared;

    public ModelDefinition Definition => declared.Definition;

    public IReadOnlyList<IFieldSymbol> States => declared.States.Members;

    public List<DeclaredTransition> Transitions => declared.Transitions.Sound;

    public ValueFlow Flow { get; } = new(scope);

    /// <summary>The attributes whose value has been reported, so that later checks say nothing more about it.</summary>
    public HashSet<AttributeData> Faulty { get; } = [];

    /// <summary>The states that have been reported as unreachable.</summary>
    public HashSet<int> Unreachable { get; } = [];

    /// <summary>Whether code, or a transition that could not be read, may lead out of the state.</summary>
    public bool HasUnknownExits(int state) =>
        Definition.Rules.Count > 0
        || declared.Transitions.LeftOut.Exists(ends => ends.From is null || ends.From == state);

    public IEnumerable<ISymbol> Marked(params string[] attributes) =>
        scope.Members.Where(member => member is not ITypeSymbol && attributes.Any(member.Has));

    /// <summary>The transition as a message names it.</summary>
    public string Name(DeclaredTransition written) =>
        $"The transition {(written.Transition.Name is { } name ? $"'{name}' " : "")}"
        + $"from '{States[written.Transition.From].Name}' to '{States[written.Transition.To].Name}'";

    public Location LocateValue(DeclaredTransition written) =>
        written.Value is null ? scope.Locate(written.Owner) : scope.Locate(written.Value);
}
