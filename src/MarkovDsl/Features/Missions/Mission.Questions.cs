using MarkovDsl.Solvers;

namespace MarkovDsl;

public sealed partial class Mission<TState, TDistribution, TTotals>
{
    internal bool HasDownStates => phases.Any(phase => phase.Core.Labels.Down is not null);

    internal bool IsDiscrete => phases[0].Core.IsDiscrete;

    /// <summary>The probability of each state at a mission time. A jump at exactly that time has happened.</summary>
    /// <param name="t">The time or, in discrete time, a whole number of steps.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TDistribution At(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        At([t], options, cancellationToken)[0];

    /// <summary>The distributions at several mission times, in the order given.</summary>
    /// <param name="times">The times or, in discrete time, whole numbers of steps.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IReadOnlyList<TDistribution> At(
        IEnumerable<double> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        Array.ConvertAll(
            Core(new(options, cancellationToken))
                .At([.. times ?? throw new ArgumentNullException(nameof(times))], new(options, cancellationToken)),
            Distribution
        );

    /// <inheritdoc cref="At(IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<TDistribution> At(
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(times.Select(t => (double)t), options, cancellationToken);

    /// <summary>The share of [0, t] that is spent in each state. Its unavailability is PFDavg.</summary>
    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    public TDistribution MeanOver(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => MeanOver(t, CycleCounting.Start, options, cancellationToken);

    /// <inheritdoc cref="DiscreteChain{TState}.MeanOver(long, CycleCounting, SolverOptions, CancellationToken)"/>
    public TDistribution MeanOver(
        double t,
        CycleCounting counting,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        t == 0
            ? At(0, options, cancellationToken)
            : Distribution(Over(t, 0, counting, new(options, cancellationToken)).Per(t));

    /// <summary>The expected time in each state during [0, t], with the rewards and flows in it.</summary>
    /// <param name="t">The time or, in discrete time, a whole number of steps.</param>
    /// <param name="discountRate">Mission time s is weighted by exp(-rate s), and step k by (1 + rate)^-k.</param>
    /// <param name="counting">In discrete time, which state a cycle counts. It earns its own phase's rewards.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TTotals TotalOver(
        double t,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var outcome = Over(t, discountRate, counting, new(options, cancellationToken));
        return totals(new(Space, OwnPart(outcome), state => ValueOf(outcome, state)));
    }

    /// <summary>The chance of no down state up to and including a mission time.</summary>
    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    /// <exception cref="ModelException">No phase has down states.</exception>
    public double Reliability(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Survival(t, new(options, cancellationToken)).Reliability;

    /// <summary>The chance of some down state by a mission time. It is summed directly, so it keeps its digits when tiny.</summary>
    /// <inheritdoc cref="Reliability(double, SolverOptions, CancellationToken)"/>
    public double Unreliability(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Survival(t, new(options, cancellationToken)).Unreliability;

    /// <summary>The mean time, or number of steps, to the first down state; infinite if failure can be missed.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">No phase has down states.</exception>
    public double MeanTimeToFailure(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        var context = new SolveContext(options, cancellationToken);
        return Core(context).MeanTimeToFailure(context);
    }

    /// <summary>The long-run mean over a repeat, which <c>MeanOver</c> tends to. Its flows count those of jumps too.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">A phase reads mission time, so that the repeats are not alike.</exception>
    public TDistribution SteadyState(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        var context = new SolveContext(options, cancellationToken);
        return Distribution(Core(context).SteadyState(context));
    }

    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    public TDistribution At(TimeSpan t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        At(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="MeanOver(double, SolverOptions, CancellationToken)"/>
    public TDistribution MeanOver(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => MeanOver(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="TotalOver(double, double, CycleCounting, SolverOptions, CancellationToken)"/>
    public TTotals TotalOver(
        TimeSpan t,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => TotalOver(Unit.Measure(t), discountRate, counting, options, cancellationToken);

    /// <inheritdoc cref="Reliability(double, SolverOptions, CancellationToken)"/>
    public double Reliability(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Reliability(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="Unreliability(double, SolverOptions, CancellationToken)"/>
    public double Unreliability(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Unreliability(Unit.Measure(t), options, cancellationToken);
}
