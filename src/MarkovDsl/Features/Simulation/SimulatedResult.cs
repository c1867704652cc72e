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
    private readonly RunPlan plan;
    private readonly Observations seen;
    private readonly Reading reading;
    private readonly Lazy<double[]> shortfall;

    private protected SimulatedResult(SimulationModel<TState> model, RunPlan plan, Observations seen, Reading reading)
    {
        (this.model, this.plan, this.seen, this.reading) = (model, plan, seen, reading);
        shortfall = new(() =>
            RareStates.Shortfall(
                Columns(seen).AsSpan(Column(Observations.FirstState)),
                seen.MeanRates,
                reading == Reading.AtHorizon ? Span : Span / 2
            )
        );
    }

    /// <summary>Each reward by name.</summary>
    /// <remarks>Like a flow, a reward that moves earn is seen only over a span.</remarks>
    public IReadOnlyDictionary<string, Estimate> Rewards =>
        new NamedValues<Estimate>("reward", Array.ConvertAll(model.Rewards, reward => reward.Name), Reward);

    /// <summary>The firings of each named transition.</summary>
    /// <remarks>Nothing is seen to fire at an instant, so reading one at the horizon throws <see cref="InvalidOperationException"/>.</remarks>
    public IReadOnlyDictionary<string, Estimate> Flows =>
        new NamedValues<Estimate>("transition", model.FlowNames, flow => Counted(seen.Flows[flow]));

    private protected Estimate Up => Share(Observations.Up);

    private protected Estimate Down => Share(Observations.Down);

    private protected Estimate Outages =>
        Counted(model.HasDownStates ? seen.Failed[1] : throw StateLabels.NoDownStates());

    private double Span => plan.Horizon - model.Origin;

    /// <summary>The estimate for a state. Unless the states are listed and at most 500, the same runs are drawn again.</summary>
    /// <param name="state">The state.</param>
    public Estimate this[TState state]
    {
        get
        {
            int index = model.Listed?.Find(state, nameof(state)) ?? -1;
            return index >= 0
                ? Estimated(Columns(seen)[Column(Observations.FirstState + index)], 0, 1, other =>
                    other == index ? 1 : 0
                )
                : Expect(other => EqualityComparer<TState>.Default.Equals(other, state));
        }
    }

    /// <summary>The estimate for a function of the state. The same runs are drawn again to find it.</summary>
    /// <param name="reward">The value in each state. It must be finite and thread-safe.</param>
    public Estimate Expect(Func<TState, double> reward)
    {
        ArgumentNullException.ThrowIfNull(reward);
        double Value(TState state) => Labelling.Reward(state, nameof(Expect), reward);
        return model.Listed is { } states && model.NamesEveryPlace
            ? Replay(Value, states.Min(Value), states.Max(Value))
            : Replay(Value, double.NegativeInfinity, double.PositiveInfinity);
    }

    /// <summary>The estimate for a condition holding. The same runs are drawn again to find it.</summary>
    /// <param name="condition">The condition on the state. It must be thread-safe.</param>
    public Estimate Expect(Func<TState, bool> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return Replay(state => condition(state) ? 1 : 0, 0, 1);
    }

    /// <summary>An aligned table of the estimates.</summary>
    public override string ToString() =>
        Rows()
            .Aggregate(new TextTable("Figure", "Estimate (95 %)"), (table, row) => table.Add(row.Name, row.Value))
            .ToString();

    internal IEnumerable<(string Name, string Value)> Rows()
    {
        foreach (var state in model.Listed?.Take(MostRows) ?? [])
        {
            yield return (StateSpace<TState>.Describe(state), this[state].ToString());
        }

        if (model.HasDownStates)
        {
            yield return (reading == Reading.Total ? "UpTime" : "Availability", Up.ToString());
        }

        foreach (var (index, reward) in model.Rewards.Index())
        {
            bool isUnseen = reading == Reading.AtHorizon && (reward.CountsMoves || seen.FaultsAt[index] is not null);
            yield return (reward.Name, isUnseen ? "-" : Reward(index).ToString());
        }
    }

    private int Column(int afterRewards) => seen.FaultsAt.Length + afterRewards;

    private Sample[] Columns(Observations observations) =>
        reading == Reading.AtHorizon ? observations.At : observations.Mean;

    private Estimate Reward(int index)
    {
        var reward = model.Rewards[index];
        if (reading == Reading.AtHorizon && reward.CountsMoves)
        {
            throw new InvalidOperationException(
                $"The reward '{reward.Name}' is earned on moves, which are counted over a span: read it from MeanOver or TotalOver."
            );
        }

        if (reading == Reading.AtHorizon && seen.FaultsAt[index] is { } fault)
        {
            throw new ModelException(fault.Message, fault.InnerException);
        }

        return Estimated(Columns(seen)[index], reward.Floor, reward.Ceiling, state => model.ValueIn(state, index));
    }

    private Estimate Share(int upOrDown) =>
        model.HasDownStates
            ? Estimated(Columns(seen)[Column(upOrDown)], 0, 1, state => model.ValueIn(state, Column(upOrDown)))
            : throw StateLabels.NoDownStates();

    private Estimate Counted(in Sample sample)
    {
        if (reading == Reading.AtHorizon)
        {
            throw new InvalidOperationException(
                "Firings are counted over a span: read them from MeanOver or TotalOver."
            );
        }

        var count = ConfidenceInterval.Of(sample, 0, double.PositiveInfinity, unseen: 1);
        return reading == Reading.Total ? count : count.Times(Span == 0 ? 0 : 1 / Span);
    }

    private Estimate Replay(Func<TState, double> function, double floor, double ceiling) =>
        Estimated(Columns(model.Observe(plan, function))[Column(Observations.Function)], floor, ceiling, state =>
            function(model.Listed![state])
        );

    private Estimate Estimated(Sample sample, double floor, double ceiling, Func<int, double> valueIn)
    {
        return ConfidenceInterval.Of(sample, floor, ceiling, missed: Missed).Times(reading == Reading.Total ? Span : 1);

        (double Below, double Above) Missed()
        {
            var shifts = shortfall
                .Value.Select((share, state) => share > 0 ? share * (valueIn(state) - sample.Mean) : 0)
                .ToList();
            return (-shifts.Where(shift => shift < 0).Sum(), shifts.Where(shift => shift > 0).Sum());
        }
    }
}
