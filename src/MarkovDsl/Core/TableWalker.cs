using System.Runtime.CompilerServices;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Core;

/// <summary>
/// Walks a constant-rate chain by the alias method (Walker, 1977): a row's transitions share equal slots, at most two
/// to a slot, so a choice needs no search. It holds no state, so threads share it.
/// </summary>
internal sealed class TableWalker : Walker<int>
{
    private readonly bool isDiscrete;
    private readonly (int First, int Count, double Total, double MeanWait)[] rows;
    private readonly Slot[] slots;

    public TableWalker(ChainCore chain)
    {
        isDiscrete = chain.IsDiscrete;
        rows = new (int, int, double, double)[chain.Size];
        List<Slot> all = [];
        for (int state = 0; state < rows.Length; state++)
        {
            var row = chain.Table.Row(state).Where(entry => entry.To != state || entry.Name is not null).ToList();
            double total = row.Sum(entry => entry.Rate);
            rows[state] = (all.Count, row.Count, total, 1 / total);
            double[] shares = [.. row.Select(entry => entry.Rate / total * row.Count)];
            int[] toOther = Pair(shares);
            all.AddRange(
                row.Select(
                    (entry, i) =>
                        new Slot(ulong.CreateSaturating(Math.ScaleB(shares[i], 64)), toOther[i], entry.To, entry.Flow)
                )
            );
        }

        slots = [.. all];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int flow)
    {
        var (first, count, total, meanWait) = rows[place];
        if (count == 0)
        {
            flow = NamedMatrix.Unnamed;
            return double.PositiveInfinity;
        }

        // A mask has no branch to mispredict.
        int chosen = first + (int)Math.BigMul(random.NextBits(), (ulong)count, out ulong within);
        chosen += slots[chosen].ToOther & -(within >= slots[chosen].Kept ? 1 : 0);
        (_, _, place, flow) = slots[chosen];
        return now + (isDiscrete ? Wait(total, isDiscrete, random) : Ziggurat.Exponential(random) * meanWait);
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
            ((shares[large] -= 1 - shares[small]) < 1 ? under : over).Push(large);
        }

        return toOther;
    }

    /// <summary>A transition, the part of 2^64 for which it keeps its slot, and the way to the one that has the rest.</summary>
    private readonly record struct Slot(ulong Kept, int ToOther, int To, int Flow);
}
