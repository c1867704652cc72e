using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MathNet.Numerics.RootFinding;

namespace MarkovDsl;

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
    private readonly double[] watched;

    private PassageQuantile(PassageCore passage, double p)
    {
        this.passage = passage;
        fromAbove = p > UpperTail;
        level = fromAbove ? 1 - p : p;
        watched = fromAbove ? Array.ConvertAll(passage.Target, weight => 1 - weight) : passage.Target;
    }

    public static double Of(PassageCore passage, double p)
    {
        if (!(p is >= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(p), p, "A probability lies between 0 and 1.");
        }

        if (p <= Sum.OfProducts(passage.Stopped.Start, passage.Target))
        {
            return 0;
        }

        double limit = passage.Probability;
        if (p >= limit)
        {
            return p == limit && (p < 1 || !passage.CanMiss) ? LatestArrival(passage) : double.PositiveInfinity;
        }

        var search = new PassageQuantile(passage, p);
        return passage.Stopped.IsDiscrete ? search.InSteps() : search.InTime();
    }

    /// <summary>The longest way to the target, which is finite only in steps and with no cycle on the way.</summary>
    private static double LatestArrival(PassageCore passage)
    {
        var (chain, components) = (passage.Stopped, passage.Stopped.Moves.Components);
        var latest = new double[components.Count];
        double longest = 0;
        for (int component = 0; component < components.Count; component++)
        {
            var members = components.Members(component);
            latest[component] = double.NegativeInfinity;
            foreach (int state in members)
            {
                foreach (int target in chain.Moves.Targets(state))
                {
                    latest[component] = Math.Max(latest[component], latest[components.Of(target)] + 1);
                }
            }

            bool lingers = members.Length > 1 || chain.Stay is null || chain.Stay[members[0]] > 0;
            latest[component] = passage.Target[members[0]] > 0 ? 0
                : lingers && latest[component] > 0 ? double.PositiveInfinity : latest[component];
            foreach (int state in members)
            {
                longest = chain.Start[state] > 0 ? Math.Max(longest, latest[component]) : longest;
            }
        }

        return longest;
    }

    private static SolverException TooLate() => new(
        "The quantile is finite, but too late to be found: the probability asked for is within rounding of the chance "
        + "of ever arriving, or the time is beyond what can be held. Ask for a lower probability.");

    /// <summary>For each horizon, a number that rises with time and passes 0 at the quantile.</summary>
    private double[] Excess(params Horizon[] horizons) => Array.ConvertAll(
        passage.Chances(watched, horizons), chance => (fromAbove ? level - chance : chance - level) / (chance + level));

    private double InTime()
    {
        double Gap(double t) => Excess(Horizon.OfTime(t))[0];

        double guess = Math.Max(passage.MeanIfReached, double.Epsilon);
        bool isEarly = Gap(guess) < 0;
        double other = guess;
        for (double factor = 2; (Gap(other = isEarly ? guess * factor : guess / factor) < 0) == isEarly; factor *= 2)
        {
            guess = other;
            if (guess > double.MaxValue / (4 * factor))
            {
                throw TooLate();
            }
        }

        // The root finder's accuracy is absolute, so it works on a multiple of the bracket's lower end.
        var (low, high) = isEarly ? (guess, other) : (other, guess);
        double accuracy = passage.Stopped.Size <= SolveContext.SmallChain ? 1e-15 : passage.Context.Tolerance / 10;
        return low == 0 ? high
            : Brent.TryFindRoot(x => Gap(x * low) * accuracy / 2, 1, high / low, accuracy, 500, out double root) ? root * low
            : throw TooLate();
    }

    private double InSteps()
    {
        long early = 0;
        long late = (long)Math.Clamp(Math.Ceiling(passage.MeanIfReached), 1, 1L << 62);
        while (Excess(Horizon.OfSteps(late))[0] < 0)
        {
            (early, late) = (late, late <= long.MaxValue / 2 ? 2 * late : throw TooLate());
        }

        while (late - early > 1)
        {
            long stride = Math.Max((late - early) / (Probes + 1), 1);
            long[] steps = [.. Enumerable.Range(1, Probes).Select(i => early + (i * stride)).Where(step => step < late)];
            int first = Array.FindIndex(Excess([.. steps.Select(Horizon.OfSteps)]), excess => excess >= 0);
            (early, late) = first < 0 ? (steps[^1], late) : (first == 0 ? early : steps[first - 1], steps[first]);
        }

        return late;
    }
}
