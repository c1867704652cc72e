using MarkovDsl.Features.Simulation;

namespace MarkovDsl;

/// <summary>Estimated probabilities and rewards, at an instant or as means over a span. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class SimulatedValues<TState> : SimulatedResult<TState>
    where TState : notnull
{
    internal SimulatedValues(
        SimulationModel<TState> model,
        Observable<TState>[] observables,
        Observations seen,
        Func<Observable<TState>[], Observations> observe,
        double? span
    )
        : base(
            model,
            observables,
            seen,
            observe,
            each => span is null ? each.At : each.Mean,
            1,
            span == 0 ? 0 : 1 / span
        ) { }

    /// <summary>The probability of, or share of time in, up states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public Estimate Availability => Up;

    /// <summary>The probability of, or share of time in, down states.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public Estimate Unavailability => Down;

    /// <summary>Moves from up to down states per unit time. Like a flow, it exists only over a span.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public Estimate FailureFrequency => Outages;
}
