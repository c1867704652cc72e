using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.LongRun;

/// <summary>How a chain passes from its start, through its transient states, into its closed classes.</summary>
internal sealed class Absorption
{
    public Absorption(RateMatrix moves, double[] start)
    {
        Rates = moves;
        Start = start;
        Reachable = Reachability.From(moves, start);
        Transient = new bool[moves.Size];
        for (int state = 0; state < Transient.Length; state++)
        {
            Transient[state] = Reachable[state] && !moves.Components.IsClosed(moves.Components.Of(state));
        }
    }

    public RateMatrix Rates { get; }

    public double[] Start { get; }

    public bool[] Reachable { get; }

    /// <summary>The states that are reached and then left for good.</summary>
    public bool[] Transient { get; }

    /// <summary>True if the state is reached and then visited for ever.</summary>
    public bool Recurs(int state) => Reachable[state] && !Transient[state];

    /// <summary>The time spent in each transient state.</summary>
    public Occupancy Transit(IReadOnlyList<PaletteVector<double>> figures, SolveContext context) =>
        OccupancySolver.Solve(Rates, Transient, Occupancy.Widen(Start), leak: 0, figures, context);

    /// <summary>For each recurrent state, the chance that it is the first such state to be entered.</summary>
    public double[] Arrivals(Occupancy transit)
    {
        var sums = new Sum[Rates.Size];
        for (int state = 0; state < sums.Length; state++)
        {
            if (!Transient[state])
            {
                sums[state].Add(Start[state]);
                continue;
            }

            for (int k = Rates.RowStart[state]; k < Rates.RowStart[state + 1]; k++)
            {
                if (!Transient[Rates.Columns[k]])
                {
                    sums[Rates.Columns[k]].Add((double)(transit.Values[state] * Rates.Rates[k]));
                }
            }
        }

        var arrivals = Array.ConvertAll(sums, sum => sum.Value);
        double total = Sum.Of(arrivals);
        return Array.ConvertAll(arrivals, arrival => arrival / total);
    }
}
