using MarkovDsl.Modelling.Timed;

namespace MarkovDsl;

/// <summary>Builds a continuous-time chain whose rates vary with global time.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class TimeVaryingChainBuilder<TState> : ChainBuilder<TState, TimeVaryingChainBuilder<TState>>
    where TState : notnull
{
    /// <inheritdoc cref="ContinuousChainBuilder{TState}.Add"/>
    public TimeVaryingChainBuilder<TState> Add(TState from, TState to, double rate, string? name = null) =>
        AddConstant(from, to, rate, name);

    /// <summary>Adds a transition whose rate varies.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="rate">The rate at each global time. It must depend on nothing else, and be thread-safe.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public TimeVaryingChainBuilder<TState> Add(
        TState from,
        TState to,
        Func<double, double> rate,
        string? name = null
    ) => AddVarying(from, to, rate ?? throw new ArgumentNullException(nameof(rate)), name);

    /// <inheritdoc cref="MixedChainBuilder{TState}.RewardAt"/>
    public TimeVaryingChainBuilder<TState> RewardAt(string name, Func<TState, double, double> reward) =>
        AddTimedReward(name, reward ?? throw new ArgumentNullException(nameof(reward)));

    /// <inheritdoc cref="MixedChainBuilder{TState}.MoveRewardAt"/>
    public TimeVaryingChainBuilder<TState> MoveRewardAt(string name, Func<TState, TState, double, double> reward) =>
        AddTimedMoveReward(name, reward ?? throw new ArgumentNullException(nameof(reward)));

    /// <inheritdoc cref="ContinuousChainBuilder{TState}.Build"/>
    public TimeVaryingChain<TState> Build(
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(VaryingDynamics<TState>.Of(Description, isDiscrete: false, new(options, cancellationToken)));
}

/// <summary>Builds a discrete-time chain whose probabilities vary with the step.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class StepVaryingChainBuilder<TState> : ChainBuilder<TState, StepVaryingChainBuilder<TState>>
    where TState : notnull
{
    /// <inheritdoc cref="DiscreteChainBuilder{TState}.Add"/>
    public StepVaryingChainBuilder<TState> Add(TState from, TState to, double probability, string? name = null) =>
        AddConstant(from, to, probability, name);

    /// <summary>Adds a transition whose probability varies.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="probability">The probability in the move from a step to the next. It must be thread-safe.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public StepVaryingChainBuilder<TState> Add(
        TState from,
        TState to,
        Func<long, double> probability,
        string? name = null
    )
    {
        ArgumentNullException.ThrowIfNull(probability);
        return AddVarying(from, to, step => probability((long)step), name);
    }

    /// <summary>Adds a reward that is earned per step in each state, and changes with the step.</summary>
    /// <param name="name">The name that results give it. Other parts of that name add to it.</param>
    /// <param name="reward">Its value in a state at a step. It must be thread-safe.</param>
    public StepVaryingChainBuilder<TState> RewardAt(string name, Func<TState, long, double> reward)
    {
        ArgumentNullException.ThrowIfNull(reward);
        return AddTimedReward(name, (state, step) => reward(state, (long)step));
    }

    /// <summary>Adds a reward that is earned once by each move, staying put included, and changes with the step.</summary>
    /// <param name="name">The name that results give it. Other parts of that name add to it.</param>
    /// <param name="reward">What a move from one state to another earns, given the step that it leaves. It must be thread-safe.</param>
    public StepVaryingChainBuilder<TState> MoveRewardAt(string name, Func<TState, TState, long, double> reward)
    {
        ArgumentNullException.ThrowIfNull(reward);
        return AddTimedMoveReward(name, (from, to, step) => reward(from, to, (long)step));
    }

    /// <inheritdoc cref="DiscreteChainBuilder{TState}.Build"/>
    public StepVaryingChain<TState> Build(
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(VaryingDynamics<TState>.Of(Description, isDiscrete: true, new(options, cancellationToken)));
}
