using MarkovDsl.Core;
using MarkovDsl.Features.Simulation;
using MarkovDsl.Foundation;

namespace MarkovDsl;

/// <summary>Estimates from many independent paths. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class SimulatedRuns<TState>
    where TState : notnull
{
    private readonly Estimate? failed;

    internal SimulatedRuns(SimulationModel<TState> model, RunPlan plan)
    {
        var seen = model.Observe(plan, null);
        Runs = plan.Runs;
        At = new(model, plan, seen, Reading.AtHorizon);
        MeanOver = new(model, plan, seen, Reading.Mean);
        TotalOver = new(model, plan, seen);
        failed = model.HasDownStates ? ConfidenceInterval.Of(seen.Failed[0], 0, 1) : null;
    }

    /// <summary>The number of paths.</summary>
    public int Runs { get; }

    /// <summary>The probabilities and expected rewards at the horizon.</summary>
    public SimulatedValues<TState> At { get; }

    /// <summary>The shares of time, mean rewards and firings per unit time up to the horizon.</summary>
    public SimulatedValues<TState> MeanOver { get; }

    /// <summary>The times, accumulated rewards and counts of firings up to the horizon.</summary>
    public SimulatedTotals<TState> TotalOver { get; }

    /// <summary>The chance of no down state up to the horizon.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public Estimate Reliability => new(1 - Unreliability.Mean, 1 - Unreliability.High, 1 - Unreliability.Low);

    /// <summary>The chance of some down state by the horizon.</summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public Estimate Unreliability => failed ?? throw StateLabels.NoDownStates();

    /// <summary>An aligned table of the estimates at the horizon and of the means up to it.</summary>
    public override string ToString() =>
        At.Rows()
            .Zip(MeanOver.Rows())
            .Aggregate(
                new TextTable(
                    FormattableString.Invariant($"{Runs:N0} runs"),
                    "At the horizon (95 %)",
                    "Mean up to it (95 %)"
                ),
                (table, pair) => table.Add(pair.First.Name, pair.First.Value, pair.Second.Value)
            )
            .ToString();
}
