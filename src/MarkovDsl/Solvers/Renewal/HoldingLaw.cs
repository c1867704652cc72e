namespace MarkovDsl.Solvers.Renewal;

/// <summary>The kernel of a semi-Markov process: where each stay leads and how long it takes. Immutable.</summary>
internal sealed class HoldingLaw
{
    private readonly Lazy<double[]>[] moments;

    public HoldingLaw(int size, int[] from, int[] to, Race[] races)
    {
        (Size, From, To, Races) = (size, from, to, races);
        RacesOf = races.ToLookup(race => race.State);
        moments = [.. Enumerable.Range(0, 3).Select(order => new Lazy<double[]>(() => FindMoments(order)))];
    }

    public int Size { get; }

    public int[] From { get; }

    public int[] To { get; }

    public Race[] Races { get; }

    public ILookup<int, Race> RacesOf { get; }

    /// <summary>For each transition, the chance that it ends a stay in its source.</summary>
    public double[] Chances => moments[0].Value;

    /// <summary>The mean length of a stay in each state; infinite if it has no way out.</summary>
    public double[] MeanStays => field ??= OfStays(1);

    /// <summary>For each transition, E[H^order; it ends the stay].</summary>
    public double[] Moments(int order) => moments[order].Value;

    /// <summary>For each state, E[H^order].</summary>
    public double[] OfStays(int order)
    {
        double[] sums =
        [
            .. Enumerable.Range(0, Size).Select(state => RacesOf.Contains(state) ? 0 : double.PositiveInfinity),
        ];
        for (int i = 0; i < From.Length; i++)
        {
            sums[From[i]] += Moments(order)[i];
        }

        return sums;
    }

    /// <summary>The process with one more state, the last, to which every other leads at a constant rate.</summary>
    public HoldingLaw EndingAt(double rate)
    {
        var end = new Lifetime(new MathNet.Numerics.Distributions.Exponential(rate));
        Race[] races =
        [
            .. Races,
            .. Enumerable
                .Range(0, Size)
                .Where(state => !RacesOf.Contains(state))
                .Select(state => new Race(state, 1, [], (0, double.PositiveInfinity))),
        ];
        return new(
            Size + 1,
            [.. From, .. races.Select(race => race.State)],
            [.. To, .. races.Select(_ => Size)],
            [
                .. races.Select(
                    (race, i) =>
                        new Race(race.State, race.Chance, [.. race.Clocks, (From.Length + i, end)], race.Deadline)
                ),
            ]
        );
    }

    /// <summary>The chance that a stay outlasts a time. A deadline within the slack has passed.</summary>
    public double Survival(int state, double t, double slack) =>
        RacesOf.Contains(state) ? RacesOf[state].Sum(race => t + slack < race.Deadline.Time ? race.Unbeaten(t) : 0) : 1;

    private double[] FindMoments(int order)
    {
        var values = new double[From.Length];
        foreach (var race in Races)
        {
            double total = race.DeadlineChance;
            if (total > 0)
            {
                values[race.Deadline.Transition] = total * Math.Pow(race.Deadline.Time, order);
            }

            for (int clock = 0; clock < race.Clocks.Length; clock++)
            {
                double moment = race.Moment(clock, order);
                values[race.Clocks[clock].Transition] = moment;
                total += moment;
            }

            if (order == 0 && !(Math.Abs(total - race.Chance) <= 1e-9 * race.Chance))
            {
                throw new SolverException(
                    FormattableString.Invariant(
                        $"The densities of a state's holding times integrate to {total / race.Chance:R} and not to 1, "
                    ) + "so they cannot be used to nine digits. Use the simulator, or a smoother distribution."
                );
            }
        }

        return values;
    }
}
