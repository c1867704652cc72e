using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Fits a polynomial to one function on an interval, through its values at Gauss's points, and judges the fit by two
/// more values just inside the ends, where an interpolant errs most. The ends themselves are never read: a rate may
/// jump there, or be infinite or undefined.
/// </summary>
/// <param name="tolerance">The relative error allowed in a value.</param>
/// <param name="imperceptible">An error in a rate's integral that no answer would show.</param>
internal sealed class CurveFit(double tolerance, double imperceptible)
{
    public const int Samples = Legendre.Count + 2;

    /// <summary>The rounding of values, as interpolation magnifies it.</summary>
    private const double ValueRounding = 256 * Rounding.Unit;

    private readonly double[] residuals = new double[Legendre.Count];
    private readonly double[] positions = new double[Samples];
    private double timeRounding;

    public double Tolerance => tolerance;

    public double Start { get; private set; }

    public double End { get; private set; }

    public double Length => End - Start;

    /// <summary>Where the function must be read, ascending.</summary>
    public double[] Times { get; } = new double[Samples];

    public double[] Series { get; } = new double[Legendre.Count];

    /// <summary>The largest magnitude among the values.</summary>
    public double Largest { get; private set; }

    /// <summary>How far the polynomial is from the function.</summary>
    public double Misfit { get; private set; }

    public double Allowed { get; private set; }

    /// <summary>The part of the misfit that rounding does not explain.</summary>
    public double Unexplained { get; private set; }

    /// <summary>The gap from a time to the next double.</summary>
    public static double Grain(double time) => Math.BitIncrement(time) - time;

    public static bool IsConstant(ReadOnlySpan<double> values) => !values.ContainsAnyExcept(values[0]);

    public void Place(double start, double end)
    {
        (Start, End) = (start, end);
        double inset = Length > 4096 * Grain(end) ? 16 : 1;
        double first = start + Math.Max(inset * Grain(start), 1e-30 * Length);
        double last = end - (inset * (end - Math.BitDecrement(end)));
        if (first > last)
        {
            (first, last) = (start, start);
        }

        (Times[0], Times[^1]) = (first, last);
        for (int point = 0; point < Legendre.Count; point++)
        {
            Times[point + 1] = Math.Clamp(start + (Length * ((1 + Legendre.Points[point]) / 2)), first, last);
        }

        for (int sample = 0; sample < Samples; sample++)
        {
            positions[sample] = (2 * ((Times[sample] - start) / Length)) - 1;
        }

        timeRounding = Grain(end) / Length;
    }

    /// <summary>Where eight times lie, on the scale from -1 to 1.</summary>
    public Vector512<double> PositionsOf(Vector512<double> times) =>
        ((times - Vector512.Create(Start)) / Length * 2) - Vector512<double>.One;

    /// <summary>Fits the values read at <see cref="Times"/>, and says whether the polynomial can stand for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Fit(ReadOnlySpan<double> values)
    {
        var (lowest, highest) = (values[0], values[0]);
        foreach (double value in values)
        {
            (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
        }

        Largest = Math.Max(highest, -lowest);
        Array.Clear(Series);
        Legendre.AddInterpolant(values[1..^1], Series);
        if (timeRounding is > 1e-14 and < 1e-5)
        {
            AllowForRoundedTimes(values[1..^1]);
        }

        var ends = Legendre.Evaluate(Series, Vector512.Create(positions[0]).WithElement(1, positions[^1]));
        Misfit = Math.Max(Math.Abs(ends[0] - values[0]), Math.Abs(ends[1] - values[^1]));

        // A function rounds its own argument, which its slope turns into noise.
        double slopeRounding = 64 * (highest - lowest) * timeRounding;
        double least = lowest > 0 ? lowest : Math.Max(0, -highest);
        double rounding = ValueRounding * Largest;
        Allowed = (tolerance * (least + (Largest / 16))) + rounding + slopeRounding + (imperceptible / Length);
        Unexplained = Math.Max(0, Misfit - rounding - Math.Min(slopeRounding, 1e-9 * Largest));
        double tail = Math.Abs(Series[^1]) + Math.Abs(Series[^2]);
        Misfit = Math.Max(Misfit, tail / 1000);
        return Misfit <= Allowed;
    }

    /// <summary>The values belong to the doubles nearest to Gauss's points. This makes the polynomial meet them there.</summary>
    private void AllowForRoundedTimes(ReadOnlySpan<double> values)
    {
        for (int first = 0; first < Legendre.Count; first += 8)
        {
            var fitted = Legendre.Evaluate(Series, Vector512.Create(positions, first + 1));
            (Vector512.Create(values[first..]) - fitted).CopyTo(residuals, first);
        }

        Legendre.AddInterpolant(residuals, Series);
    }
}
