using System.Runtime.CompilerServices;

namespace MarkovDsl;

/// <summary>Walks a constant-rate chain from a table of cumulative shares. It holds no state, so threads share it.</summary>
internal sealed class TableWalker : Walker<int>
{
    private readonly bool isDiscrete;
    private readonly (int First, int End, double Total, double MeanWait)[] rows;
    private readonly (double UpTo, int To, int Flow)[] entries;

    public TableWalker(ChainCore chain)
    {
        isDiscrete = chain.IsDiscrete;
        rows = new (int, int, double, double)[chain.Size];
        List<(double UpTo, int To, int Flow)> all = [];
        for (int state = 0; state < rows.Length; state++)
        {
            var row = chain.Table.Row(state).Where(entry => entry.To != state || entry.Name is not null).ToList();
            double total = row.Sum(entry => entry.Rate),
                sum = 0;
            rows[state] = (all.Count, all.Count + row.Count, total, 1 / total);
            all.AddRange(row.Select(entry => ((sum += entry.Rate) / total, entry.To, entry.Flow)));
        }

        entries = [.. all];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int flow)
    {
        var (first, end, total, meanWait) = rows[place];
        if (first == end)
        {
            flow = NamedMatrix.Unnamed;
            return double.PositiveInfinity;
        }

        // Counting has no branch to mispredict, which a search would.
        double share = random.NextDouble();
        int chosen = first;
        for (int k = first; k < end - 1; k++)
        {
            chosen += entries[k].UpTo <= share ? 1 : 0;
        }

        (_, place, flow) = entries[chosen];
        return now + (isDiscrete ? Wait(total, isDiscrete, random) : random.NextExponential() * meanWait);
    }
}
