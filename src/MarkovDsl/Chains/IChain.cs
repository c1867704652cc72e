using System.ComponentModel;

namespace MarkovDsl;

/// <summary>A chain of any kind, generated or not. Missions, diagrams and reports accept either through this.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public interface IChain<TState>
    where TState : notnull
{
    /// <summary>The chain without its generated accessors.</summary>
    MarkovProcess<TState> Untyped { get; }
}

/// <summary>A chain that tells a mission which types its results have.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
/// <typeparam name="TTotals">The type of the mission's totals.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPhase<TState, TDistribution, TTotals> : IChain<TState>
    where TState : notnull
{
    /// <summary>Gives a result the model's accessors.</summary>
    /// <param name="values">The result.</param>
    TDistribution Typed(MissionDistribution<TState> values);

    /// <inheritdoc cref="Typed(MissionDistribution{TState})"/>
    TTotals Typed(MissionTotals<TState> values);
}
