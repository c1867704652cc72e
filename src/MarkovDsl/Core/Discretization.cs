using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Transient.Dispatch;

namespace MarkovDsl.Core;

/// <summary>The discrete chains of a continuous one.</summary>
internal static class Discretization
{
    /// <summary>A clock may be this much slower than an exit rate, relatively, since the rate is a rounded sum.</summary>
    private const double Slack = 4 * Rounding.Unit;

    public static double LeastClock(ChainCore core) =>
        core.Rates.ExitRates.Max() is > 0 and double fastest ? fastest : 1;

    public static ChainCore Embedded(ChainCore core) =>
        WithClocks(core, state => core.Rates.ExitRates[state] is > 0 and double exit ? exit : 1);

    public static ChainCore Uniformized(ChainCore core, double rate)
    {
        double fastest = core.Rates.ExitRates.Max();
        return rate > 0 && double.IsFinite(rate) && rate >= fastest * (1 - Slack)
            ? WithClocks(core, _ => rate)
            : throw new ArgumentOutOfRangeException(
                nameof(rate),
                rate,
                $"The rate must be positive, finite and at least the largest exit rate, {TextTable.Number(fastest)}."
            );
    }

    public static ChainCore Sampled(ChainCore core, Horizon step, SolveContext context)
    {
        double[][] rows =
        [
            .. TransientSolver.SolveFromEachState(core.Problem(step), context).Select(row => row.Values),
        ];
        return InOtherTime(
            core,
            RateMatrixBuilder.OffDiagonal(rows),
            [.. rows.Select((row, state) => Math.Min(1, row[state]))],
            core.Info with
            {
                Unit = UnitOfStep(core.Info.Unit, step.Time),
            }
        );
    }

    /// <summary>
    /// The chain with the moves of the other time domain. A step can hold many firings, so no move keeps a name. What
    /// moves earned is earned by their source instead, which leaves each reward's value at a time as it was.
    /// </summary>
    public static ChainCore InOtherTime(ChainCore core, RateMatrix moves, double[]? stay, ModelInfo info)
    {
        int[] unnamed = [.. Enumerable.Repeat(NamedMatrix.Unnamed, moves.EntryCount)];
        var labels = core.Labels with { Rewards = [.. core.Labels.Rewards.Select(WithMoves)], StayRewards = [] };
        return new(new(new(moves, unnamed), null, []), stay, core.Start, labels, info);

        PaletteVector<double> WithMoves(PaletteVector<double> reward, int index) =>
            core.MoveRewardRates(index) is { } onMoves
                ? onMoves.Select((rate, state) => rate + reward[state]).ToArray()
                : reward;
    }

    /// <summary>The unit that is as long as a step, such as months for a twelfth of a year, if there is one.</summary>
    private static TimeUnit UnitOfStep(TimeUnit unit, double step) =>
        unit == TimeUnit.None
            ? unit
            : Array.Find(Enum.GetValues<TimeUnit>(), each =>
                each != TimeUnit.None && Math.Abs(unit.Measure(each.ToTimeSpan(1)) - step) <= Slack * step
            );

    private static ChainCore WithClocks(ChainCore core, Func<int, double> clockOf)
    {
        var moves = core.Rates;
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

        var steps = core.Table.Changes with { Matrix = new RateMatrix(moves.RowStart, moves.Columns, probabilities) };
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
