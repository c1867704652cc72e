using System.Numerics;

namespace MarkovDsl.Tests;

/// <summary>The matrix exponential by the plain Taylor series in 1,400-bit fixed point: slow, and independent of the solvers.</summary>
internal static class Precise
{
    private const int Bits = 1400;

    /// <summary>The first row of P(t), and of its integral.</summary>
    public static (double[] At, double[] Total) FromFirstState(double[,] rates, double t)
    {
        int size = rates.GetLength(0),
            halvings = Math.Max(0, Math.ILogB(t * (1 + (size * rates.Cast<double>().Max()))) + 40);
        var step = new BigInteger[2 * size, 2 * size];
        for (int i = 0; i < size; i++)
        {
            step[i, size + i] = Fixed(t) >> halvings;
            for (int j = 0; j < size; j++)
            {
                var entry = i == j ? 0 : Fixed(rates[i, j]) * Fixed(t) >> (Bits + halvings);
                (step[i, j], step[i, i]) = (step[i, j] + entry, step[i, i] - entry);
            }
        }

        var sum = new BigInteger[2 * size, 2 * size];
        for (int term = 30; term >= 0; term--)
        {
            sum = Product(step, sum, term + 1);
            for (int i = 0; i < 2 * size; i++)
            {
                sum[i, i] += BigInteger.One << Bits;
            }
        }

        for (; halvings > 0; halvings--)
        {
            sum = Product(sum, sum, 1);
        }

        double[] row = [.. Enumerable.Range(0, 2 * size).Select(j => Double(sum[0, j]))];
        return (row[..size], row[size..]);
    }

    private static BigInteger Fixed(double value) =>
        value == 0 ? 0 : new BigInteger(Math.ScaleB(value, 60 - Math.ILogB(value))) << (Bits - 60 + Math.ILogB(value));

    private static double Double(BigInteger value) =>
        (int)Math.Max(0, value.GetBitLength() - 62) is var drop && value > 0
            ? Math.ScaleB((long)(value >> drop), drop - Bits)
            : 0;

    private static BigInteger[,] Product(BigInteger[,] a, BigInteger[,] b, int divisor)
    {
        int size = a.GetLength(0);
        var product = new BigInteger[size, size];
        for (int cell = 0; cell < size * size; cell++)
        {
            var (i, j) = Math.DivRem(cell, size);
            product[i, j] =
                (Enumerable.Range(0, size).Aggregate(BigInteger.Zero, (sum, k) => sum + (a[i, k] * b[k, j])) >> Bits)
                / divisor;
        }

        return product;
    }
}
