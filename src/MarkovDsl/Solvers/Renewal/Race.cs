namespace MarkovDsl.Solvers.Renewal;

/// <summary>
/// Clocks that start together on entering a state, of which the earliest wins. A branch is a race of one clock that is
/// run only with some probability. Immutable.
/// </summary>
/// <param name="state">The state that it runs in.</param>
/// <param name="chance">The probability that it is the one that runs.</param>
/// <param name="clocks">The random clocks, each with the transition that it fires.</param>
/// <param name="deadline">The earliest fixed time and its transition; infinity if there is none.</param>
internal sealed class Race(
    int state,
    double chance,
    (int Transition, Lifetime Time)[] clocks,
    (int Transition, double Time) deadline
)
{
    private const double Earliest = 1e-300;

    public int State => state;

    public double Chance => chance;

    public (int Transition, Lifetime Time)[] Clocks => clocks;

    public (int Transition, double Time) Deadline => deadline;

    /// <summary>The times, ascending, between which every density is smooth and of one scale.</summary>
    public double[] Marks =>
        field ??= [
            .. clocks.SelectMany(clock => clock.Time.Marks).Where(t => t > Earliest && t < End).Distinct().Order(),
        ];

    /// <summary>The a in a tail like t^-a of the time that the race takes.</summary>
    public double TailIndex =>
        double.IsFinite(deadline.Time) ? double.PositiveInfinity : clocks.Sum(clock => clock.Time.TailIndex);

    /// <summary>The probability that this race runs and lasts until its deadline.</summary>
    public double DeadlineChance => double.IsFinite(deadline.Time) ? Unbeaten(deadline.Time) : 0;

    private double End => clocks.Select(clock => clock.Time.Maximum).Append(deadline.Time).Append(1e300).Min();

    /// <summary>The integral over a range of positive times, taken in their logarithm.</summary>
    public static double Integrate(Func<double, double> f, double from, double to, int depth = 9)
    {
        double length = to < 1e10 * from ? Math.Log(to / from) : Math.Log(to) - Math.Log(from);
        return MathNet.Numerics.Integrate.GaussKronrod(InLogarithm, 0, length, 1e-12, maximumDepth: depth, order: 31);

        double InLogarithm(double u)
        {
            double t = Math.Min(from * Math.Exp(u), to);
            return t * f(t);
        }
    }

    /// <summary>The probability that this race runs and that no random clock has fired by a time.</summary>
    public double Unbeaten(double t)
    {
        double survival = chance;
        foreach (var clock in clocks)
        {
            survival *= clock.Time.Survival(t);
        }

        return survival;
    }

    /// <summary>The density of this race being won by a clock at a time.</summary>
    public double Density(int winner, double t)
    {
        double density = t < deadline.Time ? chance * clocks[winner].Time.Density(t) : 0;
        for (int other = 0; density > 0 && other < clocks.Length; other++)
        {
            density *= other == winner ? 1 : clocks[other].Time.Survival(t);
        }

        return density;
    }

    /// <summary>The limit of that density at time 0, told from its trend at the earliest times.</summary>
    public double DensityAtZero(int winner)
    {
        var (density, later) = (Density(winner, Earliest), Density(winner, 1e10 * Earliest));
        if (density > 1.001 * later)
        {
            return double.PositiveInfinity;
        }

        return density < 0.999 * later ? 0 : density;
    }

    /// <summary>A density that is infinite at 0 can hold mass before the least time that a double can tell.</summary>
    public double EarliestMass(int winner) => chance * (1 - clocks[winner].Time.Survival(Earliest));

    /// <summary>The part of a range in which the race can end, cut at the marks and at every factor of 1e30.</summary>
    public IEnumerable<(double From, double To)> Pieces(double from, double to)
    {
        (from, to) = (Math.Max(from, Earliest), Math.Min(to, End));
        foreach (double mark in Marks.Where(mark => mark < to).Append(to))
        {
            while (from < mark)
            {
                double next = Math.Min(from * 1e30, mark);
                yield return (from, next);
                from = next;
            }
        }
    }

    /// <summary>E[weight(H); the clock wins at a time H between two times].</summary>
    public double Expect(int winner, Func<double, double> weight, double from, double to)
    {
        double sum = from == 0 ? weight(0) * EarliestMass(winner) : 0;
        foreach (var (begin, end) in Pieces(from, to))
        {
            double piece = Integrate(Weighted, begin, end);
            sum += clocks[winner].Time.HasPole ? Rescaled(winner, weight, begin, end, piece) : piece;
        }

        return sum;

        double Weighted(double t)
        {
            double density = Density(winner, t);
            return density > 0 ? density * weight(t) : 0;
        }
    }

    /// <summary>E[H^order; the clock wins], which may be infinite.</summary>
    public double Moment(int winner, int order)
    {
        double index = double.IsFinite(clocks[winner].Time.TailIndex) ? TailIndex : double.PositiveInfinity;
        if (index <= order)
        {
            return double.PositiveInfinity;
        }

        // Far out, a heavy tail is a pure power, whose integral is known.
        double far = double.IsFinite(index) ? Math.Min(1e20 * clocks.Max(clock => clock.Time.Marks[8]), 1e100) : 1e150;
        double tail = double.IsFinite(index) ? Density(winner, far) * Math.Pow(far, order) * far / (index - order) : 0;
        return tail + Expect(winner, t => Math.Pow(t, order), 0, far);
    }

    /// <summary>E[(H - centre)^2; this race runs], with a centre for each transition that can end it.</summary>
    public double Spread(Func<int, double> centreOf)
    {
        double sum =
            DeadlineChance > 0 ? DeadlineChance * Math.Pow(deadline.Time - centreOf(deadline.Transition), 2) : 0;
        for (int clock = 0; clock < clocks.Length; clock++)
        {
            // A heavy tail needs the closed form that the moments have, and is too wide for them to cancel.
            double centre = centreOf(clocks[clock].Transition);
            sum +=
                TailIndex < 4
                    ? Moment(clock, 2) + (centre * ((centre * Moment(clock, 0)) - (2 * Moment(clock, 1))))
                    : Expect(clock, t => (t - centre) * (t - centre), 0, 1e150);
        }

        return sum;
    }

    /// <summary>Near a pole, quadrature tells only the mean weight, and the mass comes from the survival function.</summary>
    private double Rescaled(int winner, Func<double, double> weight, double from, double to, double piece)
    {
        var time = clocks[winner].Time;
        double mass = time.Survival(from) - time.Survival(to),
            seen = Integrate(time.Density, from, to);
        if (seen > 0)
        {
            return piece / seen * mass;
        }

        return mass > 0 ? weight(from) * mass * Unbeaten(from) / time.Survival(from) : 0;
    }
}
