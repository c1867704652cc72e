using MarkovDsl.Features.Systems.Joint;

namespace MarkovDsl.Systems;

/// <summary>The state of a whole system: how many copies of each component are in each of their states. Immutable.</summary>
public sealed class SystemState : IEquatable<SystemState>
{
    internal SystemState(StateLayout layout, ulong[] packed) => (Layout, Packed) = (layout, packed);

    internal StateLayout Layout { get; }

    internal ulong[] Packed { get; }

    /// <summary>The number of a component's copies that are in up states.</summary>
    /// <param name="component">Its name as this state prints it, such as <c>Pumps</c> or <c>Units[3]</c>, or that of a whole list.</param>
    /// <exception cref="KeyNotFoundException">The system has none of that name.</exception>
    public int Working(string component) => Layout.PlacesOf(component).Sum(place => Layout.Working(Packed, place));

    /// <inheritdoc/>
    public bool Equals(SystemState? other) =>
        other is not null && Packed.AsSpan().SequenceEqual(other.Packed) && Layout.IsLike(other.Layout);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as SystemState);

    /// <inheritdoc/>
    public override int GetHashCode() => StateTable.Hash(Packed);

    /// <summary>The state in words, such as "Pumps: 2 up, 1 down; Mains: down".</summary>
    public override string ToString() => Layout.Describe(Packed);
}
