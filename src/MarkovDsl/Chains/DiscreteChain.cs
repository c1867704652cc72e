using MarkovDsl.Chains;
using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;

namespace MarkovDsl;

/// <summary>A discrete-time Markov chain with constant probabilities. Immutable, and safe to use from many threads.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed partial class DiscreteChain<TState>
    : MarkovChain<TState>,
        ICommonQuestions<TState, long, DiscreteChain<TState>>,
        IMatrixQuestions<TState, long>
    where TState : notnull
{
    internal DiscreteChain(ChainParts<TState> parts)
        : base(parts) { }

    /// <summary>The transition matrix P, with the chance of staying put on the diagonal.</summary>
    public StateMatrix<TState> Transitions => new(Space, Core.Rates, state => Core.Stay![state]);

    /// <summary>The probability of each state after some steps. Its flows are those of the next move.</summary>
    /// <param name="t">The number of steps: not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Distribution<TState> At(
        long t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Distributions([Arguments.Steps(t)], new(options, cancellationToken))[0];

    /// <summary>The distributions at several steps, from one pass, in the order given.</summary>
    /// <param name="times">The steps: not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IReadOnlyList<Distribution<TState>> At(
        IEnumerable<long> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Distributions(times.Select(t => Arguments.Steps(t, nameof(times))), new(options, cancellationToken));

    /// <inheritdoc cref="At(IEnumerable{long}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<Distribution<TState>> At(
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(times.Select(t => (long)t), options, cancellationToken);

    /// <summary>The share of steps 0 to t - 1 that is spent in each state; for t = 0, the start.</summary>
    /// <param name="t">The number of steps: not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Distribution<TState> MeanOver(
        long t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Mean(Arguments.Steps(t), CycleCounting.Start, new(options, cancellationToken));

    /// <summary>The share of t cycles that is spent in each state; for t = 0, the start.</summary>
    /// <param name="t">The number of steps: not negative.</param>
    /// <param name="counting">Whether a cycle counts the state at its start, at its end, or half of each.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Distribution<TState> MeanOver(
        long t,
        CycleCounting counting,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Mean(Arguments.Steps(t), counting, new(options, cancellationToken));

    /// <summary>The expected visits to each state in t cycles, with the rewards and flows in them.</summary>
    /// <param name="t">The number of steps: not negative.</param>
    /// <param name="discountRate">Step k is weighted by (1 + discountRate)^-k. Not negative.</param>
    /// <param name="counting">Whether a cycle counts the state at its start, at its end, or half of each.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Totals<TState> TotalOver(
        long t,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Sum(Arguments.Steps(t), discountRate, counting, new(options, cancellationToken));

    /// <summary>
    /// The totals with a weight of your own for each step, as for a discount rate that changes or a published table.
    /// </summary>
    /// <param name="weights">For each step from 0, the weight of the state then and of the move that arrives then.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Totals<TState> TotalWeighted(
        IEnumerable<double> weights,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Weighted(weights, new(options, cancellationToken));

    /// <summary>The totals over all steps. Without discounting, those of recurrent states are infinite.</summary>
    /// <param name="discountRate">Step k is weighted by (1 + discountRate)^-k. Not negative.</param>
    /// <param name="counting">Whether a cycle counts the state at its start, at its end, or half of each.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Totals<TState> Total(
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Forever(discountRate, counting, new(options, cancellationToken));

    /// <summary>The chance of no down state up to and including a time. Mass that starts down has failed at 0.</summary>
    /// <param name="t">The number of steps: not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double Reliability(long t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Core.UntilDown(new(options, cancellationToken)).Pending(Arguments.Steps(t));

    /// <summary>The chance of some down state by a time. It is summed directly, so it keeps its digits when tiny.</summary>
    /// <param name="t">The number of steps: not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double Unreliability(long t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Core.UntilDown(new(options, cancellationToken)).Within(Arguments.Steps(t));

    /// <summary>The chance that the first failure is at step t + 1, given none up to step t.</summary>
    /// <param name="t">The number of steps: not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double FailureRate(long t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Core.UntilDown(new(options, cancellationToken)).FailureRate(Arguments.Steps(t));

    /// <summary>P(t): the probability of each state at a time, from each state. For up to 4,096 states.</summary>
    /// <param name="t">The number of steps: not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public StateMatrix<TState> TransitionMatrix(
        long t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Matrix(Arguments.Steps(t), accumulate: false, new(options, cancellationToken));

    /// <summary>
    /// M(t): the expected visits to each state at steps 0 to t - 1, from each state. For up to 4,096 states.
    /// </summary>
    /// <param name="t">The number of steps: not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public StateMatrix<TState> OccupancyMatrix(
        long t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Matrix(Arguments.Steps(t), accumulate: true, new(options, cancellationToken));

    /// <summary>The chain with no way out of down states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public DiscreteChain<TState> WithoutRepair() => new(Parts.WithoutRepair());

    /// <summary>The chain with no way into a state. What would have moved there stays where it is.</summary>
    /// <param name="state">The state to bar.</param>
    public DiscreteChain<TState> Without(TState state) => new(Parts.Without(state));

    /// <summary>The chain from another start. Rules are explored further if they had not reached it.</summary>
    /// <param name="state">The state to start in.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public DiscreteChain<TState> StartingIn(
        TState state,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Parts.StartingWith([(state, 1)], nameof(state), new(options, cancellationToken)));

    /// <summary>The chain from a random start.</summary>
    /// <param name="start">States with their probabilities, which sum to 1.</param>
    /// <exception cref="ModelException">A probability is negative, or they do not sum to 1.</exception>
    public DiscreteChain<TState> StartingWith(params IEnumerable<(TState State, double Probability)> start) =>
        new(Parts.StartingWith(start, nameof(start), default));

    /// <summary>The chain from a random start, such as a distribution that was computed before.</summary>
    /// <param name="start">States with their probabilities, which sum to 1.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">A probability is negative, or they do not sum to 1.</exception>
    public DiscreteChain<TState> StartingWith(
        IEnumerable<KeyValuePair<TState, double>> start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => new(Parts.StartingWith(StartDistribution.Rescaled(start), nameof(start), new(options, cancellationToken)));

    /// <summary>The chance that the chain is in exactly these states at steps 0, 1, 2 and so on.</summary>
    /// <param name="states">The sequence, beginning with the state at step 0.</param>
    public double PathProbability(params IEnumerable<TState> states)
    {
        int[] path = [.. states.Select(state => Space.Find(state, nameof(states)))];
        if (path.Contains(-1))
        {
            return 0;
        }

        double chance = path.Length == 0 ? 1 : Core.Start[path[0]];
        for (int step = 1; chance > 0 && step < path.Length; step++)
        {
            var (from, to) = (path[step - 1], path[step]);
            chance *= from == to ? Core.Stay![from] : Core.Rates[from, to];
        }

        return chance;
    }

    /// <summary>
    /// The continuous chain whose P(1) is this chain's matrix, checked entry by entry. Its transitions have no names. For
    /// up to 500 states.
    /// </summary>
    /// <param name="nearest">If there is no such chain, gives the closest valid one, and says so in its warnings.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">No such chain is found, as when a rate would have to be negative.</exception>
    public ContinuousChain<TState> ToContinuous(
        bool nearest = false,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        new(
            Parts.Changed(
                (parts, context) => ChainEmbedding.Of(parts.Core, nearest, parts.Space.NameOf, context),
                new(options, cancellationToken)
            )
        );
}
