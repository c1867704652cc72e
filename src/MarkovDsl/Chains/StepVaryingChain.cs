using MarkovDsl.Chains;
using MarkovDsl.Core;
using MarkovDsl.Core.Varying;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MarkovDsl.Modelling.Timed;

namespace MarkovDsl;

/// <summary>
/// A discrete-time chain whose probabilities vary with the step. Immutable, and safe to use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed partial class StepVaryingChain<TState>
    : MarkovProcess<TState>,
        ICommonQuestions<TState, long, StepVaryingChain<TState>>
    where TState : notnull
{
    private readonly VaryingDynamics<TState> varying;

    internal StepVaryingChain(VaryingDynamics<TState> varying)
        : base(varying) => this.varying = varying;

    internal override VaryingCore Core => varying.Core;

    /// <summary>The chain whose probabilities stay as they are at one step. It has the same start.</summary>
    /// <param name="t">When to read them.</param>
    public DiscreteChain<TState> FrozenAt(long t) => new(varying.FrozenAt(Arguments.Steps(t).Time));

    /// <summary>
    /// The chain whose start holds later than at 0. Times stay absolute, spans run from <paramref name="t0"/>, and the
    /// means of passages are the time elapsed since then. Nothing is read before it. Discounting stays anchored at 0.
    /// </summary>
    /// <param name="t0">When the chain starts.</param>
    public StepVaryingChain<TState> StartingAt(long t0) => new(varying.StartingAt(Arguments.Steps(t0).Time));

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

    /// <inheritdoc cref="DiscreteChain{TState}.TotalOver(long, double, CycleCounting, SolverOptions, CancellationToken)"/>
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
    ) => Weighted(weights, new(options, cancellationToken));

    /// <inheritdoc cref="DiscreteChain{TState}.Total"/>
    public Totals<TState> Total(
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Forever(discountRate, counting, new(options, cancellationToken));

    /// <inheritdoc cref="DiscreteChain{TState}.Reliability(long, SolverOptions, CancellationToken)"/>
    public double Reliability(long t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        varying.UntilDown(new(options, cancellationToken)).Pending(Arguments.Steps(t));

    /// <inheritdoc cref="DiscreteChain{TState}.Unreliability(long, SolverOptions, CancellationToken)"/>
    public double Unreliability(long t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        varying.UntilDown(new(options, cancellationToken)).Within(Arguments.Steps(t));

    /// <inheritdoc cref="DiscreteChain{TState}.FailureRate(long, SolverOptions, CancellationToken)"/>
    public double FailureRate(long t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        varying.UntilDown(new(options, cancellationToken)).FailureRate(Arguments.Steps(t));

    /// <inheritdoc cref="DiscreteChain{TState}.WithoutRepair"/>
    public StepVaryingChain<TState> WithoutRepair() => new(varying.WithoutRepair());

    /// <inheritdoc cref="DiscreteChain{TState}.Without"/>
    public StepVaryingChain<TState> Without(TState state) => new(varying.Without(state));

    /// <inheritdoc cref="DiscreteChain{TState}.StartingIn"/>
    public StepVaryingChain<TState> StartingIn(
        TState state,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(varying.StartingWith([(state ?? throw new ArgumentNullException(nameof(state)), 1)], nameof(state)));

    /// <inheritdoc cref="DiscreteChain{TState}.StartingWith(IEnumerable{ValueTuple{TState, double}})"/>
    public StepVaryingChain<TState> StartingWith(params IEnumerable<(TState State, double Probability)> start) =>
        new(varying.StartingWith(StartDistribution.Checked(start, nameof(start)), nameof(start)));

    /// <inheritdoc cref="DiscreteChain{TState}.StartingWith(IEnumerable{KeyValuePair{TState, double}}, SolverOptions, CancellationToken)"/>
    public StepVaryingChain<TState> StartingWith(
        IEnumerable<KeyValuePair<TState, double>> start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => StartingWith(StartDistribution.Rescaled(start));
}
