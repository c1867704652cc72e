using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Modelling;

/// <summary>Runs a model's rewards and down marks, reporting their faults by name and state.</summary>
internal static class Labelling
{
    /// <summary>All that a model says about each of its states.</summary>
    public static StateLabels All<TState>(
        StateSpace<TState> space,
        Func<TState, bool>? isDown,
        RewardDefinition<TState>[] rewards,
        bool isDiscrete
    )
        where TState : notnull =>
        InStates(space, isDown, rewards) with
        {
            StayRewards = MoveRewards.ByStaying(space, rewards, isDiscrete),
            TimedRewards = Timed(space, rewards, isDiscrete),
        };

    /// <summary>The down marks, and the rewards that states earn by being occupied, whatever the time.</summary>
    public static StateLabels InStates<TState>(
        StateSpace<TState> space,
        Func<TState, bool>? isDown,
        RewardDefinition<TState>[] rewards
    )
        where TState : notnull =>
        new(
            isDown is null ? default(PaletteVector<bool>?) : Down(space, isDown),
            Array.ConvertAll(rewards, reward => reward.Name),
            Array.ConvertAll(rewards, reward => Reward(space, reward.Name, reward.Value))
        );

    public static double Reward<TState>(TState state, string name, Func<TState, double> reward)
        where TState : notnull
    {
        double value;
        try
        {
            value = reward(state);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Threw(name, Place(state), error);
        }

        return double.IsFinite(value) ? value : throw NotFinite(name, Place(state), value);
    }

    /// <summary>What a move earns by the part of a reward that does not change with time.</summary>
    public static double OnMove<TState>(TState from, TState to, RewardDefinition<TState> reward)
        where TState : notnull
    {
        double value;
        try
        {
            value = reward.OnMove?.Invoke(from, to) ?? 0;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Threw(reward.Name, Move(from, to), error);
        }

        return double.IsFinite(value) ? value : throw NotFinite(reward.Name, Move(from, to), value);
    }

    /// <summary>What a move earns by the part of a reward that changes with time.</summary>
    public static double OnMoveAt<TState>(
        TState from,
        TState to,
        double time,
        RewardDefinition<TState> reward,
        bool isDiscrete
    )
        where TState : notnull
    {
        double value;
        try
        {
            value = reward.OnMoveAt?.Invoke(from, to, time) ?? 0;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw At(time, isDiscrete, Threw(reward.Name, Move(from, to), error));
        }

        return double.IsFinite(value)
            ? value
            : throw At(time, isDiscrete, NotFinite(reward.Name, Move(from, to), value));
    }

    /// <summary>What a state earns by the part of a reward that changes with time.</summary>
    public static double RewardAt<TState>(TState state, double time, RewardDefinition<TState> reward, bool isDiscrete)
        where TState : notnull
    {
        double value;
        try
        {
            value = reward.ValueAt?.Invoke(state, time) ?? 0;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw At(time, isDiscrete, Threw(reward.Name, Place(state), error));
        }

        return double.IsFinite(value) ? value : throw At(time, isDiscrete, NotFinite(reward.Name, Place(state), value));
    }

    /// <summary>For each reward, the part that changes with time, over numbered states. Empty if there is none.</summary>
    public static TimedReward?[] Timed<TState>(
        StateSpace<TState> space,
        IReadOnlyList<RewardDefinition<TState>> rewards,
        bool isDiscrete
    )
        where TState : notnull
    {
        return rewards.Any(reward => reward.IsTimed) ? [.. rewards.Select(r => r.IsTimed ? Numbered(r) : null)] : [];

        TimedReward Numbered(RewardDefinition<TState> reward) =>
            new(
                reward.ValueAt is null ? null : (state, time) => RewardAt(space[state], time, reward, isDiscrete),
                reward.OnMoveAt is null
                    ? null
                    : (from, to, time) => OnMoveAt(space[from], space[to], time, reward, isDiscrete)
            );
    }

    /// <summary>A fault whose message begins with "The", with the time or step at which it came.</summary>
    public static ModelException At(double time, bool isDiscrete, ModelException fault) =>
        new(
            $"At {(isDiscrete ? "step" : "time")} {TextTable.Number(time)}, t{fault.Message[1..]}",
            fault.InnerException
        );

    public static bool IsDown<TState>(TState state, Func<TState, bool> isDown)
        where TState : notnull
    {
        try
        {
            return isDown(state);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Validation.Threw("The test for down states", StateSpace<TState>.Describe(state), error);
        }
    }

    public static PaletteVector<double> Reward<TState>(
        StateSpace<TState> space,
        string name,
        Func<TState, double> reward
    )
        where TState : notnull
    {
        var values = new double[space.Count];
        for (int state = 0; state < values.Length; state++)
        {
            values[state] = Reward(space[state], name, reward);
        }

        return values;
    }

    public static PaletteVector<bool> Down<TState>(
        StateSpace<TState> space,
        Func<TState, bool> isDown,
        PaletteVector<bool>? marked = null
    )
        where TState : notnull
    {
        var down = new bool[space.Count];
        for (int state = 0; state < down.Length; state++)
        {
            down[state] = marked?[state] == true || IsDown(space[state], isDown);
        }

        return down;
    }

    private static string Place<TState>(TState state)
        where TState : notnull => $"in state {StateSpace<TState>.Describe(state)}";

    private static string Move<TState>(TState from, TState to)
        where TState : notnull =>
        $"on the move from {StateSpace<TState>.Describe(from)} to {StateSpace<TState>.Describe(to)}";

    private static ModelException Threw(string name, string place, Exception error) =>
        new($"The reward '{name}' threw {error.GetType().Name} {place}: {error.Message}", error);

    private static ModelException NotFinite(string name, string place, double value) =>
        new($"The reward '{name}' is {Validation.Exact(value)} {place}; it must be finite.");
}
