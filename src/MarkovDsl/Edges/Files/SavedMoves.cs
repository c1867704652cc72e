using MarkovDsl.Core;

namespace MarkovDsl.Edges.Files;

/// <summary>A transition as a file lists it.</summary>
/// <param name="To">Its target.</param>
/// <param name="Rate">Its rate or probability.</param>
/// <param name="Name">Its name, if any.</param>
/// <param name="Amounts">What one firing earns of each reward that was asked for.</param>
internal readonly record struct SavedMove(int To, double Rate, string? Name, double[] Amounts);

/// <summary>A chain's transitions with what they earn, for the writers.</summary>
internal static class SavedMoves
{
    /// <summary>The rewards that some move earns.</summary>
    public static int[] EarningRewards(ChainCore chain) =>
        [.. Enumerable.Range(0, chain.Labels.RewardNames.Length).Where(chain.EarnsOnMoves)];

    /// <summary>The moves out of a state, in the order of <see cref="ChainCore.WholeRow"/>.</summary>
    public static List<SavedMove> Of(ChainCore chain, int state, int[] rewards)
    {
        var (changes, loops) = (chain.Table.Changes, chain.Table.Loops);
        int changeCount = changes.Matrix.Targets(state).Length;
        int loopCount = loops?.Matrix.Targets(state).Length ?? 0;
        List<SavedMove> moves = [];
        foreach (var (to, rate, name, _) in chain.WholeRow(state))
        {
            moves.Add(
                new(
                    to,
                    rate,
                    name,
                    rewards.Length == 0 ? [] : Array.ConvertAll(rewards, reward => Amount(reward, moves.Count))
                )
            );
        }

        return moves;

        double Amount(int reward, int place)
        {
            if (place < changeCount)
            {
                return changes.Reward(reward)?[changes.Matrix.RowStart[state] + place] ?? 0;
            }

            return place < changeCount + loopCount
                ? loops!.Value.Reward(reward)?[loops.Value.Matrix.RowStart[state] + place - changeCount] ?? 0
                : chain.Labels.StayReward(reward)?[state] ?? 0;
        }
    }

    /// <summary>
    /// For each place in <see cref="SavedMove.Amounts"/> and each target, what a move there earns, unless that is 0.
    /// Parallel moves that earn differently give their mean, weighted by rate, which keeps every expected total.
    /// </summary>
    public static Dictionary<(int Slot, int To), double> MeanAmounts(List<SavedMove> moves, int slots)
    {
        var means = new Dictionary<(int Slot, int To), double>();
        foreach (var parallel in slots == 0 ? [] : moves.GroupBy(move => move.To))
        {
            double rate = parallel.Sum(move => move.Rate);
            for (int slot = 0; slot < slots; slot++)
            {
                double first = parallel.First().Amounts[slot];
                double mean = parallel.All(move => move.Amounts[slot] == first)
                    ? first
                    : parallel.Sum(move => move.Rate / rate * move.Amounts[slot]);
                if (mean != 0)
                {
                    means[(slot, parallel.Key)] = mean;
                }
            }
        }

        return means;
    }
}
