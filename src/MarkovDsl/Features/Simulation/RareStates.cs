using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Features.Simulation;

/// <summary>
/// No sample tells of a state that no run came to, but the model does. What flows into a state from the others, times
/// how long it is held, is about the share that it should have had.
/// </summary>
internal static class RareStates
{
    /// <summary>The share of a state that fewer runs than this came to is better told by the model.</summary>
    private const int FewRuns = 10;

    /// <summary>From this many runs in a state on, their own spread widens the interval.</summary>
    private const int RunsWithASpread = 2;

    /// <summary>How many moves beyond the common states are looked at.</summary>
    private const int Depth = 8;

    /// <summary>For each listed state, the share that it should have had and did not.</summary>
    /// <param name="shares">What the runs saw of each state.</param>
    /// <param name="meanRates">The model's rates, if they are known.</param>
    /// <param name="longestStay">The longest that a stay can count for.</param>
    public static double[] Shortfall(ReadOnlySpan<Sample> shares, Lazy<RateMatrix?>? meanRates, double longestStay)
    {
        var (seen, isRare) = (new double[shares.Length], new bool[shares.Length]);
        for (int state = 0; state < shares.Length; state++)
        {
            (seen[state], isRare[state]) = (shares[state].Mean, shares[state].Positive < FewRuns);
        }

        if (longestStay == 0 || !isRare.Contains(true) || meanRates?.Value is not { } rates)
        {
            return new double[seen.Length];
        }

        double[] expected = [.. seen];
        for (int round = 0; round < Depth; round++)
        {
            var inflow = new double[seen.Length];
            for (int state = 0; state < seen.Length; state++)
            {
                for (int k = rates.RowStart[state]; k < rates.RowStart[state + 1]; k++)
                {
                    inflow[rates.Columns[k]] += expected[state] * rates.Rates[k];
                }
            }

            for (int state = 0; state < seen.Length; state++)
            {
                double share = inflow[state] / (rates.ExitRates[state] + (1 / longestStay));
                expected[state] = isRare[state] ? Math.Min(share, (double)FewRuns / shares[state].Count) : seen[state];
            }
        }

        var shortfall = new double[seen.Length];
        for (int state = 0; state < seen.Length; state++)
        {
            bool wasMissed = shares[state].Positive < RunsWithASpread;
            shortfall[state] = wasMissed ? Math.Max(0, expected[state] - seen[state]) : 0;
        }

        return shortfall;
    }
}
