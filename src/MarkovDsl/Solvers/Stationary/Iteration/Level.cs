using System.Runtime.CompilerServices;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>A chain stored by target, as one level of an aggregation. A coarse level's rates change with each cycle.</summary>
/// <param name="Start">For each state, where the entries into it begin.</param>
/// <param name="Sources">The source of each entry.</param>
/// <param name="Rates">The rate of each entry.</param>
/// <param name="Exits">The sum of the rates out of each state.</param>
internal sealed record Level(int[] Start, int[] Sources, double[] Rates, double[] Exits)
{
    private const int LargestAggregate = 6;

    public int Size => Exits.Length;

    public static Level Of(RateMatrix moves)
    {
        var byTarget = new RowLayout(moves.Size, moves.Columns, moves.Sources()).Fill(moves.Rates.ToArray());
        return new(byTarget.RowStart, byTarget.Columns, byTarget.Rates.Values, moves.ExitRates);
    }

    public RateMatrix ToMatrix() =>
        new RowLayout(Size, Sources, new RateMatrix(Start, Sources, Rates).Sources()).Fill(Rates);

    /// <summary>A Gauss-Seidel sweep, damped a little so that no state is emptied and no cycle goes on for ever.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(Span<double> x, bool isForward)
    {
        var (start, sources, rates, exits) = this;
        for (int state = isForward ? 0 : x.Length - 1; (uint)state < (uint)x.Length; state += isForward ? 1 : -1)
        {
            double inflow = 0;
            for (int k = start[state], end = start[state + 1]; k < end; k++)
            {
                inflow += x[sources[k]] * rates[k];
            }

            x[state] = Math.Min((0.05 * x[state]) + (0.95 * inflow / exits[state]), 1e280);
        }
    }

    /// <summary>
    /// Puts each state with the one that it most likely moves to. Weak links are then cut last, so parts of the chain
    /// that are nearly apart become states of a coarse level, where their shares are solved exactly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int[] AggregateOf, int Count) Aggregate()
    {
        var (likeliest, largest) = (new int[Size], new double[Size]);
        for (int target = 0; target < Size; target++)
        {
            for (int k = Start[target]; k < Start[target + 1]; k++)
            {
                (likeliest[Sources[k]], largest[Sources[k]]) =
                    Rates[k] > largest[Sources[k]] ? (target, Rates[k]) : (likeliest[Sources[k]], largest[Sources[k]]);
            }
        }

        var aggregateOf = new int[Size];
        Array.Fill(aggregateOf, -1);
        int count = 0;
        for (int target = 0; target < Size; target++)
        {
            if (aggregateOf[target] >= 0)
            {
                continue;
            }

            int members = 1;
            for (int k = Start[target]; k < Start[target + 1] && members < LargestAggregate; k++)
            {
                if (aggregateOf[Sources[k]] < 0 && Rates[k] >= 0.7 * largest[Sources[k]])
                {
                    (aggregateOf[Sources[k]], members) = (count, members + 1);
                }
            }

            aggregateOf[target] = members > 1 ? count++ : -1;
        }

        for (int state = 0; state < Size; state++)
        {
            aggregateOf[state] =
                aggregateOf[state] >= 0 ? aggregateOf[state]
                : aggregateOf[likeliest[state]] is >= 0 and int joined ? joined
                : count++;
        }

        return (aggregateOf, count);
    }
}
