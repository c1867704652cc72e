using System.Collections;
using MarkovDsl.Features.Systems.Declarations;

namespace MarkovDsl.Systems;

/// <summary>Unlike components under one name, which can also be taken one by one.</summary>
/// <typeparam name="TState">The type of their states.</typeparam>
public sealed class PartList<TState> : PartGroup<TState>, IReadOnlyList<Part<TState>>
    where TState : notnull
{
    private readonly Part<TState>[] parts;

    internal PartList(Selection selection)
        : base(selection) =>
        parts = Array.ConvertAll(selection.Components, each => new Part<TState>(selection.Owner, each));

    /// <summary>One of the components.</summary>
    /// <param name="index">Its place in the list, from 0.</param>
    /// <exception cref="ModelException">There is none at that place.</exception>
    public Part<TState> this[int index] =>
        index >= 0 && index < parts.Length
            ? parts[index]
            : throw new ModelException(
                FormattableString.Invariant(
                    $"There is no {this}[{index}]: '{this}' has {parts.Length} components, numbered from 0."
                )
            );

    /// <summary>The components, in their order.</summary>
    public IEnumerator<Part<TState>> GetEnumerator() => parts.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
