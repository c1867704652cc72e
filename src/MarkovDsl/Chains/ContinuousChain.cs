using MarkovDsl.Chains;
using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;

namespace MarkovDsl;

/// <summary>A continuous-time Markov chain with constant rates. Immutable, and safe to use from many threads.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed partial class ContinuousChain<TState>
    : MarkovChain<TState>,
        ICommonQuestions<TState, double, ContinuousChain<TState>>,
        IMatrixQuestions<TState, double>
    where TState : notnull
{
    internal ContinuousChain(ChainParts<TState> parts)
        : base(parts) { }

    /// <summary>The generator matrix Q: the rates, with minus each row's sum on the diagonal.</summary>
    public StateMatrix<TState> Generator => new(Space, Core.Rates, state => 0 - Core.Rates.ExitRates[state]);

    /// <summary>The probability of each state at a time.</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Distribution<TState> At(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Distributions([Arguments.Time(t)], new(options, cancellationToken))[0];

    /// <summary>The distributions at several times, from one pass, in the order given.</summary>
    /// <param name="times">The times: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IReadOnlyList<Distribution<TState>> At(
        IEnumerable<double> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Distributions(times.Select(t => Arguments.Time(t, nameof(times))), new(options, cancellationToken));

    /// <inheritdoc cref="At(IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<Distribution<TState>> At(
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(times.Select(t => (double)t), options, cancellationToken);

    /// <summary>The share of [0, t] that is spent in each state; for t = 0, the start.</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Distribution<TState> MeanOver(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Mean(Arguments.Time(t), CycleCounting.Start, new(options, cancellationToken));

    /// <summary>The expected time in each state during [0, t], with the rewards and flows in it.</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="discountRate">Time s is weighted by exp(-discountRate s). Not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Totals<TState> TotalOver(
        double t,
        double discountRate = 0,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Sum(Arguments.Time(t), discountRate, default, new(options, cancellationToken));

    /// <summary>The totals over all time. Without discounting, those of recurrent states are infinite.</summary>
    /// <param name="discountRate">Time s is weighted by exp(-discountRate s). Not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Totals<TState> Total(
        double discountRate = 0,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Forever(discountRate, CycleCounting.Start, new(options, cancellationToken));

    /// <summary>The chance of no down state up to and including a time. Mass that starts down has failed at 0.</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double Reliability(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Core.UntilDown(new(options, cancellationToken)).Pending(Arguments.Time(t));

    /// <summary>The chance of some down state by a time. It is summed directly, so it keeps its digits when tiny.</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double Unreliability(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Core.UntilDown(new(options, cancellationToken)).Within(Arguments.Time(t));

    /// <summary>The hazard of the first failure, -R'(t) / R(t).</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double FailureRate(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Core.UntilDown(new(options, cancellationToken)).FailureRate(Arguments.Time(t));

    /// <summary>P(t): the probability of each state at a time, from each state. For up to 4,096 states.</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public StateMatrix<TState> TransitionMatrix(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Matrix(Arguments.Time(t), accumulate: false, new(options, cancellationToken));

    /// <summary>M(t): the expected time in each state during [0, t], from each state. For up to 4,096 states.</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public StateMatrix<TState> OccupancyMatrix(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Matrix(Arguments.Time(t), accumulate: true, new(options, cancellationToken));

    /// <summary>The chain with no way out of down states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public ContinuousChain<TState> WithoutRepair() => new(Parts.WithoutRepair());

    /// <summary>The chain with no way into a state.</summary>
    /// <param name="state">The state to bar.</param>
    public ContinuousChain<TState> Without(TState state) => new(Parts.Without(state));

    /// <summary>The chain from another start. Rules are explored further if they had not reached it.</summary>
    /// <param name="state">The state to start in.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public ContinuousChain<TState> StartingIn(
        TState state,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Parts.StartingWith([(state, 1)], nameof(state), new(options, cancellationToken)));

    /// <summary>The chain from a random start.</summary>
    /// <param name="start">States with their probabilities, which sum to 1.</param>
    /// <exception cref="ModelException">A probability is negative, or they do not sum to 1.</exception>
    public ContinuousChain<TState> StartingWith(params IEnumerable<(TState State, double Probability)> start) =>
        new(Parts.StartingWith(start, nameof(start), default));

    /// <summary>The chain from a random start, such as a distribution that was computed before.</summary>
    /// <param name="start">States with their probabilities, which sum to 1.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">A probability is negative, or they do not sum to 1.</exception>
    public ContinuousChain<TState> StartingWith(
        IEnumerable<KeyValuePair<TState, double>> start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Parts.StartingWith(StartDistribution.Rescaled(start), nameof(start), new(options, cancellationToken)));

    /// <summary>The jump chain: where each change of state leads, whenever it comes. Self-loops are ignored.</summary>
    public DiscreteChain<TState> Embedded() => new(Parts.Changed(parts => Discretization.Embedded(parts.Core)));

    /// <summary>The discrete chain I + Q / rate, whose steps are the ticks of a Poisson clock.</summary>
    /// <param name="rate">The rate of the clock: at least the largest exit rate, which is the default.</param>
    public DiscreteChain<TState> Uniformized(double? rate = null)
    {
        double clock = rate ?? Discretization.LeastClock(Core);
        return new(Parts.Changed(parts => Discretization.Uniformized(parts.Core, clock)));
    }

    /// <summary>
    /// The discrete chain P(dt): this one as seen every <paramref name="dt"/>. Its transitions have no names, and a reward
    /// keeps its value per unit of this chain's time. For up to 4,096 states.
    /// </summary>
    /// <param name="dt">The length of a step: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public DiscreteChain<TState> Sampled(
        double dt,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var step = Arguments.Time(dt);
        return new(
            Parts.Changed(
                (parts, context) => Discretization.Sampled(parts.Core, step, context),
                new(options, cancellationToken)
            )
        );
    }
}
