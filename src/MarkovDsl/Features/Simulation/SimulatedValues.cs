using MarkovDsl.Features.Simulation;

namespace MarkovDsl;

/// <summary>Estimated probabilities and rewards, at an instant or as means over a span. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class SimulatedValues<TState> : SimulatedResult<TState>
    where TState : notnull
{
    internal SimulatedValues(SimulationModel<TState> model, RunPlan plan, Observations seen, Reading reading)
        : base(model, plan, seen, reading) { }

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
