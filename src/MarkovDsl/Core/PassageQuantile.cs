using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Transient;
using MathNet.Numerics.RootFinding;

namespace MarkovDsl.Core;

/// <summary>The least time by which a passage has happened with a given probability.</summary>
internal sealed class PassageQuantile
{
    /// <summary>Nearer to 1 than this, the chance of not having arrived has more digits than the chance of having.</summary>
    private const double UpperTail = 0.99;

    /// <summary>Steps tried in each pass of the search, since one pass answers for all of them.</summary>
    private const int Probes = 7;

    private readonly PassageCore passage;
    private readonly double level;
    private readonly bool fromAbove;

    private PassageQuantile(PassageCore passage, double p)
    {
        this.passage = passage;
        fromAbove = p > UpperTail;

        // In steps, a chance that misses p only by rounding, as 0.1 + 0.7 misses 0.8, has reached it.
        double slack = passage.Stopped.IsDiscrete ? 16 * Rounding.Unit : 0;
        level = fromAbove ? 1 - p + Math.Min(slack, 1e4 * slack * (1 - p)) : p * (1 - slack);
    }

    public static double Of(PassageCore passage, double p)
    {
        if (!(p is >= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(p), p, "A probability lies between 0 and 1.");
        }

        if (p <= Sum.OfProducts(passage.Stopped.Start, passage.Target))
        {
            return passage.Stopped.Origin;
        }

        double? reached = passage.TimeToReach(p);
        if (reached is null && p >= passage.Probability)
        {
            bool isReachedAtLast = p == passage.Probability && (p < 1 || !passage.CanMiss);
            return isReachedAtLast ? passage.LatestArrival : double.PositiveInfinity;
        }

        double guess = reached ?? passage.MeanIfReached;
        guess = double.IsFinite(guess) ? guess : 1;
        var search = new PassageQuantile(passage, p);
        if (passage.IsCostly && search.ByProbes(guess) is { } found)
        {
            return found;
        }

        return passage.Stopped.Origin
            + (passage.Stopped.IsDiscrete ? search.InSteps(guess) : search.InTime(Math.Max(guess, double.Epsilon)));
    }

    private static SolverException TooLate() =>
        new(
            "The quantile is finite, but too late to be found: the probability asked for is within rounding of the chance "
                + "of ever arriving, or the time is beyond what can be held. Ask for a lower probability."
        );

    /// <summary>For each horizon, a number that rises with time and passes 0 at the quantile.</summary>
    private double[] Excess(params Horizon[] horizons) =>
        Array.ConvertAll(fromAbove ? passage.Waiting(horizons) : passage.Arrived(horizons), chance =>
            (fromAbove ? level - chance : chance - level) / Math.Max(chance + level, double.Epsilon)
        );

    /// <summary>For a chain that starts at time 0. The first guess is that of an exponential time with the same mean.</summary>
    private double? ByProbes(double mean)
    {
        bool isDiscrete = passage.Stopped.IsDiscrete;
        var probes = new QuantileProbes(LogHazards, isDiscrete, passage.Resolution);
        return probes.Find(mean * Hazard(level));

        double Hazard(double chance) => fromAbove ? -Math.Log(chance) : -NearZero.Log1p(-chance);

        double[] LogHazards(double[] times)
        {
            var horizons = Array.ConvertAll(times, t => isDiscrete ? Horizon.OfSteps((long)t) : Horizon.OfTime(t));
            double[] chances = fromAbove ? passage.Waiting(horizons) : passage.Arrived(horizons);
            return Array.ConvertAll(chances, chance => Math.Log(Hazard(chance) / Hazard(level)));
        }
    }

    private Horizon After(long steps) => Horizon.OfSteps((long)passage.Stopped.Origin + steps);

    private double InTime(double guess)
    {
        double Gap(double t) => Excess(Horizon.OfTime(passage.Stopped.Origin + t))[0];

        bool isEarly = Gap(guess) < 0;
        double other;
        for (double factor = 2; ; factor *= 2)
        {
            other = isEarly ? guess * factor : guess / factor;
            if ((Gap(other) < 0) != isEarly)
            {
                break;
            }

            guess = other;
            if (guess > double.MaxValue / (4 * factor))
            {
                throw TooLate();
            }
        }

        // The root finder's accuracy is absolute, so it works on a multiple of the bracket's lower end.
        var (low, high) = isEarly ? (guess, other) : (other, guess);
        double accuracy = passage.Resolution;
        if (low == 0)
        {
            return high;
        }

        return Brent.TryFindRoot(x => Gap(x * low), 1, high / low, accuracy, 500, out double root)
            ? root * low
            : throw TooLate();
    }

    private double InSteps(double guess)
    {
        long early = 0;
        long late = (long)Math.Clamp(Math.Ceiling(guess), 1, 1L << 62);
        while (Excess(After(late))[0] < 0)
        {
            (early, late) = (late, late <= long.MaxValue / 2 ? 2 * late : throw TooLate());
        }

        while (late - early > 1)
        {
            long stride = Math.Max((late - early) / (Probes + 1), 1);
            long[] steps =
            [
                .. Enumerable.Range(1, Probes).Select(i => early + (i * stride)).Where(step => step < late),
            ];
            int first = Array.FindIndex(Excess([.. steps.Select(After)]), excess => excess >= 0);
            (early, late) = first < 0 ? (steps[^1], late) : (first == 0 ? early : steps[first - 1], steps[first]);
        }

        return late;
    }
}
