using System.Numerics;
using System.Numerics.Tensors;

namespace MarkovDsl.Kernels;

/// <summary>
/// A dense matrix of probabilities, padded for <see cref="DenseProduct"/>. Entries are stored times 2^500, which keeps
/// values down to 1e-421, and their products, clear of the slow and imprecise subnormal range. A precise matrix holds
/// each entry as the sum of two doubles (Dekker, 1971), about 32 digits.
/// </summary>
internal sealed class DenseMatrix
{
    public const int ScaleExponent = 500;
    public const int RowBlock = 4;

    public DenseMatrix(int rows, int columns, bool precise = false)
    {
        Rows = rows;
        Columns = columns;
        Stride = (columns + PanelWidth - 1) / PanelWidth * PanelWidth;
        High = new double[(rows + RowBlock - 1) / RowBlock * RowBlock * Stride];
        Low = precise ? new double[High.Length] : null;
    }

    /// <summary>The stored form of 1.</summary>
    public static double One { get; } = Math.ScaleB(1, ScaleExponent);

    public static int PanelWidth => 3 * Vector<double>.Count;

    /// <summary>A hint that nearly all entries are 0, so that a product does well to look.</summary>
    public bool IsSparse { get; init; }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public double[] High { get; }

    public double[]? Low { get; }

    /// <summary>A row in its stored form, to a double's precision.</summary>
    public Span<double> this[int row] => High.AsSpan(row * Stride, Columns);

    /// <summary>Adds a value, in its stored form, to an entry.</summary>
    public void Add(int row, int column, double value)
    {
        int at = (row * Stride) + column;
        var sum = new Sum(High[at], Low?[at] ?? 0);
        sum.Add(value);
        High[at] = sum.Value;
        Low?[at] = sum.Remainder;
    }

    /// <summary>Divides each row by its sum.</summary>
    public void NormalizeRows()
    {
        for (int row = 0; row < Rows; row++)
        {
            var high = this[row];
            var low = Low is null ? [] : Low.AsSpan(row * Stride, Columns);
            var sum = new Sum(0, TensorPrimitives.Sum<double>(low));
            foreach (double value in high)
            {
                sum.Add(value);
            }

            double total = sum.Value / One;
            double totalLow = sum.Remainder / One;
            for (int column = 0; column < low.Length; column++)
            {
                double quotient = high[column] / total;
                double rest =
                    Math.FusedMultiplyAdd(-quotient, total, high[column]) + low[column] - (quotient * totalLow);
                var entry = new Sum(quotient, rest / total);
                (high[column], low[column]) = (entry.Value, entry.Remainder);
            }

            if (Low is null)
            {
                TensorPrimitives.Divide(high, total, high);
            }
        }
    }
}
