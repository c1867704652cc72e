using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Core;

/// <summary>The two discrete chains of a continuous one.</summary>
internal static class Discretization
{
    /// <summary>A clock may be this much slower than an exit rate, relatively, since the rate is a rounded sum.</summary>
    private const double Slack = 4 * Rounding.Unit;

    public static double LeastClock(ChainCore core) =>
        core.Moves.ExitRates.Max() is > 0 and double fastest ? fastest : 1;

    public static ChainCore Embedded(ChainCore core) =>
        WithClocks(core, state => core.Moves.ExitRates[state] is > 0 and double exit ? exit : 1);

    public static ChainCore Uniformized(ChainCore core, double rate)
    {
        double fastest = core.Moves.ExitRates.Max();
        return rate > 0 && double.IsFinite(rate) && rate >= fastest * (1 - Slack)
            ? WithClocks(core, _ => rate)
            : throw new ArgumentOutOfRangeException(
                nameof(rate),
                rate,
                $"The rate must be positive, finite and at least the largest exit rate, {TextTable.Number(fastest)}."
            );
    }

    private static ChainCore WithClocks(ChainCore core, Func<int, double> clockOf)
    {
        var moves = core.Moves;
        var probabilities = new double[moves.EntryCount];
        var stay = new double[core.Size];
        for (int state = 0; state < core.Size; state++)
        {
            double clock = clockOf(state);
            double idle = (clock - moves.ExitRates[state]) / clock;
            stay[state] = idle > Slack ? idle : 0;
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                probabilities[k] = Math.Max(moves.Rates[k] / clock, double.Epsilon);
            }
        }

        var steps = core.Table.Moves with { Matrix = new RateMatrix(moves.RowStart, moves.Columns, probabilities) };
        return new(
            new(steps, null, core.Table.FlowNames),
            stay,
            core.Start,
            core.Labels with
            {
                StayRewards = [],
            },
            core.Info with
            {
                Unit = TimeUnit.None,
            }
        );
    }
}
