using MarkovDsl.Core;
using MarkovDsl.Modelling;

namespace MarkovDsl.Features.Simulation;

/// <summary>A reward as the simulator collects it. A walker adds what its single transitions earn.</summary>
/// <param name="Name">The name that results give it.</param>
/// <param name="InState">What is earned in a place, per unit of time or per step.</param>
/// <param name="Floor">The least that its mean over a run can be, which may be infinite.</param>
/// <param name="Ceiling">The most.</param>
internal sealed record SimulatedReward<TPlace>(string Name, Func<TPlace, double> InState, double Floor, double Ceiling)
{
    /// <summary>A further part of what is earned in a place, given the time or the step.</summary>
    public Func<TPlace, double, double>? InStateAt { get; init; }

    /// <summary>What a move earns, given the time, or the step that it leaves.</summary>
    public Func<TPlace, TPlace, double, double>? OnMove { get; init; }

    /// <summary>In steps, what each step earns that stays in a place and fires nothing.</summary>
    public Func<TPlace, double>? OnStay { get; init; }

    /// <summary>A further part of that, given the step.</summary>
    public Func<TPlace, double, double>? OnStayAt { get; init; }

    /// <summary>True if moves earn some of it, so that it is seen only over a span.</summary>
    public bool CountsMoves { get; init; }

    public bool IsPlain => !CountsMoves && InStateAt is null;

    /// <summary>The reward with no known bounds, unless it is earned in states alone and does not change.</summary>
    public SimulatedReward<TPlace> Bounded() =>
        IsPlain ? this : this with { Floor = double.NegativeInfinity, Ceiling = double.PositiveInfinity };
}

/// <summary>What a model says about the places that a run comes to.</summary>
/// <param name="isDown">The test for down places; null if the model has no notion of them.</param>
/// <param name="rewards">The rewards.</param>
internal sealed class SimulatedLabels<TPlace>(Func<TPlace, bool>? isDown, SimulatedReward<TPlace>[] rewards)
{
    public Func<TPlace, bool>? IsDown => isDown;

    public SimulatedReward<TPlace>[] Rewards => rewards;

    public bool IsPlain { get; } = Array.TrueForAll(rewards, reward => reward.IsPlain);
}

/// <summary>Makes the simulator's labels from a chain's, or from a model's declarations.</summary>
internal static class SimulatedLabels
{
    public static SimulatedLabels<int> Of(StateLabels labels, Func<int, bool> earnsOnMoves) =>
        new(
            labels.Down is { } down ? state => down[state] : null,
            [.. labels.RewardNames.Select((_, index) => Reward(labels, index, earnsOnMoves(index)))]
        );

    public static SimulatedLabels<TState> Of<TState>(ModelDescription<TState> model, bool isDiscrete)
        where TState : notnull
    {
        var isDown = model.IsDown;
        return new(
            isDown is null ? null : state => Labelling.IsDown(state, isDown),
            [.. model.Rewards.Select((_, index) => Reward(model, index, isDiscrete))]
        );
    }

    /// <summary>The same labels on the numbers of listed states, with the bounds that the list shows.</summary>
    public static SimulatedLabels<int> Numbered<TState>(SimulatedLabels<TState> named, ListedModel<TState> model)
        where TState : notnull
    {
        var space = model.Space;
        var listed = Of(model.Labels, index => named.Rewards[index].CountsMoves);
        return new(
            listed.IsDown,
            [
                .. listed.Rewards.Zip(named.Rewards, (numbered, reward) =>
                    numbered with
                    {
                        OnMove = reward.OnMove is { } onMove
                            ? (from, to, time) => onMove(space[from], space[to], time)
                            : null,
                    }
                ),
            ]
        );
    }

    private static SimulatedReward<int> Reward(StateLabels labels, int index, bool earnsOnMoves)
    {
        var (values, timed) = (labels.Rewards[index], labels.TimedReward(index));
        var onMove = timed?.OnMove;
        return new SimulatedReward<int>(
            labels.RewardNames[index],
            state => values[state],
            values.Values.Min(),
            values.Values.Max()
        )
        {
            InStateAt = timed?.InState,
            OnMove = onMove,
            OnStay = labels.StayReward(index) is { } staying ? state => staying[state] : null,
            OnStayAt = onMove is null ? null : (state, step) => onMove(state, state, step),
            CountsMoves = earnsOnMoves || onMove is not null || labels.StayReward(index) is not null,
        }.Bounded();
    }

    private static SimulatedReward<TState> Reward<TState>(ModelDescription<TState> model, int index, bool isDiscrete)
        where TState : notnull
    {
        var reward = model.Rewards[index];
        bool isCondition = model.Conditions.Contains(reward.Name);
        bool hasMoves = reward.OnMove is not null || reward.OnMoveAt is not null;
        return new SimulatedReward<TState>(
            reward.Name,
            state => Labelling.Reward(state, reward.Name, reward.Value),
            isCondition ? 0 : double.NegativeInfinity,
            isCondition ? 1 : double.PositiveInfinity
        )
        {
            InStateAt = reward.ValueAt is null ? null : (state, t) => Labelling.RewardAt(state, t, reward, isDiscrete),
            OnMove = hasMoves ? (from, to, t) => Labelling.OnMove(from, to, reward) + TimedMove(from, to, t) : null,
            OnStay = reward.OnMove is null ? null : state => Labelling.OnMove(state, state, reward),
            OnStayAt = reward.OnMoveAt is null ? null : (state, step) => TimedMove(state, state, step),
            CountsMoves = hasMoves || model.TransitionRewards.Exists(earning => earning.Reward == index),
        }.Bounded();

        double TimedMove(TState from, TState to, double t) => Labelling.OnMoveAt(from, to, t, reward, isDiscrete);
    }
}
