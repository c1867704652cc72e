using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Systems;

/// <summary>One component of a system. As a block it is true while the component is in an up state.</summary>
/// <typeparam name="TState">The type of its states.</typeparam>
public sealed class Part<TState> : Block, IParts<TState>
    where TState : notnull
{
    private readonly Selection selection;

    internal Part(object owner, Component component)
        : base(owner, new Atom(component.Number, 1)) => selection = new(owner, component.Name, [component]);

    Selection IParts.Selection => selection;

    /// <summary>The component's name.</summary>
    public override string ToString() => selection.Name;
}
