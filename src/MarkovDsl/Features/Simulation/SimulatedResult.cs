using MarkovDsl.Core;
using MarkovDsl.Features.Simulation;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling;
using MarkovDsl.Results;

namespace MarkovDsl;

/// <summary>An estimate, with its 95 % interval, for each state and reward. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public abstract class SimulatedResult<TState>
    where TState : notnull
{
    private const int MostRows = 20;

    private readonly SimulationModel<TState> model;
    private readonly Observable<TState>[] observables;
    private readonly Observations seen;
    private readonly Func<Observable<TState>[], Observations> observe;
    private readonly Func<Observations, Sample[]> pick;
    private readonly double scale;
    private readonly double? flowScale;

    /// <summary>The observables are the rewards, then up and down if the model has those, then any listed states.</summary>
    private protected SimulatedResult(
        SimulationModel<TState> model,
        Observable<TState>[] observables,
        Observations seen,
        Func<Observable<TState>[], Observations> observe,
        Func<Observations, Sample[]> pick,
        double scale,
        double? flowScale
    ) =>
        (this.model, this.observables, this.seen, this.observe, this.pick, this.scale, this.flowScale) = (
            model,
            observables,
            seen,
            observe,
            pick,
            scale,
            flowScale
        );

    /// <summary>Each reward by name.</summary>
    public IReadOnlyDictionary<string, Estimate> Rewards =>
        new NamedValues<Estimate>("reward", [.. model.Rewards.Select(reward => reward.Name)], Observed);

    /// <summary>The firings of each named transition.</summary>
    /// <remarks>Nothing is seen to fire at an instant, so reading one at the horizon throws <see cref="InvalidOperationException"/>.</remarks>
    public IReadOnlyDictionary<string, Estimate> Flows =>
        new NamedValues<Estimate>("transition", model.FlowNames, flow => Counted(seen.Flows[flow]));

    private protected Estimate Up =>
        Observed(model.IsDown is null ? throw StateLabels.NoDownStates() : model.Rewards.Length);

    private protected Estimate Down =>
        Observed(model.IsDown is null ? throw StateLabels.NoDownStates() : model.Rewards.Length + 1);

    private protected Estimate Outages =>
        Counted(model.IsDown is null ? throw StateLabels.NoDownStates() : seen.Failed[1]);

    /// <summary>The estimate for a state. Unless the states are listed and at most 500, the same runs are drawn again.</summary>
    /// <param name="state">The state.</param>
    public Estimate this[TState state] =>
        model.Listed is { } states && states.Find(state, nameof(state)) is >= 0 and int index
            ? Observed(observables.Length - states.Count + index)
            : Replay(Indicator(state));

    /// <summary>The estimate for a function of the state. The same runs are drawn again to find it.</summary>
    /// <param name="reward">The value in each state. It must be finite and thread-safe.</param>
    public Estimate Expect(Func<TState, double> reward)
    {
        ArgumentNullException.ThrowIfNull(reward);
        double Value(TState state) => Labelling.Reward(state, nameof(Expect), reward);
        return Replay(
            new(
                Value,
                model.Listed?.Min(Value) ?? double.NegativeInfinity,
                model.Listed?.Max(Value) ?? double.PositiveInfinity
            )
        );
    }

    /// <summary>The estimate for a condition holding. The same runs are drawn again to find it.</summary>
    /// <param name="condition">The condition on the state. It must be thread-safe.</param>
    public Estimate Expect(Func<TState, bool> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return Replay(new(state => condition(state) ? 1 : 0, 0, 1));
    }

    /// <summary>An aligned table of the estimates.</summary>
    public override string ToString() =>
        Rows()
            .Aggregate(new TextTable("Figure", "Estimate (95 %)"), (table, row) => table.Add(row.Name, $"{row.Value}"))
            .ToString();

    internal static Observable<TState> Indicator(TState state) =>
        new(other => EqualityComparer<TState>.Default.Equals(other, state) ? 1 : 0, 0, 1);

    internal IEnumerable<(string Name, Estimate Value)> Rows() =>
        [
            .. (model.Listed ?? Enumerable.Empty<TState>())
                .Take(MostRows)
                .Select(state => (StateSpace<TState>.Describe(state), this[state])),
            .. model.IsDown is null ? [] : new[] { (this is SimulatedTotals<TState> ? "UpTime" : "Availability", Up) },
            .. Rewards.Select(reward => (reward.Key, reward.Value)),
        ];

    private Estimate Counted(Sample sample) =>
        flowScale is { } factor
            ? sample.Estimate(0, double.PositiveInfinity, unseen: 1).Times(factor)
            : throw new InvalidOperationException(
                "Firings are counted over a span: read them from MeanOver or TotalOver."
            );

    private Estimate Observed(int index) => Estimated(pick(seen)[index], observables[index]);

    private Estimate Replay(Observable<TState> observable) => Estimated(pick(observe([observable]))[0], observable);

    private Estimate Estimated(Sample sample, Observable<TState> observable) =>
        sample.Estimate(observable.Floor, observable.Ceiling).Times(scale);
}
