using MarkovDsl.Foundation;
using MarkovDsl.Solvers.Renewal;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Modelling;

/// <summary>
/// The hazard f(t) / S(t). In a far tail both underflow, so the common families have forms in which their exponentials
/// cancel, and for any other the hazard is 1 over the integral of f(t + u) / f(t), taken in logarithms.
/// </summary>
internal static class Hazards
{
    /// <summary>Below this survival, the quotient may have lost digits to underflow.</summary>
    private const double LeastSurvival = 1e-250;

    public static double At(IContinuousDistribution distribution, double t)
    {
        if (t < distribution.Minimum)
        {
            return 0;
        }

        if (t >= distribution.Maximum)
        {
            return double.PositiveInfinity;
        }

        return distribution switch
        {
            Exponential e => e.Rate,
            Weibull w => w.Shape / w.Scale * Math.Pow(t / w.Scale, w.Shape - 1),
            Rayleigh r => t / r.Scale / r.Scale,
            Pareto p => p.Shape / t,
            Erlang e => At(new Gamma(e.Shape, e.Rate), t),
            ChiSquared c => At(new Gamma(c.DegreesOfFreedom / 2, 0.5), t),
            Gamma { Rate: double.PositiveInfinity } g => At(new FixedTime(g.Shape), t),
            Normal { StdDev: 0 } n => At(new FixedTime(n.Mean), t),
            LogNormal { Sigma: 0 } l => At(new FixedTime(Math.Exp(l.Mu)), t),
            Gamma g when g.Rate * t > g.Shape + 1 => g.Rate * OfGammaTail(g.Shape, g.Rate * t),
            Normal n => OfStandardNormal((t - n.Mean) / n.StdDev) / n.StdDev,
            LogNormal l => t == 0 ? 0 : OfStandardNormal((Math.Log(t) - l.Mu) / l.Sigma) / l.Sigma / t,
            _ => OfAny(distribution, t),
        };
    }

    /// <summary>
    /// The hazard at x of the gamma distribution of rate 1: D / x, where Legendre's continued fraction for the upper
    /// incomplete gamma function gives D = x + 1 - a - 1 (1 - a) / (x + 3 - a - 2 (2 - a) / (x + 5 - a - ...)).
    /// </summary>
    private static double OfGammaTail(double a, double x)
    {
        if (double.IsInfinity(x))
        {
            return 1;
        }

        // From x = a + 1 on, it needs terms in proportion to the square root of a.
        double rest = 0;
        for (int k = 120 + (int)Math.Min(10 * Math.Sqrt(a), 1e6); k > 0; k--)
        {
            rest = k * (k - a) / (x - a + (2 * k) + 1 - rest);
        }

        return (x - a + 1 - rest) / x;
    }

    /// <summary>Half the square of a standard normal is a gamma of shape one half.</summary>
    private static double OfStandardNormal(double z) =>
        z > 3 ? z * OfGammaTail(0.5, z * z / 2) : 2 * Normal.PDF(0, 1, z) / SpecialFunctions.Erfc(z / Constants.Sqrt2);

    private static double OfAny(IContinuousDistribution distribution, double t)
    {
        if (t == distribution.Minimum || t == 0)
        {
            double density = distribution.Density(t);
            return density > 0 ? density / (1 - distribution.CumulativeDistribution(t)) : 0;
        }

        var lifetime = new Lifetime(distribution);
        double survival = lifetime.Survival(t);
        double hazard = survival >= LeastSurvival ? lifetime.Density(t) / survival : 1 / MeanOfTail(distribution, t);
        return hazard >= 0
            ? hazard
            : throw new SolverException(
                $"The hazard of {distribution} at {TextTable.Number(t)} is not known: the distribution gives no density so far out."
            );
    }

    /// <summary>The integral of f(t + u) / f(t) over u, in pieces that double in length.</summary>
    private static double MeanOfTail(IContinuousDistribution distribution, double t)
    {
        double here = distribution.DensityLn(t);
        double sum = 0;
        double from = t;
        for (double length = 1e-12 * t; from < Math.Min(distribution.Maximum, 1e300); length *= 2)
        {
            double to = Math.Min(from + length, distribution.Maximum);
            double piece = Integrate.GaussLegendre(x => Math.Exp(distribution.DensityLn(x) - here), from, to, 32);
            sum += piece;
            from = piece > 1e-17 * sum ? to : double.PositiveInfinity;
        }

        return sum;
    }
}
