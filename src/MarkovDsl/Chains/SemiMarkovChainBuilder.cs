using MarkovDsl.Chains;
using MathNet.Numerics.Distributions;

namespace MarkovDsl;

/// <summary>
/// Builds a semi-Markov process. In each state, either clocks race, all restarting on entry, or a branch is chosen
/// first and then held.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class SemiMarkovChainBuilder<TState> : ChainBuilder<TState, SemiMarkovChainBuilder<TState>>
    where TState : notnull
{
    /// <summary>Adds an exponential clock to the race in its source.</summary>
    /// <inheritdoc cref="ContinuousChainBuilder{TState}.Add"/>
    public SemiMarkovChainBuilder<TState> Add(TState from, TState to, double rate, string? name = null) =>
        AddConstant(from, to, rate, name);

    /// <summary>Adds a clock to the race in its source. A self-loop restarts every clock.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="time">The time from entering the source until the clock fires. It cannot be negative.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public SemiMarkovChainBuilder<TState> Add(
        TState from,
        TState to,
        IContinuousDistribution time,
        string? name = null
    ) => AddHeld(from, to, time, null, name);

    /// <summary>Adds a branch, which is chosen on entering its source and then held.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="probability">The chance of this branch. Those of a state must sum to 1.</param>
    /// <param name="time">How long the source is held on this branch. It cannot be negative.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public SemiMarkovChainBuilder<TState> Add(
        TState from,
        TState to,
        double probability,
        IContinuousDistribution time,
        string? name = null
    ) => AddHeld(from, to, time, probability, name);

    /// <summary>Checks the model and builds its process.</summary>
    /// <param name="options">Settings; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">
    /// A time can be negative, fixed times tie, branches do not sum to 1, or a state mixes branches with a race.
    /// </exception>
    public SemiMarkovChain<TState> Build(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        new Solvers.SolveContext(options, cancellationToken).Report("Checking holding times", 0);
        var model = Description.List(isDiscrete: false);
        return new(model.Space, HoldingTimes.Process(model, Description.Holdings));
    }
}
