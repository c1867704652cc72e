using MarkovDsl.Kernels;

namespace MarkovDsl.Core.Varying;

/// <summary>Turns the rewards that change with time into constant ones, with their values at one time.</summary>
internal static class FrozenRewards
{
    public static (TransitionList Transitions, StateLabels Labels) At(
        double time,
        TransitionList transitions,
        StateLabels labels,
        int size,
        bool isDiscrete
    )
    {
        if (labels.TimedRewards.Length == 0)
        {
            return (transitions, labels);
        }

        int count = labels.RewardNames.Length;
        PaletteVector<double>[] inStates = [.. labels.Rewards];
        var (onMoves, byStaying) = (new double[]?[count], new double[]?[count]);
        for (int reward = 0; reward < count; reward++)
        {
            var (earned, stayed) = (transitions.Reward(reward), labels.StayReward(reward));
            if (labels.TimedReward(reward)?.InState is { } inState)
            {
                var constant = inStates[reward];
                inStates[reward] = Each(size, state => constant[state] + inState(state, time));
            }

            (onMoves[reward], byStaying[reward]) = (earned, stayed);
            if (labels.TimedReward(reward)?.OnMove is { } onMove)
            {
                onMoves[reward] = Each(transitions.Count, i =>
                    (earned?[i] ?? 0) + onMove(transitions.From[i], transitions.To[i], time)
                );
                byStaying[reward] = isDiscrete
                    ? Each(size, state => (stayed?[state] ?? 0) + onMove(state, state, time))
                    : null;
            }
        }

        return (
            transitions.Earning(onMoves),
            labels with
            {
                Rewards = inStates,
                StayRewards = isDiscrete ? byStaying : [],
                TimedRewards = [],
            }
        );
    }

    private static double[] Each(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];
}
