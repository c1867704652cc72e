using MarkovDsl.Features.Simulation;

namespace MarkovDsl;

/// <summary>Estimated times, accumulated rewards and counts of firings over a span. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class SimulatedTotals<TState> : SimulatedResult<TState>
    where TState : notnull
{
    internal SimulatedTotals(SimulationModel<TState> model, RunPlan plan, Observations seen)
        : base(model, plan, seen, Reading.Total) { }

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
