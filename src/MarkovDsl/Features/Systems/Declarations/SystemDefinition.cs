using MarkovDsl.Core;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Systems;

namespace MarkovDsl.Features.Systems.Declarations;

/// <summary>A system as its author wrote it. The atoms of its formulas are the numbers of its components.</summary>
internal sealed record SystemDefinition(
    ModelInfo Info,
    Member[] Members,
    Formula Works,
    (string Name, Coupling Coupling)[] Couplings,
    (string Name, Formula Holds)[] Rewards
)
{
    /// <summary>The components, by their number.</summary>
    public Component[] Components { get; } = [.. Members.SelectMany(member => member.Components)];
}

/// <summary>What one <see cref="ComponentAttribute"/> gives: one component, or a list of unlike ones.</summary>
internal sealed record Member(string Name, Component[] Components, bool IsList);

/// <summary>So many alike copies of one model, which is a chain or a system.</summary>
/// <param name="Number">Its place among the system's components.</param>
/// <param name="Name">Its member's name, with its index if that is a list.</param>
/// <param name="Member">Its member's name.</param>
/// <param name="Count">The number of copies.</param>
internal sealed record Component(int Number, string Name, string Member, int Count)
{
    /// <summary>For a chain: one copy, explored as far as some states, and the number of each of those.</summary>
    public Func<object[], (ComponentChain Chain, int[] Numbers)>? Including { get; init; }

    /// <summary>For a system inside another: its definition.</summary>
    public SystemDefinition? Inner { get; init; }

    /// <summary>The name and parameters of its model.</summary>
    public ModelInfo Model { get; init; }
}

/// <summary>The components that a coupling is given.</summary>
/// <param name="Owner">The builder that they were added to.</param>
/// <param name="Name">What to call them.</param>
/// <param name="Components">The components.</param>
/// <param name="IsInside">Whether those inside them are meant, each being a system.</param>
internal sealed record Selection(object Owner, string Name, Component[] Components, bool IsInside = false);

/// <summary>A periodic test as it was declared, with states of its components' own type.</summary>
internal sealed record TestPlan(double Every, double First, object From, object To);

/// <summary>What a coupling needs in order to act on the components of a flat system.</summary>
internal interface ICouplingScope
{
    /// <summary>The coupling's name.</summary>
    string Name { get; }

    /// <summary>The indices of the flat components that some parts stand for.</summary>
    int[] Find(params IParts[] parts);

    Formula Find(Block block);

    /// <summary>The fault of an argument, which completes "The coupling 'X' has ...".</summary>
    ModelException Refuse(string what);
}
