using System.ComponentModel;
using MarkovDsl.Chains;

namespace MarkovDsl.CompilerServices;

/// <summary>The base of a generated <c>Chain</c> whose rates or probabilities are constant.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TTime"><see cref="double"/> for time, or <see cref="long"/> for steps.</typeparam>
/// <typeparam name="TUntyped">The kind of chain.</typeparam>
/// <typeparam name="TChain">The generated chain.</typeparam>
/// <typeparam name="TDistribution">Its distributions.</typeparam>
/// <typeparam name="TTotals">Its totals.</typeparam>
/// <typeparam name="TLongRun">Its long-run distribution.</typeparam>
/// <param name="untyped">The chain.</param>
/// <param name="typedChain">Gives a chain the model's accessors.</param>
/// <param name="typedDistribution">Gives a distribution the model's accessors.</param>
/// <param name="typedTotals">Gives totals the model's accessors.</param>
/// <param name="typedLongRun">Gives a long-run distribution the model's accessors.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedConstantChain<TState, TTime, TUntyped, TChain, TDistribution, TTotals, TLongRun>(
    TUntyped untyped,
    Func<TUntyped, TChain> typedChain,
    Func<Distribution<TState>, TDistribution> typedDistribution,
    Func<Totals<TState>, TTotals> typedTotals,
    Func<LongRun<TState>, TLongRun> typedLongRun
)
    : TypedChain<TState, TTime, TUntyped, TChain, TDistribution, TTotals>(
        untyped,
        typedChain,
        typedDistribution,
        typedTotals
    )
    where TState : notnull
    where TUntyped : MarkovChain<TState>
{
    private IMatrixQuestions<TState, TTime> Matrices => (IMatrixQuestions<TState, TTime>)Untyped;

    /// <inheritdoc cref="MarkovChain{TState}.SteadyState"/>
    public TLongRun SteadyState(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        typedLongRun(Untyped.SteadyState(options, cancellationToken));

    /// <inheritdoc cref="MarkovChain{TState}.MeanSojourn"/>
    public double MeanSojourn(TState state) => Untyped.MeanSojourn(state);

    /// <inheritdoc cref="MarkovChain{TState}.MeanReturnTime"/>
    public double MeanReturnTime(
        TState state,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Untyped.MeanReturnTime(state, options, cancellationToken);

    /// <inheritdoc cref="MarkovChain{TState}.Classify"/>
    public Classification<TState> Classify(
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Untyped.Classify(options, cancellationToken);

    /// <inheritdoc cref="MarkovChain{TState}.Spectrum"/>
    public Spectrum<TState> Spectrum(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Untyped.Spectrum(options, cancellationToken);

    /// <inheritdoc cref="MarkovChain{TState}.Equations"/>
    public ChainEquations Equations() => Untyped.Equations();

    /// <summary>P(t): the probability of each state at a time or step, from each state. For up to 4,096 states.</summary>
    /// <param name="t">The time, or the number of steps: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public StateMatrix<TState> TransitionMatrix(
        TTime t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Matrices.TransitionMatrix(t, options, cancellationToken);

    /// <summary>M(t): the expected time in, or visits to, each state before t, from each state. For up to 4,096 states.</summary>
    /// <param name="t">The time, or the number of steps: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public StateMatrix<TState> OccupancyMatrix(
        TTime t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Matrices.OccupancyMatrix(t, options, cancellationToken);

    /// <inheritdoc cref="ChainFile.Save{TState}(MarkovChain{TState}, string, CsvLayout)"/>
    public void Save(string path, CsvLayout layout = CsvLayout.List) => Untyped.Save(path, layout);
}
