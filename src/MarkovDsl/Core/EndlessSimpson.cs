using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Core;

/// <summary>
/// Simpson's rule over all steps: the weights 1/3, 4/3, 2/3, 4/3, 2/3 and so on. With E the discounted visits at even
/// steps and O those at odd steps, each pair of cycles counts (E + 4 O + E moved on by two) / 3. E and O are the totals
/// of the chain that also remembers whether the step is odd.
/// </summary>
internal static class EndlessSimpson
{
    public static Outcome Total(ChainCore core, double discountRate, SolveContext context)
    {
        int size = core.Size;
        var both = Accumulation.Forever(WithParity(core), discountRate, CycleCounting.Start, context);
        var plain = Accumulation.Forever(core, discountRate, CycleCounting.Start, context);
        var (even, odd) = (both.Values[..size], both.Values[size..]);
        double[] finiteOdd = Array.ConvertAll(odd, visits => double.IsFinite(visits) ? visits : 0);
        double[] laterEven = core.Step(finiteOdd, 1 / (1 + discountRate));
        double[] values = [.. even.Select((visits, state) => (visits + (4 * odd[state]) + laterEven[state]) / 3)];
        return new(values, ((ChainMeasures)plain.Measures).Counting(values), both.Accuracy);
    }

    /// <summary>State s at an even step keeps its number, and at an odd step is number size + s.</summary>
    private static ChainCore WithParity(ChainCore core)
    {
        var (size, moves) = (core.Size, core.Rates);
        var rows = new RateMatrixBuilder();
        for (int row = 0; row < 2 * size; row++)
        {
            var (state, other) = row < size ? (row, size) : (row - size, 0);
            rows.Add(other + state, core.Stay![state]);
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                rows.Add(other + moves.Columns[k], moves.Rates[k]);
            }

            rows.EndRow();
        }

        var matrix = rows.Build();
        int[] flows = [.. Enumerable.Repeat(NamedMatrix.Unnamed, matrix.EntryCount)];
        int[] twice = [.. Enumerable.Range(0, 2 * size).Select(row => row % size)];
        var labels = new StateLabels(
            core.Labels.Down?.Pick(twice),
            core.Labels.RewardNames,
            Array.ConvertAll(core.Labels.Rewards, reward => reward.Pick(twice))
        );
        double[] start = [.. core.Start, .. new double[size]];
        return new(new(new(matrix, flows), null, []), new double[2 * size], start, labels, core.Info);
    }
}
