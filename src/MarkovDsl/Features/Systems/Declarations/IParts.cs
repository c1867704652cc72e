using MarkovDsl.Features.Systems.Declarations;

namespace MarkovDsl.Systems;

/// <summary>One component of a system, or a group of them: what a coupling acts on.</summary>
public interface IParts
{
    internal Selection Selection { get; }
}

/// <summary>Components whose states are of one type.</summary>
/// <typeparam name="TState">The type of their states.</typeparam>
public interface IParts<TState> : IParts
    where TState : notnull;
