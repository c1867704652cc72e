using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>
/// The mean time to the first failure of independent subsystems in series: the integral of the product of their
/// reliabilities. With tests it is summed period by period, until the survivors of each period are spread as those of
/// the last were. From there on it is a geometric series.
/// </summary>
internal static class Lifetime
{
    /// <summary>The integral ends where the reliability times the time has fallen to this share of the mean life.</summary>
    private const double NegligibleTail = 1e-30;

    /// <summary>Survivors are spread as before when no probability has changed by more than this share.</summary>
    private const double SettledChange = 1e-13;

    /// <summary>About how many periods survivors take to settle, over which the tolerance is shared.</summary>
    private const int UsualPeriods = 10;

    /// <summary>The mean time, in which a state that was left out counts as a failure.</summary>
    public static (double Mean, Accuracy? Accuracy) Of(Combination series)
    {
        double shortest = series
            .Subsystems.Select(
                (subsystem, number) => series.Evolutions[number].MeanTimeToStop(series.ShareOf(subsystem))
            )
            .Append(double.PositiveInfinity)
            .Min();
        if (series.Relevant.Count <= 1 || shortest == 0 || double.IsInfinity(shortest))
        {
            return (shortest, null);
        }

        var integral = new TimeIntegral(series, series.Start(), UsualPeriods * (series.Calendar.Period ?? 0));
        integral.MakeTests(0);
        double mean = series.Calendar.Period is { } period
            ? SumPeriods(series, integral, period)
            : integral.Over(0, EndOfLife(series, shortest / series.Relevant.Count)).Holds(0);
        return (mean, integral.Accuracy);
    }

    /// <summary>The mean time of a system without tests that never recovers, whose reliability is its availability.</summary>
    public static (double Mean, Accuracy? Accuracy) OfUnrepaired(Combination running)
    {
        if (running.From((evolution, context) => evolution.LongRun(context)).Reading.Holds(0) > 0)
        {
            return (double.PositiveInfinity, null);
        }

        var integral = new TimeIntegral(running, running.Start(), 0);
        double end = running.FastestRate > 0 ? EndOfLife(running, 1 / running.FastestRate) : 0;
        return (integral.Over(0, end).Holds(0), integral.Accuracy);
    }

    /// <summary>Doubles an early time until nothing is left. Any time t shows that the mean life is at least t R(t).</summary>
    private static double EndOfLife(Combination system, double early)
    {
        double leastMean = 0;
        for (double end = early; end < double.MaxValue / 4; end *= 2)
        {
            double tail = system.At([end])[0].Reading.Holds(0) * end;
            leastMean = Math.Max(leastMean, tail);
            if (tail <= NegligibleTail * leastMean)
            {
                return end;
            }
        }

        throw new SolverException("The mean time to failure is too long for a double. Use a longer time unit.");
    }

    private static double SumPeriods(Combination series, TimeIntegral integral, double period)
    {
        double origin = series.Calendar.PeriodicFrom;
        Sum mean = default;
        mean.Add(integral.Over(0, origin).Holds(0));
        double reliability = KeepSurvivors(series, integral).Holds(0);
        for (double done = 0; reliability > NegligibleTail; done++)
        {
            var before = integral.Values;
            double lived = integral.Over(origin + (done * period), origin + ((done + 1) * period)).Holds(0);
            var end = KeepSurvivors(series, integral);
            if (end.Holds(0) > 0 && end.Fails(0) > 0 && integral.ChangeSince(before) <= SettledChange)
            {
                mean.Add(reliability * lived / end.Fails(0));
                break;
            }

            mean.Add(reliability * lived);
            reliability *= end.Holds(0);
        }

        return mean.Value;
    }

    /// <summary>Takes each subsystem as given that it has survived, and tells how likely that was.</summary>
    private static Reading KeepSurvivors(Combination series, TimeIntegral integral)
    {
        var reading = series.Read(integral.Values);
        integral.Values =
        [
            .. integral.Values.Select(
                (values, number) =>
                {
                    int living = series.Subsystems[number].Chain.States.Count;
                    double survived = Sum.Of(values.AsSpan(0, living));
                    return values.Select((value, state) => state < living ? value / survived : 0).ToArray();
                }
            ),
        ];
        return reading;
    }
}
