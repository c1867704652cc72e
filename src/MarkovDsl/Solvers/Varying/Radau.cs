using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// The Radau IIA method with eight stages, which has order 15 and is L-stable (Hairer and Wanner, "Solving Ordinary
/// Differential Equations II", IV.5). Over a step of length h, each state's probability is the polynomial of degree 8
/// that starts at its present value y and meets the differential equation at the times <see cref="Nodes"/> h. With Y its
/// values there, W (Y - y) = h (inflow - outflow), where W differentiates. The eight values are one vector.
/// </summary>
internal static class Radau
{
    public const int Stages = 8;

    /// <summary>0 and then the nodes.</summary>
    private static readonly double[] Points =
    [
        0,
        .. Legendre
            .Roots(x => Legendre.Polynomial(Stages, x) - Legendre.Polynomial(Stages - 1, x))
            .Select(x => (1 + x) / 2),
        1,
    ];

    /// <summary>The leading coefficient of each point's Lagrange polynomial.</summary>
    private static readonly double[] Leading =
    [
        .. Points.Select(point => 1 / Points.Where(other => other != point).Aggregate(1.0, (p, c) => p * (point - c))),
    ];

    public static readonly Vector512<double> Nodes = Vector512.Create(Points, 1);

    /// <summary>The weights of the quadrature on the nodes, over a step of length 1.</summary>
    public static readonly Vector512<double> Weights = Each(i =>
        Points[i + 1] / Math.Pow(Stages * Legendre.Polynomial(Stages - 1, (2 * Points[i + 1]) - 1), 2)
    );

    /// <summary>W.</summary>
    public static readonly StageMatrix Derivative = StageMatrix.Of((i, j) => Slope(i + 1, j + 1));

    /// <summary>W times a vector of ones.</summary>
    public static readonly Vector512<double> Source = Each(i => -Slope(i + 1, 0));

    /// <summary>Turns Y - y into the polynomial's last Legendre coefficient, of which the first is 12,870 t^8.</summary>
    public static readonly Vector512<double> LastCoefficient = Each(i => Leading[i + 1] / 12_870);

    /// <summary>Turns a step's stages into a guess at those of its first half.</summary>
    public static readonly StageMatrix FirstHalf = StageMatrix.Of((i, j) => Lagrange(j + 1, Points[i + 1] / 2));

    public static readonly StageMatrix SecondHalf = StageMatrix.Of((i, j) => Lagrange(j + 1, (1 + Points[i + 1]) / 2));

    /// <summary>A shift keeps its exponent and four more bits.</summary>
    private const int DroppedBits = 48;

    private const double LeastShift = 1.0 / 256;

    private static readonly Shifted?[] Table = new Shifted?[1 << (63 - DroppedBits)];

    /// <summary>The inverse of W + s, for an s within 3 % of an exit rate. It is worked out once for each s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shifted Near(double exit)
    {
        long bits = exit > LeastShift ? BitConverter.DoubleToInt64Bits(exit) + (1L << (DroppedBits - 1)) : 0;
        long index = bits >> DroppedBits;
        return Table[index] ??= new(BitConverter.Int64BitsToDouble(index << DroppedBits));
    }

    /// <summary>The mean absolute value at the stages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Magnitude(Vector512<double> values) =>
        Vector256.Sum(Vector256.Abs(values.GetLower()) + Vector256.Abs(values.GetUpper())) / Stages;

    /// <summary>The sum over the stages of the products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(Vector512<double> left, Vector512<double> right) =>
        Vector256.Sum((left.GetLower() * right.GetLower()) + (left.GetUpper() * right.GetUpper()));

    private static Vector512<double> Each(Func<int, double> entry) =>
        Vector512.Create([.. Enumerable.Range(0, Stages).Select(entry)]);

    /// <summary>The slope at point i of the Lagrange polynomial of point j.</summary>
    private static double Slope(int i, int j) =>
        i == j
            ? Points.Where(other => other != Points[i]).Sum(other => 1 / (Points[i] - other))
            : Leading[j] / Leading[i] / (Points[i] - Points[j]);

    /// <summary>The Lagrange polynomial of a node among the nodes alone.</summary>
    private static double Lagrange(int j, double time) =>
        Points.Skip(1).Where(c => c != Points[j]).Aggregate(1.0, (p, c) => p * (time - c) / (Points[j] - c));

    /// <summary>The inverse of W + s.</summary>
    internal sealed class Shifted
    {
        public readonly StageMatrix Inverse;

        public Shifted(double shift)
        {
            var matrix = Derivative;
            StageMatrix.AddDiagonal(ref matrix, Vector512.Create(shift));
            (Shift, Inverse) = (shift, StageMatrix.Invert(ref matrix));
        }

        public double Shift { get; }
    }
}
