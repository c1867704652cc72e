using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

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

    /// <summary>The names of the members that have been reported as unused.</summary>
    public HashSet<string> Idle { get; } = [];

    /// <summary>Set if the states have no end, which is a mistake only where the model is built.</summary>
    public Runaway? Runaway { get; set; }

    /// <summary>Set if the model was run and found sound with its main parameters.</summary>
    public Scenarios? Scenarios { get; set; }

    /// <summary>The one state that the model starts in, if the code shows it.</summary>
    public int? Start
    {
        get
        {
            var inCode = Marked(Known.Initial).ToList();
            List<IFieldSymbol> starts = inCode switch
            {
                [] => [.. States.Where(state => state.Attribute(Known.State)?.Named("Initial") is true)],
                [{ IsVirtual: false } member] when member.Formula() is MemberAccessExpressionSyntax formula =>
                [
                    .. States.Where(scope.Symbol(formula).Same),
                ],
                _ => [],
            };
            return starts.Count == 1 ? States.ToList().IndexOf(starts[0]) : null;
        }
    }

    /// <summary>
    /// Whether the model borrows its states and only ever leads back to its start, as a proof test or a spell of
    /// repairs does. Other phases bring it the rest of its states.
    /// </summary>
    public bool OnlyServesInMissions =>
        declared.States.IsBorrowed
        && Start is { } start
        && Transitions.Exists(written => written.Transition.To == start)
        && !Transitions.Exists(written => written.Transition.From == start);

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
