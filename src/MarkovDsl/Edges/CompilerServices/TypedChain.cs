using System.ComponentModel;
using System.Runtime.CompilerServices;
using MarkovDsl.Chains;

namespace MarkovDsl.CompilerServices;

/// <summary>The base of a generated <c>Chain</c>: the questions that have a meaning for every model.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TTime"><see cref="double"/> for time, or <see cref="long"/> for steps.</typeparam>
/// <typeparam name="TUntyped">The kind of chain.</typeparam>
/// <typeparam name="TChain">The generated chain.</typeparam>
/// <typeparam name="TDistribution">Its distributions.</typeparam>
/// <typeparam name="TTotals">Its totals.</typeparam>
/// <param name="untyped">The chain.</param>
/// <param name="typedChain">Gives a chain the model's accessors.</param>
/// <param name="typedDistribution">Gives a distribution the model's accessors.</param>
/// <param name="typedTotals">Gives totals the model's accessors.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedChain<TState, TTime, TUntyped, TChain, TDistribution, TTotals>(
    TUntyped untyped,
    Func<TUntyped, TChain> typedChain,
    Func<Distribution<TState>, TDistribution> typedDistribution,
    Func<Totals<TState>, TTotals> typedTotals
) : IChain<TState>
    where TState : notnull
    where TUntyped : MarkovProcess<TState>
{
    /// <summary>The chain without its generated accessors.</summary>
    public TUntyped Untyped { get; } = untyped;

    /// <inheritdoc cref="MarkovProcess{TState}.States"/>
    public IReadOnlyList<TState> States => Untyped.States;

    /// <inheritdoc cref="MarkovProcess{TState}.StateCount"/>
    public int StateCount => Untyped.StateCount;

    /// <inheritdoc cref="MarkovProcess{TState}.TransitionCount"/>
    public int TransitionCount => Untyped.TransitionCount;

    /// <inheritdoc cref="MarkovProcess{TState}.Unit"/>
    public TimeUnit Unit => Untyped.Unit;

    /// <inheritdoc cref="MarkovProcess{TState}.Warnings"/>
    public IReadOnlyList<ModelWarning> Warnings => Untyped.Warnings;

    MarkovProcess<TState> IChain<TState>.Untyped => Untyped;

    private ICommonQuestions<TState, TTime, TUntyped> Questions => (ICommonQuestions<TState, TTime, TUntyped>)Untyped;

    /// <summary>The probability of each state at a time or step.</summary>
    /// <param name="t">The time, or the number of steps: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TDistribution At(TTime t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        typedDistribution(Questions.At(t, options, cancellationToken));

    /// <summary>The distributions at several times or steps, from one pass, in the order given.</summary>
    /// <param name="times">The times or steps: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IReadOnlyList<TDistribution> At(
        IEnumerable<TTime> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => [.. Questions.At(times, options, cancellationToken).Select(typedDistribution)];

    /// <inheritdoc cref="At(IEnumerable{TTime}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<TDistribution> At(
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => [.. Questions.At(times, options, cancellationToken).Select(typedDistribution)];

    /// <summary>The share of the time up to t, or of the steps before t, that is spent in each state.</summary>
    /// <param name="t">The time, or the number of steps: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TDistribution MeanOver(
        TTime t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => typedDistribution(Questions.MeanOver(t, options, cancellationToken));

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

    /// <summary>The chain with no way into a state. In steps, what would have moved there stays where it is.</summary>
    /// <param name="state">The state to bar.</param>
    public TChain Without(TState state) => typedChain(Questions.Without(state));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingIn"/>
    public TChain StartingIn(
        TState state,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => typedChain(Questions.StartingIn(state, options, cancellationToken));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingWith(IEnumerable{ValueTuple{TState, double}})"/>
    public TChain StartingWith(params IEnumerable<(TState State, double Probability)> start) =>
        typedChain(Questions.StartingWith(start));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingWith(IEnumerable{KeyValuePair{TState, double}}, SolverOptions, CancellationToken)"/>
    public TChain StartingWith(
        IEnumerable<KeyValuePair<TState, double>> start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => typedChain(Questions.StartingWith(start, options, cancellationToken));

    /// <inheritdoc cref="ChainDiagram.ToDot"/>
    public string ToDot() => Untyped.ToDot();

    /// <inheritdoc cref="ChainDiagram.ToMermaid{TState}(IChain{TState})"/>
    public string ToMermaid() => Untyped.ToMermaid();

    /// <inheritdoc cref="MarkovProcess{TState}.ToString"/>
    public override string ToString() => Untyped.ToString();
}
