using MarkovDsl.Core;
using MarkovDsl.Modelling;
using MarkovDsl.Modelling.Unbounded;

namespace MarkovDsl;

/// <summary>A continuous-time chain whose rules reach states without end. Immutable, and safe to use from many threads.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class UnboundedContinuousChain<TState> : UnboundedChain<TState>
    where TState : notnull
{
    internal UnboundedContinuousChain(UnboundedModel<TState> model)
        : base(model) { }

    /// <inheritdoc cref="ContinuousChain{TState}.At(double, SolverOptions, CancellationToken)"/>
    public Distribution<TState> At(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Distributions([Arguments.Time(t)], new(options, cancellationToken))[0];

    /// <inheritdoc cref="ContinuousChain{TState}.At(IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<Distribution<TState>> At(
        IEnumerable<double> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Distributions([.. times.Select(t => Arguments.Time(t, nameof(times)))], new(options, cancellationToken));

    /// <inheritdoc cref="ContinuousChain{TState}.At(IEnumerable{int}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<Distribution<TState>> At(
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(times.Select(t => (double)t), options, cancellationToken);

    /// <inheritdoc cref="ContinuousChain{TState}.MeanOver(double, SolverOptions, CancellationToken)"/>
    public Distribution<TState> MeanOver(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Mean(Arguments.Time(t), CycleCounting.Start, new(options, cancellationToken));

    /// <inheritdoc cref="ContinuousChain{TState}.TotalOver(double, double, SolverOptions, CancellationToken)"/>
    public Totals<TState> TotalOver(
        double t,
        double discountRate = 0,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Sum(Arguments.Time(t), discountRate, CycleCounting.Start, new(options, cancellationToken));

    /// <inheritdoc cref="ContinuousChain{TState}.Reliability(double, SolverOptions, CancellationToken)"/>
    public double Reliability(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        UntilDown(new(options, cancellationToken)).Pending(Arguments.Time(t));

    /// <inheritdoc cref="ContinuousChain{TState}.Unreliability(double, SolverOptions, CancellationToken)"/>
    public double Unreliability(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => UntilDown(new(options, cancellationToken)).Within(Arguments.Time(t));

    /// <summary>The chain from another start.</summary>
    /// <param name="state">The state to start in.</param>
    public UnboundedContinuousChain<TState> StartingIn(TState state) => new(From([(state, 1)], nameof(state)));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingWith(IEnumerable{ValueTuple{TState, double}})"/>
    public UnboundedContinuousChain<TState> StartingWith(
        params IEnumerable<(TState State, double Probability)> start
    ) => new(From(start, nameof(start)));

    /// <summary>The chain from a random start, such as a distribution that was computed before.</summary>
    /// <param name="start">States with their probabilities, which sum to 1.</param>
    public UnboundedContinuousChain<TState> StartingWith(IEnumerable<KeyValuePair<TState, double>> start) =>
        StartingWith(StartDistribution.Rescaled(start));
}
