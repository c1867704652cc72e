using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Core;

/// <summary>Completes the rows of a discrete chain with the chance of staying put.</summary>
internal static class DiscreteRows
{
    /// <exception cref="ModelException">A row is over 1, or has its self-loop and is not 1.</exception>
    public static double[] Stay(TransitionTable table, Func<int, string> nameOf)
    {
        var (moves, loops) = (table.Changes.Matrix, table.Loops?.Matrix);
        var stay = new double[moves.Size];
        for (int state = 0; state < stay.Length; state++)
        {
            Sum moving = default;
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                moving.Add(moves.Rates[k]);
            }

            double written = loops?.ExitRates[state] ?? 0;
            int entries = moves.Targets(state).Length + (loops?.Targets(state).Length ?? 0);
            stay[state] = ProbabilitySum.Stay(moving, written, entries)
                ?? throw Validation.BadRow(
                    nameOf(state),
                    moving.Value + written,
                    written > 0,
                    Describe(table, state, nameOf)
                );
        }

        return stay;
    }

    private static IEnumerable<string> Describe(TransitionTable table, int state, Func<int, string> nameOf) =>
        table.Row(state).Select(entry => Validation.Entry(entry.Rate, nameOf(entry.To), entry.Name));
}
