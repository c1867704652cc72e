namespace MarkovDsl;

// The same questions with times as spans, for a chain that has a unit.
public sealed partial class ContinuousChain<TState>
{
    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    public Distribution<TState> At(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="MeanOver(double, SolverOptions, CancellationToken)"/>
    public Distribution<TState> MeanOver(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => MeanOver(Unit.Measure(t), options, cancellationToken);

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

    /// <inheritdoc cref="FailureRate(double, SolverOptions, CancellationToken)"/>
    public double FailureRate(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => FailureRate(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="TransitionMatrix(double, SolverOptions, CancellationToken)"/>
    public StateMatrix<TState> TransitionMatrix(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => TransitionMatrix(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="OccupancyMatrix(double, SolverOptions, CancellationToken)"/>
    public StateMatrix<TState> OccupancyMatrix(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => OccupancyMatrix(Unit.Measure(t), options, cancellationToken);

    /// <inheritdoc cref="At(IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<Distribution<TState>> At(
        IEnumerable<TimeSpan> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(times.Select(t => Unit.Measure(t)), options, cancellationToken);

    /// <inheritdoc cref="TotalOver(double, double, SolverOptions, CancellationToken)"/>
    public Totals<TState> TotalOver(
        TimeSpan t,
        double discountRate = 0,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => TotalOver(Unit.Measure(t), discountRate, options, cancellationToken);

    /// <inheritdoc cref="Sampled(double, SolverOptions, CancellationToken)"/>
    public DiscreteChain<TState> Sampled(
        TimeSpan dt,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Sampled(Unit.Measure(dt), options, cancellationToken);
}
