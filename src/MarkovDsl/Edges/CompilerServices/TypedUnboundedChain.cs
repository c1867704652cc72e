using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace MarkovDsl.CompilerServices;

/// <summary>The base of the generated <c>Chain</c> of an unbounded model: the questions that take no time.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TUntyped">The kind of chain.</typeparam>
/// <typeparam name="TTotals">Its totals.</typeparam>
/// <param name="untyped">The chain.</param>
/// <param name="typedTotals">Gives totals the model's accessors.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedUnboundedChain<TState, TUntyped, TTotals>(
    TUntyped untyped,
    Func<Totals<TState>, TTotals> typedTotals
)
    where TState : notnull
    where TUntyped : UnboundedChain<TState>
{
    /// <summary>The chain without its generated accessors.</summary>
    public TUntyped Untyped { get; } = untyped;

    /// <inheritdoc cref="UnboundedChain{TState}.Unit"/>
    public TimeUnit Unit => Untyped.Unit;

    /// <inheritdoc cref="UnboundedChain{TState}.Warnings"/>
    public IReadOnlyList<ModelWarning> Warnings => Untyped.Warnings;

    /// <inheritdoc cref="MarkovProcess{TState}.Until(TState, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public Passage<TState, TTotals> Until(
        TState target,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Untyped.Until(target, options, cancellationToken), typedTotals);

    /// <inheritdoc cref="MarkovProcess{TState}.Until(Func{TState, bool}, SolverOptions, CancellationToken)"/>
    public Passage<TState, TTotals> Until(
        Func<TState, bool> target,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Untyped.Until(target, options, cancellationToken), typedTotals);

    /// <inheritdoc cref="MarkovProcess{TState}.Until(TState, TState, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(2)]
    public Passage<TState, TTotals> Until(
        TState target,
        TState avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Untyped.Until(target, avoiding, options, cancellationToken), typedTotals);

    /// <inheritdoc cref="MarkovProcess{TState}.Until(TState, Func{TState, bool}, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public Passage<TState, TTotals> Until(
        TState target,
        Func<TState, bool> avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Untyped.Until(target, avoiding, options, cancellationToken), typedTotals);

    /// <inheritdoc cref="MarkovProcess{TState}.Until(Func{TState, bool}, TState, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public Passage<TState, TTotals> Until(
        Func<TState, bool> target,
        TState avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Untyped.Until(target, avoiding, options, cancellationToken), typedTotals);

    /// <inheritdoc cref="MarkovProcess{TState}.Until(Func{TState, bool}, Func{TState, bool}, SolverOptions, CancellationToken)"/>
    public Passage<TState, TTotals> Until(
        Func<TState, bool> target,
        Func<TState, bool> avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Untyped.Until(target, avoiding, options, cancellationToken), typedTotals);

    /// <inheritdoc cref="UnboundedChain{TState}.ToString"/>
    public override string ToString() => Untyped.ToString();
}
