using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.LongRun;

/// <summary>
/// Solves (D - A) m = b by symmetric Gauss-Seidel sweeps, with bounds on every entry, for a chain too large to eliminate.
/// </summary>
/// <remarks>
/// A sweep is a matrix G with no negative entry. From 0, the k-th sweep adds u = G^(k-1) u_1 to m. Take v likewise for
/// the rates into the sink in place of b. Its sum is 1, the chance of leaving, so what v has still to add is y = G^k 1.
/// If u lies between low v and high v, then what u has still to add lies between low y and high y. The bounds close as
/// the chain forgets its start, long before it leaves, so a rare exit costs nothing. They are a variant of those of
/// Quatmann and Katoen, "Sound value iteration" (2018), on the increments.
/// </remarks>
/// <param name="block">The chain. State 0 is the sink, which every other leads to.</param>
/// <param name="earnings">b.</param>
internal sealed class BackwardSweeps(RateMatrix block, double[] earnings)
{
    /// <summary>The share of a value that a sweep leaves alone, so that a cycle cannot keep G periodic.</summary>
    private const double Damping = 1.0 / 16;

    /// <summary>For each state: u, v and y.</summary>
    private readonly Vector256<double>[] iterates = new Vector256<double>[block.Size];
    private readonly double[] sums = new double[block.Size];

    /// <summary>The answer, or null if it is not in sight within so many sweeps. Call it once.</summary>
    public (ExtendedRange[] Values, Accuracy Accuracy)? Solve(int budget, SolveContext context)
    {
        Array.Fill(iterates, Vector256.Create(0.0, 0, 1, 0));
        double earlier = double.PositiveInfinity;
        for (int sweeps = 1; sweeps <= budget; sweeps++)
        {
            Sweep(isFirst: sweeps == 1);
            var (low, high) = AddIncrements();
            double error = Spread(low, high) + ((64 + (4 * sweeps)) * Rounding.Unit);
            if (error <= context.Tolerance)
            {
                double middle = (low + high) / 2;
                ExtendedRange[] values =
                [
                    default,
                    .. sums.Select((sum, i) => (ExtendedRange)(sum + (iterates[i][2] * middle))).Skip(1),
                ];
                return (values, new(SolverMethod.Iteration, error, isProven: false, sweeps));
            }

            // The pace over each doubling of the work shows whether the budget can be met.
            if (int.IsPow2(sweeps))
            {
                double needed = sweeps / 2 * Math.Log(error / context.Tolerance) / Math.Log(earlier / error);
                if (sweeps >= budget / 8 && !(needed >= 0 && needed <= 2 * budget))
                {
                    return null;
                }

                earlier = error;
            }

            context.Report("Iterating for every start", sweeps);
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(bool isFirst)
    {
        var (starts, columns, rates, exits) = (block.RowStart, block.Columns, block.Rates, block.ExitRates);
        var values = iterates;
        values[0] = Vector256.Create(0.0, isFirst ? 1 : 0, 0, 0);
        int last = values.Length - 1;
        for (int turn = 0; turn < 2 * last; turn++)
        {
            // Up from the first state to the last, and down again.
            int state = turn < last ? turn + 1 : (2 * last) - turn;
            var inflow = Vector256.CreateScalar(isFirst ? earnings[state] : 0);
            for (int k = starts[state], end = starts[state + 1]; k < end; k++)
            {
                inflow += values[columns[k]] * rates[k];
            }

            values[state] = (values[state] * Damping) + (inflow * ((1 - Damping) / exits[state]));
        }
    }

    /// <summary>Adds u to m, and gives the least and the greatest ratio of u to v.</summary>
    private (double Low, double High) AddIncrements()
    {
        var (low, high) = (double.PositiveInfinity, 0.0);
        for (int state = 1; state < sums.Length; state++)
        {
            var (u, v) = (iterates[state][0], iterates[state][1]);
            sums[state] += u;
            if (u > 0 || v > 0)
            {
                (low, high) = (Math.Min(low, u / v), Math.Max(high, u / v));
            }
        }

        return (Math.Min(low, high), high);
    }

    /// <summary>The largest relative error of the middle between the bounds.</summary>
    private double Spread(double low, double high)
    {
        if (!double.IsFinite(high))
        {
            return double.PositiveInfinity;
        }

        double spread = 0;
        for (int state = 1; state < sums.Length; state++)
        {
            double y = iterates[state][2];
            spread = Math.Max(spread, y * (high - low) / 2 / Math.Max(sums[state] + (y * low), Rounding.Negligible));
        }

        return spread;
    }
}
