using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Core;

/// <summary>A matrix whose entries each know which named transition they are.</summary>
/// <param name="Matrix">The entries.</param>
/// <param name="Flows">For each entry, the index of its name, or <see cref="Unnamed"/>.</param>
internal readonly record struct NamedMatrix(RateMatrix Matrix, PaletteVector<int> Flows)
{
    public const int Unnamed = -1;

    /// <summary>Rows summed plainly between two compensated additions.</summary>
    private const int RowsPerBatch = 64;

    /// <summary>For each reward, what one firing of each entry earns, or null for nothing. Empty if no move earns.</summary>
    public PaletteVector<double>?[] Rewards { get; init; } = [];

    public NamedMatrix Where(Func<int, int, bool> keep) =>
        new(Matrix.Where(keep, out int[] kept), Flows.Pick(kept))
        {
            Rewards = Array.ConvertAll(Rewards, earned => earned?.Pick(kept)),
        };

    /// <summary>What one firing of each entry earns of a reward, or null if none does.</summary>
    public PaletteVector<double>? Reward(int index) => index < Rewards.Length ? Rewards[index] : null;

    /// <summary>The matrix with the marked rows emptied. Runs of rows are copied whole, since chains can be large.</summary>
    public NamedMatrix WithoutRows(bool[] emptied)
    {
        var (old, starts) = (Matrix.RowStart, new int[emptied.Length + 1]);
        List<Range> runs = [];
        for (int row = 0, first = 0; row < emptied.Length; row++)
        {
            starts[row + 1] = starts[row] + (emptied[row] ? 0 : old[row + 1] - old[row]);
            first = emptied[row] ? row + 1 : first;
            if (!emptied[row] && (row + 1 == emptied.Length || emptied[row + 1]))
            {
                runs.Add(old[first]..old[row + 1]);
            }
        }

        return new(
            new(starts, new PaletteVector<int>(Matrix.Columns).Join(runs).Values, Matrix.Rates.Join(runs)),
            Flows.Join(runs)
        )
        {
            Rewards = Array.ConvertAll(Rewards, earned => earned?.Join(runs)),
        };
    }

    /// <summary>Adds, for each state, its rates times what each firing earns of a reward, or times the size of that.</summary>
    public void AddRewardRates(int index, bool absolute, double[] rates)
    {
        if (Reward(index) is not { } earned)
        {
            return;
        }

        for (int state = 0; state < rates.Length; state++)
        {
            for (int k = Matrix.RowStart[state]; k < Matrix.RowStart[state + 1]; k++)
            {
                rates[state] += Matrix.Rates[k] * (absolute ? Math.Abs(earned[k]) : earned[k]);
            }
        }
    }

    /// <summary>Adds, for each name, its rates weighted by the value of their source state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFirings(double[] values, Sum[] firings)
    {
        var (starts, rates, flows) = (Matrix.RowStart, Matrix.Rates, Flows);
        var batch = new double[firings.Length + 1];
        for (int state = 0; state < values.Length; state++)
        {
            double value = values[state];
            for (int k = starts[state], end = starts[state + 1]; k < end; k++)
            {
                batch[flows[k] + 1] += value * rates[k];
            }

            if (state % RowsPerBatch == 0 || state == values.Length - 1)
            {
                for (int flow = 0; flow < firings.Length; flow++)
                {
                    firings[flow].Add(batch[flow + 1]);
                }

                Array.Clear(batch);
            }
        }
    }
}
