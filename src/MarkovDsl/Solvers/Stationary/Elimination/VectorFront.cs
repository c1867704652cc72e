using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>
/// The kernel for a <see cref="Front"/> whose rows each fit one vector. Loops over so few entries spend their time on
/// branches, and this has none that depend on the rates.
/// </summary>
internal static class VectorFront
{
    public const int Largest = 8;

    /// <summary>Within this factor of 1, no product of seven ratios of rates can leave the range of a double.</summary>
    private const double Range = 1e18;

    /// <summary>Writes weights in proportion to the stationary distribution; false if the chain does not fit.</summary>
    public static bool TrySolve(RateMatrix matrix, Span<double> weights)
    {
        if (matrix.Size > Largest || !Vector128.IsHardwareAccelerated)
        {
            return false;
        }

        Rows rows = default;
        var cells = MemoryMarshal.Cast<Vector512<double>, double>((Span<Vector512<double>>)rows);
        var (rowStart, columns, rates) = (matrix.RowStart, matrix.Columns, matrix.Rates);
        for (int i = 0, k = 0; i < weights.Length; i++)
        {
            for (int end = rowStart[i + 1]; k < end; k++)
            {
                if ((cells[(i * Largest) + columns[k]] += rates[k]) is < 1 / Range or > Range)
                {
                    return false;
                }
            }
        }

        for (int k = weights.Length - 1; k > 0; k--)
        {
            var row =
                rows[k] & Vector512.LessThan(Vector512.Create(0.0, 1, 2, 3, 4, 5, 6, 7), Vector512.Create((double)k));
            row *= weights[k] = 1 / Vector256.Sum(row.GetLower() + row.GetUpper());
            for (int i = 0; i < k; i++)
            {
                rows[i] = Vector512.MultiplyAddEstimate(Vector512.Create(cells[(i * Largest) + k]), row, rows[i]);
            }
        }

        // The first row gathers the inflows. Each weight so far holds the state's mean stay.
        weights[0] = 1;
        for (int k = 1; k < weights.Length; k++)
        {
            rows[0] = Vector512.MultiplyAddEstimate(Vector512.Create(weights[k] *= cells[k]), rows[k], rows[0]);
        }

        return true;
    }

    [InlineArray(Largest)]
    private struct Rows
    {
        private Vector512<double> first;
    }
}
