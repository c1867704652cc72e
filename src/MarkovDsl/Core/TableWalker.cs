using System.Runtime.CompilerServices;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Core;

/// <summary>
/// Walks a constant-rate chain by the alias method (Walker, 1977): a row's transitions share equal slots, at most two
/// to a slot, so a choice needs no search. It holds no state, so threads share it.
/// </summary>
internal sealed class TableWalker : Walker<int>
{
    private readonly bool isDiscrete;
    private readonly RateMatrix changes;
    private readonly (int First, int Count, double Total, double MeanWait)[] rows;
    private readonly Slot[] slots;

    public TableWalker(ChainCore chain)
    {
        (isDiscrete, changes) = (chain.IsDiscrete, chain.Graph);
        rows = new (int, int, double, double)[chain.Size];
        List<Slot> all = [];
        List<int> flows = [];
        var earned = new List<double>?[chain.Labels.RewardNames.Length];
        for (int reward = 0; reward < earned.Length; reward++)
        {
            earned[reward] = chain.EarnsOnMoves(reward) ? [] : null;
        }

        for (int state = 0; state < rows.Length; state++)
        {
            var row = Row(chain, state);
            double total = row.Sum(entry => entry.Table.Matrix.Rates[entry.Index]);
            rows[state] = (all.Count, row.Count, total, 1 / total);
            double[] shares = [.. row.Select(entry => entry.Table.Matrix.Rates[entry.Index] / total * row.Count)];
            int[] toOther = Pair(shares);
            for (int i = 0; i < row.Count; i++)
            {
                var (table, index) = row[i];
                all.Add(
                    new(ulong.CreateSaturating(Math.ScaleB(shares[i], 64)), toOther[i], table.Matrix.Columns[index])
                );
                flows.Add(table.Flows[index]);
                for (int reward = 0; reward < earned.Length; reward++)
                {
                    earned[reward]?.Add(table.Reward(reward)?[index] ?? 0);
                }
            }
        }

        (slots, Flows) = ([.. all], [.. flows]);
        Rewards = Array.ConvertAll(earned, amounts => amounts?.ToArray());
    }

    public override RateMatrix MeanRates(double span) => changes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int fired)
    {
        var (first, count, total, meanWait) = rows[place];
        if (count == 0)
        {
            fired = Nothing;
            return double.PositiveInfinity;
        }

        // A mask has no branch to mispredict.
        int chosen = first + (int)Math.BigMul(random.NextBits(), (ulong)count, out ulong within);
        chosen += slots[chosen].ToOther & -(within >= slots[chosen].Kept ? 1 : 0);
        (place, fired) = (slots[chosen].To, chosen);
        return now + (isDiscrete ? Wait(total, isDiscrete, random) : Ziggurat.Exponential(random) * meanWait);
    }

    /// <summary>A state's transitions, without the self-loops that nothing would notice.</summary>
    private static List<(NamedMatrix Table, int Index)> Row(ChainCore chain, int state)
    {
        var row = Entries(chain.Table.Changes);
        if (chain.Table.Loops is { } loops)
        {
            bool canEarn = loops.Rewards.Length > 0 || chain.Labels.TimedRewards.Length > 0;
            row = row.Concat(Entries(loops).Where(entry => canEarn || loops.Flows[entry.Index] != NamedMatrix.Unnamed));
        }

        return [.. row];

        IEnumerable<(NamedMatrix Table, int Index)> Entries(NamedMatrix table) =>
            Enumerable
                .Range(table.Matrix.RowStart[state], table.Matrix.Targets(state).Length)
                .Select(index => (table, index));
    }

    /// <summary>Fills each share below 1 from one above it, and gives how far along the row that one is.</summary>
    private static int[] Pair(double[] shares)
    {
        var toOther = new int[shares.Length];
        Stack<int> under = [],
            over = [];
        for (int i = 0; i < shares.Length; i++)
        {
            (shares[i] < 1 ? under : over).Push(i);
        }

        while (under.TryPop(out int small) && over.TryPop(out int large))
        {
            toOther[small] = large - small;
            shares[large] -= 1 - shares[small];
            (shares[large] < 1 ? under : over).Push(large);
        }

        return toOther;
    }

    /// <summary>A transition, the part of 2^64 for which it keeps its slot, and the way to the one that has the rest.</summary>
    private readonly record struct Slot(ulong Kept, int ToOther, int To);
}
