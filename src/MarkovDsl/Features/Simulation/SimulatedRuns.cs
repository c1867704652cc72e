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

    internal SimulatedRuns(
        SimulationModel<TState> model,
        double horizon,
        int runs,
        Func<Observable<TState>[], Observations> observe
    )
    {
        var isDown = model.IsDown;
        Observable<TState>[] observables =
        [
            .. model.Rewards.Select(reward => reward.Value),
            .. isDown is null
                ? []
                : new Observable<TState>[]
                {
                    new(state => isDown(state) ? 0 : 1, 0, 1),
                    new(state => isDown(state) ? 1 : 0, 0, 1),
                },
            .. (model.Listed ?? Enumerable.Empty<TState>()).Select(SimulatedResult<TState>.Indicator),
        ];
        var seen = observe(observables);
        double span = horizon - model.Origin;
        Runs = runs;
        At = new(model, observables, seen, observe, null);
        MeanOver = new(model, observables, seen, observe, span);
        TotalOver = new(model, observables, seen, observe, span);
        failed = isDown is null ? null : seen.Failed[0].Estimate(0, 1);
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
                (table, pair) => table.Add(pair.First.Name, $"{pair.First.Value}", $"{pair.Second.Value}")
            )
            .ToString();
}
