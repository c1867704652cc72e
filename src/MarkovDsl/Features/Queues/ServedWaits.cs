using MarkovDsl.Kernels;
using MathNet.Numerics.Integration;

namespace MarkovDsl.Features.Queues;

/// <summary>
/// The waits of those who wait and are served, where others give up. With arrivals at rate a, all servers together at
/// rate s and giving up at rate g, their density is in proportion to exp(a (1 - e^(-g x)) / g - (s + g) x). It has one
/// peak, so it is integrated outward from there, in pieces over which its logarithm changes by about 1.
/// </summary>
/// <param name="arrivalRate">a.</param>
/// <param name="fullRate">s.</param>
/// <param name="abandonRate">g, which may be 0.</param>
/// <param name="excess">a - s.</param>
internal sealed class ServedWaits(double arrivalRate, double fullRate, double abandonRate, double excess)
{
    private const double LeastLogarithm = -750;
    private const int Nodes = 16;

    /// <summary>How fast the logarithm falls at the peak: 0 unless the peak is at a wait of 0.</summary>
    private readonly double fall = Math.Max(0, abandonRate - excess);

    /// <summary>a e^(-g x) at the peak.</summary>
    private readonly double pressure = Math.Min(arrivalRate, fullRate + abandonRate);

    private readonly double peak =
        excess > abandonRate ? NearZero.Log1p((excess - abandonRate) / (fullRate + abandonRate)) / abandonRate : 0;

    /// <summary>The share of those waits that is no longer than a time.</summary>
    public double ShareWithin(double time)
    {
        Sum within = default,
            all = default;
        foreach (var (from, to) in Pieces(direction: -1).Concat(Pieces(direction: 1)))
        {
            double whole = Integral(from, to);
            all.Add(whole);
            if (time - peak > from)
            {
                within.Add(time - peak >= to ? whole : Integral(from, time - peak));
            }
        }

        return within.Value / all.Value;
    }

    /// <summary>The logarithm of the density at a distance from the peak, less that at the peak.</summary>
    private double Logarithm(double y) =>
        -y * (fall + (pressure * abandonRate * y * ExponentialRemainder.Over(abandonRate * y)));

    private double Integral(double from, double to) =>
        GaussLegendreRule.Integrate(y => Math.Exp(Logarithm(y)), from, to, Nodes);

    private IEnumerable<(double From, double To)> Pieces(int direction)
    {
        double y = 0;
        while (Logarithm(y) > LeastLogarithm && (direction > 0 || y > -peak))
        {
            double slope = Math.Abs(fall - (pressure * NearZero.Expm1(-abandonRate * y)));
            double bend = Math.Sqrt(pressure * Math.Exp(-abandonRate * y)) * Math.Sqrt(abandonRate);
            double next = Math.Max(-peak, y + (direction / (slope + bend + abandonRate)));
            yield return (Math.Min(y, next), Math.Max(y, next));
            y = next;
        }
    }
}
