using MathNet.Numerics.Distributions;

namespace MarkovDsl;

/// <summary>
/// Describes a model with both rates that vary with global time and holding times that count from the entry into a
/// state. It has no chain to build, and can only be simulated. Any transition restarts the clocks of its target.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class MixedChainBuilder<TState> : ChainBuilder<TState, MixedChainBuilder<TState>>
    where TState : notnull
{
    /// <inheritdoc cref="ContinuousChainBuilder{TState}.Add"/>
    public MixedChainBuilder<TState> Add(TState from, TState to, double rate, string? name = null) =>
        AddConstant(from, to, rate, name);

    /// <inheritdoc cref="TimeVaryingChainBuilder{TState}.Add(TState, TState, Func{double, double}, string)"/>
    public MixedChainBuilder<TState> Add(TState from, TState to, Func<double, double> rate, string? name = null) =>
        AddVarying(from, to, rate ?? throw new ArgumentNullException(nameof(rate)), name);

    /// <inheritdoc cref="SemiMarkovChainBuilder{TState}.Add(TState, TState, IContinuousDistribution, string)"/>
    public MixedChainBuilder<TState> Add(TState from, TState to, IContinuousDistribution time, string? name = null) =>
        AddHeld(from, to, time, null, name);

    /// <inheritdoc cref="SemiMarkovChainBuilder{TState}.Add(TState, TState, double, IContinuousDistribution, string)"/>
    public MixedChainBuilder<TState> Add(
        TState from,
        TState to,
        double probability,
        IContinuousDistribution time,
        string? name = null
    ) => AddHeld(from, to, time, probability, name);

    /// <summary>Adds a reward that is earned per unit of time in each state, and changes with global time.</summary>
    /// <param name="name">The name that results give it. Other parts of that name add to it.</param>
    /// <param name="reward">Its value in a state at a time. It must be thread-safe.</param>
    public MixedChainBuilder<TState> RewardAt(string name, Func<TState, double, double> reward) =>
        AddTimedReward(name, reward ?? throw new ArgumentNullException(nameof(reward)));

    /// <summary>Adds a reward that is earned once by each move, and changes with global time.</summary>
    /// <param name="name">The name that results give it. Other parts of that name add to it.</param>
    /// <param name="reward">What a move from one state to another earns at a time. It must be thread-safe.</param>
    public MixedChainBuilder<TState> MoveRewardAt(string name, Func<TState, TState, double, double> reward) =>
        AddTimedMoveReward(name, reward ?? throw new ArgumentNullException(nameof(reward)));
}
