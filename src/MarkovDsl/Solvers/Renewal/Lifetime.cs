using MarkovDsl.Kernels;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Solvers.Renewal;

/// <summary>
/// A continuous distribution of times with what MathNet does not offer: a survival function that keeps its digits in
/// the tail, quantiles for every family, and draws from a given source.
/// </summary>
internal sealed class Lifetime
{
    /// <summary>The survival probabilities at which integrals are split, so that each piece is tame.</summary>
    private static readonly double[] Levels =
    [
        1 - 1e-14,
        1 - 1e-9,
        1 - 1e-5,
        0.998,
        0.95,
        0.75,
        0.5,
        0.25,
        0.05,
        2e-3,
        1e-5,
        1e-9,
        1e-14,
        1e-25,
        1e-50,
        1e-100,
        1e-200,
        1e-300,
    ];

    private readonly IContinuousDistribution distribution;

    public Lifetime(IContinuousDistribution distribution)
    {
        this.distribution = distribution switch
        {
            Erlang erlang => new Gamma(erlang.Shape, erlang.Rate),
            Beta beta => new BetaScaled(beta.A, beta.B, 0, 1),
            Rayleigh rayleigh => new Weibull(2, Constants.Sqrt2 * rayleigh.Scale),
            ChiSquared chi => new Gamma(chi.DegreesOfFreedom / 2, 0.5),
            _ => distribution,
        };
        (Minimum, Maximum) = (Math.Max(0, distribution.Minimum), distribution.Maximum);
    }

    public double Minimum { get; }

    public double Maximum { get; }

    /// <summary>True if the density is infinite at an end that doubles cannot come close enough to.</summary>
    public bool HasPole => distribution is BetaScaled { B: < 1 } or BetaScaled { A: < 1, Location: > 0 };

    /// <summary>The ends of the support, and quantiles from one tail to the other.</summary>
    public double[] Marks =>
        field ??= [Minimum, Maximum, .. Levels.Select(level => TimeAt(level, Survival)), .. Corners];

    /// <summary>The a in a tail like t^-a: moments from a on are infinite. Infinite for a lighter tail.</summary>
    public double TailIndex
    {
        get
        {
            if (distribution is Pareto or LogNormal or Weibull or Gamma or Exponential || double.IsFinite(Maximum))
            {
                return distribution is Pareto pareto ? pareto.Shape : double.PositiveInfinity;
            }

            double far = 1e20 * TimeAt(0.5, Survival);
            double slope = (distribution.DensityLn(far) - distribution.DensityLn(1e10 * far)) / Math.Log(1e10);
            return slope is > 1 and < 50 ? Math.Round(slope - 1, 9) : double.PositiveInfinity;
        }
    }

    private IEnumerable<double> Corners
    {
        get
        {
            if (distribution is Triangular triangle)
            {
                return [triangle.Mode];
            }

            return Enumerable
                .Range(1, HasPole ? 12 : 0)
                .Select(k => (Maximum - Minimum) * Math.Pow(10, -k))
                .SelectMany(gap => new[] { Minimum + gap, Maximum - gap });
        }
    }

    public double Density(double t) =>
        t <= Minimum || t >= Maximum
            ? 0
            : distribution switch
            {
                Weibull w => WeibullDensity(w, t),
                Pareto p => p.Shape / t * Math.Pow(p.Scale / t, p.Shape),
                Gamma g => GammaDensityOfLog(g.Shape, g.Rate * t) / t,
                InverseGamma g => GammaDensityOfLog(g.Shape, g.Scale / t) / t,
                FisherSnedecor f => BetaDensityOfLogOdds(
                    f.DegreesOfFreedom1 / 2,
                    f.DegreesOfFreedom2 / 2,
                    f.DegreesOfFreedom1 / f.DegreesOfFreedom2 * t
                ) / t,
                _ => FiniteOrZero(distribution.Density(t)),
            };

    public double Survival(double t) =>
        distribution switch
        {
            _ when t <= Minimum => 1,
            _ when t >= Maximum => 0,
            Exponential e => Math.Exp(-e.Rate * t),
            Weibull w => Math.Exp(-Math.Pow(t / w.Scale, w.Shape)),
            Pareto p => Math.Pow(p.Scale / t, p.Shape),
            Gamma g when g.Rate * t < 1e-14 => 1 - (GammaDensityOfLog(g.Shape, g.Rate * t) / g.Shape),
            Gamma g => g.Rate * t > 1e4 + (2 * g.Shape)
                ? 0
                : SpecialFunctions.GammaUpperRegularized(g.Shape, g.Rate * t),
            LogNormal l => SpecialFunctions.Erfc((Math.Log(t) - l.Mu) / (l.Sigma * Constants.Sqrt2)) / 2,
            Normal n => SpecialFunctions.Erfc((t - n.Mean) / (n.StdDev * Constants.Sqrt2)) / 2,
            BetaScaled b => 2 * t < Minimum + Maximum
                ? 1 - BetaBelow(b.A, b.B, (t - Minimum) / b.Scale)
                : BetaBelow(b.B, b.A, (Maximum - t) / b.Scale),
            ContinuousUniform => (Maximum - t) / (Maximum - Minimum),
            Triangular a => t < a.Mode
                ? 1 - a.CumulativeDistribution(t)
                : (Maximum - t) / (Maximum - a.Mode) * (Maximum - t) / (Maximum - a.LowerBound),
            TruncatedPareto p => NearZero.Expm1(p.Shape * NearZero.Log1p((Maximum - t) / t))
                / NearZero.Expm1(p.Shape * Math.Log(Maximum / p.Scale)),
            _ => OtherSurvival(t),
        };

    public double Sample(Random random) =>
        distribution switch
        {
            Exponential e => -Math.Log(1 - random.NextDouble()) / e.Rate,
            Weibull w => w.Scale * Math.Pow(-Math.Log(1 - random.NextDouble()), 1 / w.Shape),
            Pareto p => p.Scale * Math.Pow(1 - random.NextDouble(), -1 / p.Shape),
            Gamma g => Gamma.Sample(random, g.Shape, g.Rate),
            LogNormal l => LogNormal.Sample(random, l.Mu, l.Sigma),
            Normal n => Math.Max(0, Normal.Sample(random, n.Mean, n.StdDev)),
            ContinuousUniform => Minimum + ((Maximum - Minimum) * random.NextDouble()),
            _ => TimeAt(1 - random.NextDouble(), RoughSurvival),
        };

    private static double FiniteOrZero(double density) => double.IsFinite(density) ? density : 0;

    private static double WeibullDensity(Weibull weibull, double t)
    {
        double hazard = Math.Pow(t / weibull.Scale, weibull.Shape);
        return hazard < 1e4 ? weibull.Shape / t * hazard * Math.Exp(-hazard) : 0;
    }

    /// <summary>t f(t) for a gamma of rate 1, in logarithms, since its factors overflow at large shapes.</summary>
    private static double GammaDensityOfLog(double shape, double x) =>
        double.IsFinite(x) ? Math.Exp((shape * Math.Log(x)) - x - SpecialFunctions.GammaLn(shape)) : 0;

    private static double BetaDensityOfLogOdds(double a, double b, double odds) =>
        Math.Exp(-(a * NearZero.Log1p(1 / odds)) - (b * NearZero.Log1p(odds)) - SpecialFunctions.BetaLn(a, b));

    /// <summary>MathNet takes an x below 1e-15 for 0, where a pole still holds mass.</summary>
    private static double BetaBelow(double a, double b, double x) =>
        x < 1e-14 ? BetaDensityOfLogOdds(a, b, x) / a : SpecialFunctions.BetaRegularized(a, b, x);

    /// <summary>One less the distribution function or, where that overflows, the density's integral.</summary>
    private double RoughSurvival(double t)
    {
        if (t <= Minimum || t >= Maximum)
        {
            return t <= Minimum ? 1 : 0;
        }

        double below = distribution.CumulativeDistribution(t);
        return distribution switch
        {
            _ when double.IsFinite(below) => Math.Clamp(1 - below, 0, 1),
            InverseGaussian gaussian => t < gaussian.Mu ? 1 - Race.Integrate(Density, 1e-2 * t, t) : Tail(t),
            _ => 0,
        };
    }

    /// <summary>For a family with no formula here: in the tail, one less the distribution function has no digits.</summary>
    private double OtherSurvival(double t)
    {
        double rough = RoughSurvival(t);
        return rough > 1e-3 ? rough : Tail(t);
    }

    /// <summary>
    /// The density's integral from a time on, in pieces that double in their logarithmic length. It runs inside other
    /// integrals, so it does not refine them.
    /// </summary>
    private double Tail(double t)
    {
        double sum = 0;
        for (double growth = 1.0 / 64, last = Math.Min(Maximum, 1e300); t < last; growth *= 2)
        {
            double next = Math.Min(t * Math.Exp(growth), last),
                piece = Race.Integrate(Density, t, next, depth: 1);
            (sum, t) = (sum + piece, piece <= 1e-17 * sum ? last : next);
        }

        return sum;
    }

    /// <summary>Bisects on the bits of a double, which orders times as their logarithms do.</summary>
    private double TimeAt(double level, Func<double, double> survival)
    {
        long low = BitConverter.DoubleToInt64Bits(Math.Max(Minimum, 1e-300)),
            high = BitConverter.DoubleToInt64Bits(Math.Min(Maximum, 1e300));
        while (high - low > 1024)
        {
            long middle = low + ((high - low) / 2);
            (low, high) = survival(BitConverter.Int64BitsToDouble(middle)) > level ? (middle, high) : (low, middle);
        }

        return BitConverter.Int64BitsToDouble(high);
    }
}
