using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Solvers.Varying;

/// <summary>Series in Legendre's polynomials on [-1, 1], and their interpolation at Gauss's points.</summary>
internal static class Legendre
{
    /// <summary>The number of points, and of coefficients.</summary>
    public const int Count = 16;

    /// <summary>P(k + 1) = Rising(k) x P(k) - Falling(k) P(k - 1).</summary>
    private static readonly double[] Rising =
    [
        .. Enumerable.Range(0, Count + 1).Select(k => ((2.0 * k) + 1) / (k + 1)),
    ];
    private static readonly double[] Falling = [.. Enumerable.Range(0, Count + 1).Select(k => k / (k + 1.0))];

    /// <summary>The roots of the polynomial of degree <see cref="Count"/>, ascending.</summary>
    public static readonly double[] Points = Roots(x => Polynomial(Count, x));

    /// <summary>For each point, what a value of 1 there adds to each coefficient.</summary>
    private static readonly double[] Transform =
    [
        .. from x in Points
        let weight = 2 * (1 - x) * (1 + x) / Math.Pow(Count * Polynomial(Count - 1, x), 2)
        from k in Enumerable.Range(0, Count)
        select (k + 0.5) * weight * Polynomial(k, x),
    ];

    public static double Polynomial(int degree, double x)
    {
        var (before, present) = (0.0, 1.0);
        for (int k = 0; k < degree; k++)
        {
            (before, present) = (present, (Rising[k] * x * present) - (Falling[k] * before));
        }

        return present;
    }

    /// <summary>The roots inside (-1, 1), ascending, of a polynomial of low degree.</summary>
    public static double[] Roots(Func<double, double> polynomial)
    {
        const int Cells = 255;
        List<double> roots = [];
        for (int cell = 0; cell < Cells - 1; cell++)
        {
            var (low, high) = (-1 + (2.0 * cell / Cells), -1 + (2.0 * (cell + 1) / Cells));
            bool startsBelow = polynomial(low) < 0;
            if (startsBelow == polynomial(high) < 0)
            {
                continue;
            }

            for (int halving = 0; halving < 60; halving++)
            {
                double middle = (low + high) / 2;
                (low, high) = polynomial(middle) < 0 == startsBelow ? (middle, high) : (low, middle);
            }

            roots.Add(Math.Abs(polynomial(low)) < Math.Abs(polynomial(high)) ? low : high);
        }

        return [.. roots];
    }

    /// <summary>Adds to a series the one that takes the given values at the <see cref="Points"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddInterpolant(ReadOnlySpan<double> values, Span<double> series)
    {
        // Only the differences from one value go through the sums, so only they are rounded.
        double centre = values[Count / 2];
        var (low, high) = (Vector512.Create<double>(series), Vector512.Create<double>(series[8..]));
        for (int point = 0; point < Count; point++)
        {
            double difference = values[point] - centre;
            low += Vector512.Create(Transform, point * Count) * difference;
            high += Vector512.Create(Transform, (point * Count) + 8) * difference;
        }

        low.CopyTo(series);
        high.CopyTo(series[8..]);
        series[0] += centre;
    }

    /// <summary>A series' values at eight places, by Clenshaw's recurrence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector512<double> Evaluate(ReadOnlySpan<double> series, Vector512<double> x)
    {
        Vector512<double> next = default;
        Vector512<double> afterNext = default;
        for (int k = series.Length - 1; k >= 0; k--)
        {
            var present = Vector512.Create(series[k]) - (afterNext * Falling[k + 1]) + (x * Rising[k] * next);
            afterNext = next;
            next = present;
        }

        return next;
    }

    /// <summary>The integral of a series from -1 to x. That of P(k) is (P(k + 1) - P(k - 1)) / (2 k + 1).</summary>
    public static double Integral(ReadOnlySpan<double> series, double x, out double value)
    {
        var (before, present) = (-1.0, 1.0);
        double integral = 0;
        value = 0;
        for (int k = 0; k < series.Length; k++)
        {
            double after = (Rising[k] * x * present) - (Falling[k] * before);
            value += series[k] * present;
            integral += series[k] * (after - before) / ((2 * k) + 1);
            (before, present) = (present, after);
        }

        return integral;
    }

    /// <summary>Adds, for each degree k, the sum over eight places of a value times P(k).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMoments(Vector512<double> values, Vector512<double> x, Span<Vector512<double>> moments)
    {
        Vector512<double> before = default;
        var present = values;
        for (int k = 0; k < Count; k++)
        {
            moments[k] += present;
            var after = (x * Rising[k] * present) - (before * Falling[k]);
            before = present;
            present = after;
        }
    }
}
