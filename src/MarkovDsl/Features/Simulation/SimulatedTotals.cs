using MarkovDsl.Features.Simulation;

namespace MarkovDsl;

/// <summary>Estimated times, accumulated rewards and counts of firings over a span. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class SimulatedTotals<TState> : SimulatedResult<TState>
    where TState : notnull
{
    internal SimulatedTotals(
        SimulationModel<TState> model,
        Observable<TState>[] observables,
        Observations seen,
        Func<Observable<TState>[], Observations> observe,
        double span
    )
        : base(model, observables, seen, observe, each => each.Mean, span, 1) { }

    /// <summary>The time in up states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public Estimate UpTime => Up;

    /// <summary>The time in down states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public Estimate DownTime => Down;

    /// <summary>The number of moves from up to down states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public Estimate Failures => Outages;
}
