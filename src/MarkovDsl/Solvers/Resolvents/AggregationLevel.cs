using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Resolvents;

/// <summary>
/// An approximate solver of x (shift + D - A) = r, where A holds a chain's rates and D its exit rates. Gauss-Seidel
/// sweeps pass each state's residual on to its targets. They are slow only where mass goes round many times before it
/// leaves, so each such set is also corrected as a whole, by a coarser chain with one state for it.
/// </summary>
/// <param name="moves">The rates.</param>
/// <param name="losses">Each state's rate out of the chain, beside the shift; null if there is none.</param>
/// <param name="longestWhole">Basins with longer paths are cut up. By default, those of independent units are not.</param>
internal sealed class AggregationLevel(RateMatrix moves, double[]? losses = null, int longestWhole = 24)
{
    private const int MostCycles = 16;

    /// <summary>Once paths have been cut, the coarser chains go on cutting them down to this length.</summary>
    private const int LongestWholeBelowPieces = 6;

    private readonly Basins basins = new(moves, longestWhole);
    private readonly double[] shares = new double[moves.Size];
    private AggregationLevel? coarse;
    private double[] coarseResidual = [];
    private double[] coarseValues = [];
    private double[]? correction;
    private int coarseCycles;
    private double operations;

    /// <summary>shift + D.</summary>
    public double[] Diagonal { get; } = new double[moves.Size];

    private int Cost => moves.EntryCount + moves.Size;

    /// <summary>The work on this level and the coarser ones since the last call.</summary>
    public double TakeOperations()
    {
        double taken = operations + (coarse?.TakeOperations() ?? 0);
        operations = 0;
        return taken;
    }

    /// <summary>Makes the coarser chains.</summary>
    /// <param name="shift">The rate at which mass vanishes from every state.</param>
    /// <param name="weights">The proportions in which a set's states share its mass.</param>
    /// <param name="leastFlow">States through which less than this flows are left to the sweeps.</param>
    /// <param name="isRough">Whether the weights are too rough a guess to give the shape of a piece of a path.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(double shift, double[] weights, double leastFlow, bool isRough)
    {
        double[] exits = moves.ExitRates;
        for (int state = 0; state < exits.Length; state++)
        {
            Diagonal[state] = shift + exits[state] + (losses?[state] ?? 0);
        }

        basins.Find(state => shift + (losses?[state] ?? 0), state => weights[state] * Diagonal[state] > leastFlow);
        operations += Cost;
        coarse = null;
        if (basins.Count == 0)
        {
            return;
        }

        double[] shape = isRough && basins.HasPieces ? basins.Balanced(weights) : weights;
        var totals = new double[basins.Count];
        for (int basin = 0; basin < totals.Length; basin++)
        {
            double sum = 0;
            foreach (int state in basins.Members(basin))
            {
                totals[basin] += weights[state];
                sum += shape[state];
            }

            foreach (int state in basins.Members(basin))
            {
                shares[state] = shape[state] / sum;
            }
        }

        coarse = Aggregate();
        coarse.Prepare(shift, totals, leastFlow, isRough);
        coarseResidual = new double[totals.Length];
        coarseValues = new double[totals.Length];
        coarseCycles = Math.Clamp(Cost / coarse.Cost / 8, 1, MostCycles);

        // A piece is a poor likeness of its states, and the errors of many levels add up unless each is visited twice.
        if (basins.HasPieces && 2.5 * coarse.Cost < Cost)
        {
            coarseCycles = Math.Max(coarseCycles, 2);
        }
    }

    /// <summary>Sweeps forwards and back. Residuals up to <paramref name="negligible"/> stay where they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(double[] residual, double[] values, double negligible)
    {
        double[] diagonal = Diagonal;
        int[] order = basins.Order;
        long pushed = 0;
        for (int turn = 0, size = diagonal.Length; turn < 2 * size; turn++)
        {
            int state = order[turn < size ? turn : (2 * size) - 1 - turn];
            if (Math.Abs(residual[state]) > negligible)
            {
                double change = residual[state] / diagonal[state];
                residual[state] = 0;
                values[state] += change;
                pushed += Push(state, change, residual);
            }
        }

        operations += pushed + (2.0 * diagonal.Length);
    }

    /// <summary>Adds to the values what the coarser chain makes of the residual, which is not updated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(double[] residual, double[] values)
    {
        if (coarse is null)
        {
            return;
        }

        for (int basin = 0; basin < coarseResidual.Length; basin++)
        {
            double sum = 0;
            foreach (int state in basins.Members(basin))
            {
                sum += residual[state];
            }

            coarseResidual[basin] = sum;
        }

        coarse.Solve(coarseResidual, coarseValues, coarseCycles);
        for (int basin = 0; basin < coarseValues.Length; basin++)
        {
            double total = coarseValues[basin];
            foreach (int state in basins.Members(basin))
            {
                values[state] += total * shares[state];
            }
        }
    }

    /// <summary>Adds the flows out of an amount in one state to their targets, and gives their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Push(int state, double amount, double[] into)
    {
        int first = moves.RowStart[state];
        var targets = moves.Columns.AsSpan(first, moves.RowStart[state + 1] - first);
        ref double sums = ref MemoryMarshal.GetArrayDataReference(into);
        ref double rates = ref MemoryMarshal.GetArrayDataReference(moves.Rates.Values);
        if (moves.Rates.Codes is { } allCodes)
        {
            var codes = allCodes.AsSpan(first, targets.Length);
            for (int k = 0; k < targets.Length; k++)
            {
                Unsafe.Add(ref sums, targets[k]) += amount * Unsafe.Add(ref rates, codes[k]);
            }
        }
        else
        {
            for (int k = 0; k < targets.Length; k++)
            {
                Unsafe.Add(ref sums, targets[k]) += amount * Unsafe.Add(ref rates, first + k);
            }
        }

        return targets.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(double[] residual, double[] values, int cycles)
    {
        Array.Clear(values);
        Sweep(residual, values, 0);
        for (int cycle = 0; cycle < cycles && moves.EntryCount > 0; cycle++)
        {
            if (coarse is not null)
            {
                correction ??= new double[values.Length];
                Array.Clear(correction);
                Correct(residual, correction);
                for (int state = 0; state < values.Length; state++)
                {
                    values[state] += correction[state];
                    residual[state] -= correction[state] * Diagonal[state];
                    operations += Push(state, correction[state], residual);
                }
            }

            Sweep(residual, values, 0);
        }
    }

    /// <summary>The chain of the basins. Its rates are sums of positive terms, however nearly a basin is closed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AggregationLevel Aggregate()
    {
        var builder = new RateMatrixBuilder(basins.Count);
        var lost = new double[basins.Count];
        var row = new double[basins.Count];
        List<int> entered = [];
        var rates = moves.Rates;
        for (int basin = 0; basin < lost.Length; basin++)
        {
            foreach (int state in basins.Members(basin))
            {
                lost[basin] += shares[state] * (losses?[state] ?? 0);
                for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
                {
                    int target = basins.Of(moves.Columns[k]);
                    double flow = shares[state] * rates[k];
                    if (target == Basins.None)
                    {
                        lost[basin] += flow;
                    }
                    else if (target != basin)
                    {
                        if (row[target] == 0)
                        {
                            entered.Add(target);
                        }

                        row[target] += flow;
                    }
                }
            }

            foreach (int target in entered)
            {
                builder.Add(target, row[target]);
                row[target] = 0;
            }

            entered.Clear();
            builder.EndRow();
        }

        return new(builder.Build(), lost, basins.HasPieces ? LongestWholeBelowPieces : longestWhole);
    }
}
