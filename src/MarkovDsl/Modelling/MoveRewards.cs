using MarkovDsl.Core;
using MarkovDsl.Kernels;

namespace MarkovDsl.Modelling;

/// <summary>Works out what each transition of a chain earns, from rewards that are functions of a move's ends.</summary>
internal static class MoveRewards
{
    /// <summary>The table and the labels of an explored chain, with the rewards on its moves.</summary>
    public static (TransitionTable Table, StateLabels Labels) Attach<TState>(
        StateSpace<TState> space,
        IReadOnlyList<RewardDefinition<TState>> rewards,
        TransitionTable table,
        StateLabels labels,
        bool isDiscrete
    )
        where TState : notnull
    {
        if (rewards.All(reward => reward.OnMove is null))
        {
            return (table, labels);
        }

        var earning = table with
        {
            Changes = Earning(table.Changes),
            Loops = table.Loops is { } loops ? Earning(loops) : null,
        };
        return (earning, labels with { StayRewards = ByStaying(space, rewards, isDiscrete) });

        NamedMatrix Earning(NamedMatrix entries)
        {
            var earned = ByTransition(space, rewards, entries.Matrix.Sources(), entries.Matrix.Columns);
            return entries with
            {
                Rewards = Array.ConvertAll(earned, values =>
                    values is null ? default(PaletteVector<double>?) : new(values)
                ),
            };
        }
    }

    /// <summary>For each reward, what each transition earns, or null for a reward that has no part on moves.</summary>
    public static double[]?[] ByTransition<TState>(
        StateSpace<TState> space,
        IReadOnlyList<RewardDefinition<TState>> rewards,
        int[] from,
        int[] to
    )
        where TState : notnull
    {
        double[]?[] earned = [.. rewards.Select(reward => reward.OnMove is null ? null : new double[from.Length])];
        for (int index = 0; index < earned.Length; index++)
        {
            for (int i = 0; earned[index] is { } values && i < values.Length; i++)
            {
                values[i] = Labelling.OnMove(space[from[i]], space[to[i]], rewards[index]);
            }
        }

        return earned;
    }

    /// <summary>In steps, for each reward, what each state earns by staying put. Empty if that is always nothing.</summary>
    public static double[]?[] ByStaying<TState>(
        StateSpace<TState> space,
        IReadOnlyList<RewardDefinition<TState>> rewards,
        bool isDiscrete
    )
        where TState : notnull
    {
        if (!isDiscrete || rewards.All(reward => reward.OnMove is null))
        {
            return [];
        }

        int[] states = [.. Enumerable.Range(0, space.Count)];
        var earned = ByTransition(space, rewards, states, states);
        earned = Array.ConvertAll(earned, values => values?.Any(value => value != 0) == true ? values : null);
        return earned.All(values => values is null) ? [] : earned;
    }
}
