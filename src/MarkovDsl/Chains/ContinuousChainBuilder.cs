namespace MarkovDsl;

/// <summary>Builds a continuous-time chain for a model that is known only at run time.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class ContinuousChainBuilder<TState> : ChainBuilder<TState, ContinuousChainBuilder<TState>>
    where TState : notnull
{
    /// <summary>
    /// Adds a transition. Those between the same pair add up.
    /// A self-loop changes no probability, but counts in flows.
    /// </summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="rate">The rate. Zero means that the transition is absent.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public ContinuousChainBuilder<TState> Add(TState from, TState to, double rate, string? name = null) =>
        AddConstant(from, to, rate, name);

    /// <summary>Checks the model and builds its chain.</summary>
    /// <param name="options">Limits and progress for exploring rules; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">A rate is negative, infinite or not a number, or the start does not sum to 1.</exception>
    public ContinuousChain<TState> Build(
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Description.Build(isDiscrete: false, new(options, cancellationToken)));

    /// <summary>For generated code: builds the chain of rules that reach states without end, and explores none yet.</summary>
    /// <param name="options">The limit on states for later questions; null for the default.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public UnboundedContinuousChain<TState> BuildUnbounded(
        SolverOptions? options,
        CancellationToken cancellationToken
    ) => new(new(Description, isDiscrete: false, new(options, cancellationToken)));
}
