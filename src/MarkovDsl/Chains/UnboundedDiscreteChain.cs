using MarkovDsl.Core;
using MarkovDsl.Modelling;
using MarkovDsl.Modelling.Unbounded;

namespace MarkovDsl;

/// <summary>A discrete-time chain whose rules reach states without end. Immutable, and safe to use from many threads.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class UnboundedDiscreteChain<TState> : UnboundedChain<TState>
    where TState : notnull
{
    internal UnboundedDiscreteChain(UnboundedModel<TState> model)
        : base(model) { }

    /// <inheritdoc cref="DiscreteChain{TState}.At(long, SolverOptions, CancellationToken)"/>
    public Distribution<TState> At(
        long t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Distributions([Arguments.Steps(t)], new(options, cancellationToken))[0];

    /// <inheritdoc cref="DiscreteChain{TState}.At(IEnumerable{long}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<Distribution<TState>> At(
        IEnumerable<long> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Distributions([.. times.Select(t => Arguments.Steps(t, nameof(times)))], new(options, cancellationToken));

    /// <inheritdoc cref="DiscreteChain{TState}.At(IEnumerable{int}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<Distribution<TState>> At(
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(times.Select(t => (long)t), options, cancellationToken);

    /// <inheritdoc cref="DiscreteChain{TState}.MeanOver(long, SolverOptions, CancellationToken)"/>
    public Distribution<TState> MeanOver(
        long t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Mean(Arguments.Steps(t), CycleCounting.Start, new(options, cancellationToken));

    /// <inheritdoc cref="DiscreteChain{TState}.MeanOver(long, CycleCounting, SolverOptions, CancellationToken)"/>
    public Distribution<TState> MeanOver(
        long t,
        CycleCounting counting,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Mean(Arguments.Steps(t), counting, new(options, cancellationToken));

    /// <inheritdoc cref="DiscreteChain{TState}.TotalOver"/>
    public Totals<TState> TotalOver(
        long t,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Sum(Arguments.Steps(t), discountRate, counting, new(options, cancellationToken));

    /// <inheritdoc cref="DiscreteChain{TState}.TotalWeighted"/>
    public Totals<TState> TotalWeighted(
        IEnumerable<double> weights,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var given = CycleWeights.Given(weights, 0);
        return Totals((core, context) => core.Weighted(given, context), new(options, cancellationToken));
    }

    /// <inheritdoc cref="DiscreteChain{TState}.Reliability(long, SolverOptions, CancellationToken)"/>
    public double Reliability(long t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        UntilDown(new(options, cancellationToken)).Pending(Arguments.Steps(t));

    /// <inheritdoc cref="DiscreteChain{TState}.Unreliability(long, SolverOptions, CancellationToken)"/>
    public double Unreliability(long t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        UntilDown(new(options, cancellationToken)).Within(Arguments.Steps(t));

    /// <summary>The chain from another start.</summary>
    /// <param name="state">The state to start in.</param>
    public UnboundedDiscreteChain<TState> StartingIn(TState state) => new(From([(state, 1)], nameof(state)));

    /// <inheritdoc cref="DiscreteChain{TState}.StartingWith(IEnumerable{ValueTuple{TState, double}})"/>
    public UnboundedDiscreteChain<TState> StartingWith(params IEnumerable<(TState State, double Probability)> start) =>
        new(From(start, nameof(start)));

    /// <summary>The chain from a random start, such as a distribution that was computed before.</summary>
    /// <param name="start">States with their probabilities, which sum to 1.</param>
    public UnboundedDiscreteChain<TState> StartingWith(IEnumerable<KeyValuePair<TState, double>> start) =>
        StartingWith(StartDistribution.Rescaled(start));
}
