using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Features.Systems.Composition;

/// <summary>What a declared component has become in the flat system.</summary>
/// <param name="Components">The flat components that it is, or that are inside it.</param>
/// <param name="InnerWorks">For a system that is laid out, the structure of each of its copies; else null.</param>
internal sealed record Placement(int[] Components, Formula[]? InnerWorks)
{
    /// <summary>A formula on declared components, as one on the flat ones.</summary>
    public static Formula Resolve(Formula formula, Placement[] placements) =>
        formula.Substitute(atom =>
            placements[atom.Component].InnerWorks is { } copies
                ? new Vote(atom.Needed, copies)
                : new Atom(placements[atom.Component].Components[0], atom.Needed)
        );
}

/// <summary>A system as it was declared, as it is solved, and the way from one to the other.</summary>
internal sealed record ComposedSystem(SystemDefinition Definition, FlatSystem Flat, Placement[] Placements)
{
    /// <summary>The rewards, on the flat components.</summary>
    public Formula[] Rewards { get; } =
    [.. Definition.Rewards.Select(reward => Placement.Resolve(reward.Holds, Placements))];

    public string[] RewardNames { get; } = [.. Definition.Rewards.Select(reward => reward.Name)];

    /// <summary>The structure when it reads all the copies of some components as up, or as down.</summary>
    public Formula WorksGiven(Component[] components, bool areUp)
    {
        HashSet<int> given = [.. components.Select(component => component.Number)];
        var constant = areUp ? Formula.True : Formula.False;
        return Placement.Resolve(
            Definition.Works.Substitute(atom => given.Contains(atom.Component) ? constant : atom),
            Placements
        );
    }

    /// <summary>The member of a name, or one of a list's as a member of its own.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Member Find(string name)
    {
        if (Array.Find(Definition.Members, member => member.Name == name) is { } whole)
        {
            return whole;
        }

        return Array.Find(Definition.Components, component => component.Name == name) is { } one
            ? new(name, [one], IsList: false)
            : throw new KeyNotFoundException(
                $"The system has no component named '{name}'. It has {string.Join(", ", Definition.Members.Select(member => member.Name))}."
            );
    }

    /// <summary>One of a list's components as a member of its own.</summary>
    public static Member Entry(Member list, int index) =>
        list.IsList && index >= 0 && index < list.Components.Length
            ? new(list.Components[index].Name, [list.Components[index]], IsList: false)
            : throw new ArgumentOutOfRangeException(
                nameof(index),
                index,
                list.IsList
                    ? FormattableString.Invariant(
                        $"'{list.Name}' has {list.Components.Length} components, numbered from 0."
                    )
                    : $"'{list.Name}' is no list of unlike components, so it has no index."
            );
}
