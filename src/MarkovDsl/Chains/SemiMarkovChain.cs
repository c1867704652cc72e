using MarkovDsl.Chains;
using MarkovDsl.Core;
using MarkovDsl.Core.SemiMarkov;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;

namespace MarkovDsl;

/// <summary>
/// A semi-Markov process, whose holding times need not be exponential. The long run and means are right to 1e-9
/// relative, and values over time to 1e-6 absolute. Immutable, and safe to use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed partial class SemiMarkovChain<TState>
    : MarkovProcess<TState>,
        ICommonQuestions<TState, double, SemiMarkovChain<TState>>
    where TState : notnull
{
    internal SemiMarkovChain(StateSpace<TState> space, SemiMarkovCore core)
        : base(space) => Core = core;

    internal override SemiMarkovCore Core { get; }

    /// <summary>
    /// The long-run share of time in each state, from this start. A state whose mean stay is infinite takes all the
    /// time of its class.
    /// </summary>
    /// <inheritdoc cref="MarkovChain{TState}.SteadyState"/>
    public LongRun<TState> SteadyState(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new(Space, Core.LongRun(Space.NameOf, new(options, cancellationToken)));

    /// <summary>The mean time from entering a state until it changes, self-loops included. It may be infinite.</summary>
    /// <param name="state">The state.</param>
    public double MeanSojourn(TState state) => StartingIn(state).Until(other => !other.Equals(state)).Mean;

    /// <summary>The mean time from one entry into a state to the next; infinite if it may never come.</summary>
    /// <inheritdoc cref="MarkovChain{TState}.MeanReturnTime"/>
    public double MeanReturnTime(
        TState state,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var leaving = StartingIn(state, options, cancellationToken)
            .Until(other => !other.Equals(state), options, cancellationToken);
        return double.IsInfinity(leaving.Mean)
            ? leaving.Mean
            : leaving.Mean
                + StartingWith(leaving.Ends.Select(end => (end.Key, end.Value)))
                    .Until(state, options, cancellationToken)
                    .Mean;
    }

    /// <inheritdoc cref="ContinuousChain{TState}.Embedded"/>
    public DiscreteChain<TState> Embedded() => new(new(Space, Discretization.Embedded(Core.Jumps)));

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
        Core.UntilDown(new(options, cancellationToken)).Pending(Arguments.Time(t));

    /// <inheritdoc cref="ContinuousChain{TState}.Unreliability(double, SolverOptions, CancellationToken)"/>
    public double Unreliability(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Core.UntilDown(new(options, cancellationToken)).Within(Arguments.Time(t));

    /// <summary>The hazard of the first failure, -R'(t) / R(t). Fixed times, which have no rate, are left out.</summary>
    /// <inheritdoc cref="ContinuousChain{TState}.FailureRate(double, SolverOptions, CancellationToken)"/>
    public double FailureRate(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Core.UntilDown(new(options, cancellationToken)).FailureRate(Arguments.Time(t));

    /// <inheritdoc cref="ContinuousChain{TState}.WithoutRepair"/>
    public SemiMarkovChain<TState> WithoutRepair() => new(Space, Core.Keeping(Core.NoRepair()));

    /// <inheritdoc cref="ContinuousChain{TState}.Without"/>
    public SemiMarkovChain<TState> Without(TState state) => new(Space, Core.Keeping(NotInto(state)));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingIn"/>
    public SemiMarkovChain<TState> StartingIn(
        TState state,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Space, Core.WithStart(ListedStart([(state, 1)], nameof(state))));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingWith(IEnumerable{ValueTuple{TState, double}})"/>
    public SemiMarkovChain<TState> StartingWith(params IEnumerable<(TState State, double Probability)> start) =>
        new(Space, Core.WithStart(ListedStart(start, nameof(start))));

    /// <inheritdoc cref="ContinuousChain{TState}.StartingWith(IEnumerable{KeyValuePair{TState, double}}, SolverOptions, CancellationToken)"/>
    public SemiMarkovChain<TState> StartingWith(
        IEnumerable<KeyValuePair<TState, double>> start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => StartingWith(StartDistribution.Rescaled(start));
}
