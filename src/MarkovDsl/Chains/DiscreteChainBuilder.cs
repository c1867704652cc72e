namespace MarkovDsl;

/// <summary>Builds a discrete-time chain for a model that is known only at run time.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class DiscreteChainBuilder<TState> : ChainBuilder<TState, DiscreteChainBuilder<TState>>
    where TState : notnull
{
    /// <summary>
    /// Adds a transition. Those between the same pair add up.
    /// What is left of a row stays in its state, unless the self-loop is written out.
    /// </summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="probability">The probability. Zero means that the transition is absent.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public DiscreteChainBuilder<TState> Add(TState from, TState to, double probability, string? name = null) =>
        AddConstant(from, to, probability, name);

    /// <summary>For generated code: sets the rule that draws each next state. Such a model can only be simulated.</summary>
    /// <param name="name">The rule's name.</param>
    /// <param name="draw">The rule.</param>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public DiscreteChainBuilder<TState> Drawing(string name, Func<TState, Random, TState> draw)
    {
        Description.RegisterFlow(name);
        Description.Drawing = (name, draw);
        return this;
    }

    /// <summary>Checks the model and builds its chain.</summary>
    /// <param name="options">Limits and progress for exploring rules; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">A probability is out of range, or a row or the start has the wrong sum.</exception>
    public DiscreteChain<TState> Build(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new(Description.Build(isDiscrete: true, new(options, cancellationToken)));

    /// <summary>For generated code: builds the chain of rules that reach states without end, and explores none yet.</summary>
    /// <param name="options">The limit on states for later questions; null for the default.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
    public UnboundedDiscreteChain<TState> BuildUnbounded(SolverOptions? options, CancellationToken cancellationToken) =>
        new(new(Description, isDiscrete: true, new(options, cancellationToken)));
}
