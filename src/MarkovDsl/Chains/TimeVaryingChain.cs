using MarkovDsl.Chains;
using MarkovDsl.Core;
using MarkovDsl.Core.Varying;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MarkovDsl.Modelling.Timed;

namespace MarkovDsl;

/// <summary>
/// A continuous-time chain whose rates vary with global time. Entries above 1e-12 are right to 1e-8 relative, as an
/// estimate, for rates that are smooth between breakpoints. Immutable, and safe to use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed partial class TimeVaryingChain<TState>
    : MarkovProcess<TState>,
        ICommonQuestions<TState, double, TimeVaryingChain<TState>>
    where TState : notnull
{
    private readonly VaryingDynamics<TState> varying;

    internal TimeVaryingChain(VaryingDynamics<TState> varying)
        : base(varying) => this.varying = varying;

    internal override VaryingCore Core => varying.Core;

    /// <summary>The chain whose rates stay as they are at one time. It has the same start.</summary>
    /// <param name="t">When to read them.</param>
    public ContinuousChain<TState> FrozenAt(double t) => new(varying.FrozenAt(Arguments.Time(t).Time));

    /// <summary>
    /// The chain whose start holds later than at 0. Times stay absolute, spans run from <paramref name="t0"/>, and the
    /// means of passages are the time elapsed since then. Nothing is read before it. Discounting stays anchored at 0.
    /// </summary>
    /// <param name="t0">When the chain starts.</param>
    public TimeVaryingChain<TState> StartingAt(double t0) => new(varying.StartingAt(Arguments.Time(t0).Time));

    /// <summary>
    /// The chain with times at which a rate may jump or bend. The solver finds them by itself, but can miss a
    /// lone change that lasts less than 1/30,000 of the horizon.
    /// </summary>
    /// <param name="times">The times, in any order. They join those given earlier.</param>
    public TimeVaryingChain<TState> WithBreakpoints(params IEnumerable<double> times) =>
        new(varying.WithBreakpoints(times.Select(t => Arguments.Time(t, nameof(times)).Time)));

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

    /// <inheritdoc cref="ContinuousChain{TState}.Total"/>
    public Totals<TState> Total(
        double discountRate = 0,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Forever(discountRate, CycleCounting.Start, new(options, cancellationToken));

    /// <inheritdoc cref="ContinuousChain{TState}.Reliability(double, SolverOptions, CancellationToken)"/>
    public double Reliability(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        varying.UntilDown(new(options, cancellationToken)).Pending(Arguments.Time(t));

    /// <inheritdoc cref="ContinuousChain{TState}.Unreliability(double, SolverOptions, CancellationToken)"/>
    public double Unreliability(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => varying.UntilDown(new(options, cancellationToken)).Within(Arguments.Time(t));

    /// <inheritdoc cref="ContinuousChain{TState}.FailureRate(double, SolverOptions, CancellationToken)"/>
    public double FailureRate(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        varying.UntilDown(new(options, cancellationToken)).FailureRate(Arguments.Time(t));

    /// <inheritdoc cref="ContinuousChain{TState}.WithoutRepair"/>
    public TimeVaryingChain<TState> WithoutRepair() => new(varying.WithoutRepair());

    /// <inheritdoc cref="ContinuousChain{TState}.Without"/>
    public TimeVaryingChain<TState> Without(TState state) => new(varying.Without(state));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingIn"/>
    public TimeVaryingChain<TState> StartingIn(
        TState state,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(varying.StartingWith([(state ?? throw new ArgumentNullException(nameof(state)), 1)], nameof(state)));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingWith(IEnumerable{ValueTuple{TState, double}})"/>
    public TimeVaryingChain<TState> StartingWith(params IEnumerable<(TState State, double Probability)> start) =>
        new(varying.StartingWith(StartDistribution.Checked(start, nameof(start)), nameof(start)));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingWith(IEnumerable{KeyValuePair{TState, double}}, SolverOptions, CancellationToken)"/>
    public TimeVaryingChain<TState> StartingWith(
        IEnumerable<KeyValuePair<TState, double>> start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => StartingWith(StartDistribution.Rescaled(start));
}
