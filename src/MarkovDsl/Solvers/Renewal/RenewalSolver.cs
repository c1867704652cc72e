using System.Numerics;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Renewal;

/// <summary>
/// A semi-Markov process over time. The grid is halved until three in a row agree, as they stand or with their error
/// of second order extrapolated away. It is laid so that fixed times fall on its points, and made fine enough not to
/// blur away a slowly fading cycle, on which coarse grids would agree in error.
/// </summary>
internal static class RenewalSolver
{
    /// <summary>The promise for these answers is this many times the tolerance: 1e-6 by default.</summary>
    private const double Leeway = 1e4;

    private const long MostNumbers = 1 << 25;

    /// <summary>On grids of up to this many numbers, rare states and flows are refined until they agree relatively.</summary>
    private const long CheapNumbers = 1 << 16;

    /// <summary>The value of each state, then of each transition: at the horizon or, given a discount rate, up to it.</summary>
    public static Solution Solve(
        HoldingLaw law,
        double[] start,
        double horizon,
        double? discountRate,
        bool withFlows,
        SolveContext context
    )
    {
        horizon = discountRate > 0 ? Math.Min(horizon, 45 / discountRate.Value) : horizon;
        var (entries, firings) = ExactEntries.Until(law, start, horizon, context);
        var known = new double[law.Size + law.From.Length];
        if (discountRate is { } rate)
        {
            firings.ForEach(firing =>
                known[law.Size + firing.Transition] += firing.Mass * Math.Exp(-rate * firing.Time)
            );
        }
        else
        {
            entries.ForEach(entry =>
                known[entry.State] +=
                    entry.Mass * law.Survival(entry.State, horizon - entry.Time, ExactEntries.Slack * horizon)
            );
        }

        if (horizon == 0 || law.Races.All(race => race.Clocks.Length == 0))
        {
            entries.ForEach(entry =>
                known[entry.State] += discountRate is { } r
                    ? entry.Mass * FixedStay(law, entry.State, entry.Time, horizon, r)
                    : 0
            );
            return new(
                known,
                new(SolverMethod.Renewal, (entries.Count + 1) * Rounding.Unit, isProven: false, entries.Count)
            );
        }

        var resolvent = new Resolvent<Complex>(law.Size, law.From, law.To);
        double goal = Leeway * context.Tolerance / 2,
            error = double.PositiveInfinity;
        List<double[]> plain = [],
            extrapolated = [];
        long cells = GridSpacing.FirstCells(law, horizon, MostNumbers);
        for (; Fits(cells); cells *= 2)
        {
            context.Report("Solving the renewal equations", cells);
            var random = new RenewalGrid(law, entries, horizon, (int)cells, context).Solve(
                resolvent,
                discountRate,
                context
            );
            plain.Add([.. known.Zip(random, (first, second) => first + second)]);
            if (plain.Count > 1)
            {
                extrapolated.Add([.. plain[^1].Zip(plain[^2], (fine, coarse) => fine + ((fine - coarse) / 3))]);
            }

            foreach (var series in new[] { extrapolated, plain }.Where(series => series.Count >= 3))
            {
                double gap = Math.Max(Distance(series[^1], series[^2]), Distance(series[^2], series[^3]) / 2);
                error = Math.Min(error, gap);
                if (
                    gap <= goal
                    && (
                        cells * (law.Size + law.From.Length) > CheapNumbers
                        || cells * resolvent.Operations > 1e8
                        || AgreeRelatively(series[^1], series[^2])
                    )
                )
                {
                    return new(Tidied(series[^1]), new(SolverMethod.Renewal, (2 * gap) + 1e-8, isProven: false, cells));
                }
            }
        }

        throw new SolverException(
            FormattableString.Invariant(
                $"The renewal equations reached an error of about {Math.Min(error, 1):0.0e+0} on the finest grid that fits: "
            )
                + "the horizon is too long beside the holding times. Try a shorter one, SteadyState(), the simulator or a looser Tolerance.",
            double.IsFinite(error) ? new(SolverMethod.Renewal, error, isProven: false, cells / 2) : null
        );

        bool Fits(long count) =>
            count * (law.Size + law.From.Length) <= MostNumbers
            && count * resolvent.Operations <= 1e10
            && MemoryBudget.Fits(RenewalGrid.Bytes(law, count));

        double Distance(double[] a, double[] b)
        {
            double states = Enumerable.Range(0, law.Size).Sum(i => Math.Abs(a[i] - b[i])) / a.Take(law.Size).Sum();
            double flows =
                a.Zip(b, (x, y) => Math.Abs(x - y)).Skip(law.Size).Sum()
                / (a.Skip(law.Size).Sum() + (discountRate is null ? 1 / horizon : 1));
            return withFlows ? Math.Max(states, flows) : states;
        }

        bool AgreeRelatively(double[] a, double[] b) =>
            !withFlows || a.Zip(b).All(pair => Math.Abs(pair.First - pair.Second) <= (goal * pair.First) + 1e-30);

        // Rounding in the transform leaves traces, of either sign, where the answer is 0.
        double[] Tidied(double[] values)
        {
            double whole = discountRate is { } r ? Discounted(horizon, r) : 1;
            double total = values.Take(law.Size).Sum(value => Math.Max(0, value));
            return
            [
                .. values.Select((value, i) => i < law.Size ? Math.Max(0, value) / total * whole : Math.Max(0, value)),
            ];
        }
    }

    /// <summary>The discounted time up to the horizon of a stay that only fixed times can end.</summary>
    private static double FixedStay(HoldingLaw law, int state, double entered, double horizon, double rate) =>
        law.RacesOf[state]
            .Select(race => (race.Chance, race.Deadline.Time))
            .DefaultIfEmpty((Chance: 1, Time: horizon))
            .Sum(stay =>
                stay.Chance * Math.Exp(-rate * entered) * Discounted(Math.Min(stay.Time, horizon - entered), rate)
            );

    private static double Discounted(double length, double rate) =>
        rate > 0 ? -NearZero.Expm1(-rate * length) / rate : length;
}
