using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Systems.Joint;

/// <summary>When several periodic tests fall due. Times that differ only by rounding are one time.</summary>
internal sealed class TestCalendar
{
    /// <summary>Times that differ by no more than this share are one time.</summary>
    public const double Slack = 16 * Rounding.Unit;

    /// <summary>A common period that holds more tests than this is taken for none.</summary>
    private const int MostTestsInPeriod = 100_000;

    private readonly Schedule[] schedules;

    public TestCalendar(IEnumerable<Schedule> all)
    {
        schedules = [.. all.DistinctBy(schedule => (schedule.Every, schedule.First))];
        PeriodicFrom = schedules.Select(schedule => schedule.First - schedule.Every).Append(0).Max();
        Period = IsEmpty ? null : CommonPeriod([.. schedules.Select(schedule => schedule.Every).Distinct()]);
    }

    /// <summary>One schedule for each timing.</summary>
    public IReadOnlyList<Schedule> Schedules => schedules;

    public bool IsEmpty => schedules.Length == 0;

    /// <summary>The time after which the tests repeat; null if there are none, or they never do.</summary>
    public double? Period { get; }

    /// <summary>The time after which every test has begun to keep its interval.</summary>
    public double PeriodicFrom { get; }

    /// <summary>Whether a test falls on a time that <see cref="NextAfter"/> gave.</summary>
    public static bool IsDue(Schedule schedule, double time)
    {
        double number = Math.Round((time - schedule.First) / schedule.Every);
        return number >= 0 && Math.Abs(schedule.TimeOf(number) - time) <= Slack * time;
    }

    /// <summary>Which tests fall on a time, as a key that is the same for times with the same tests.</summary>
    public string DueAt(double time) => string.Concat(schedules.Select(schedule => IsDue(schedule, time) ? 'x' : '-'));

    /// <summary>Each timing of tests alone, and each way in which several fall on one time.</summary>
    public List<Func<Schedule, bool>> Combinations()
    {
        if (IsEmpty)
        {
            return [];
        }

        var together = Stops(-1, Period is { } period ? PeriodicFrom + (2 * period) : double.MaxValue)
            .Take(3 * MostTestsInPeriod / schedules.Length)
            .Where(time => schedules.Count(schedule => IsDue(schedule, time)) > 1)
            .DistinctBy(DueAt);
        return
        [
            .. schedules.Select(timing => (Func<Schedule, bool>)timing.HasSameTimes),
            .. together.Select(time => (Func<Schedule, bool>)(schedule => IsDue(schedule, time))),
        ];
    }

    /// <summary>About how many times of tests lie within a span.</summary>
    public double CountWithin(double span) => schedules.Sum(schedule => span / schedule.Every);

    /// <summary>The first time of a test after a time, which is negative to include 0; infinite if there are no tests.</summary>
    public double NextAfter(double time)
    {
        double next = double.PositiveInfinity;
        double beyond = time * (1 + Slack);
        foreach (var schedule in schedules)
        {
            double number = Math.Max(0, Math.Floor((beyond - schedule.First) / schedule.Every));
            double due = schedule.TimeOf(number) > beyond ? schedule.TimeOf(number) : schedule.TimeOf(number + 1);
            if (!(due > beyond))
            {
                throw new SolverException(
                    $"The time {TextTable.Number(time)} is too long beside the interval of '{schedule.Name}' to tell one test from the next."
                );
            }

            next = Math.Min(next, due);
        }

        return next;
    }

    /// <summary>The ends of the stretches without a test that make up (from, to]. The last is <paramref name="to"/>.</summary>
    public IEnumerable<double> Stops(double from, double to)
    {
        for (double time = NextAfter(from); time < to * (1 - Slack); time = NextAfter(time))
        {
            yield return time;
        }

        if (to > from)
        {
            yield return to;
        }
    }

    /// <exception cref="ModelException">The tests never repeat together.</exception>
    public double RequirePeriod(string question) =>
        Period
        ?? throw new ModelException(
            $"{question} needs tests that repeat together, but the intervals of "
                + string.Join(
                    " and ",
                    schedules
                        .DistinctBy(schedule => schedule.Every)
                        .Take(6)
                        .Select(schedule => $"'{schedule.Name}' ({Validation.Exact(schedule.Every)})")
                )
                + " have no common period. Make them multiples of one interval, or ask about a horizon."
        );

    private static double? CommonPeriod(double[] intervals)
    {
        double longest = intervals.Max();
        double testsInLongest = intervals.Sum(interval => longest / interval);
        for (int multiple = 1; multiple == 1 || multiple * testsInLongest <= MostTestsInPeriod; multiple++)
        {
            double period = multiple * longest;
            if (Array.TrueForAll(intervals, interval => Divides(interval, period)))
            {
                return period;
            }
        }

        return null;
    }

    private static bool Divides(double interval, double period) =>
        Math.Abs((Math.Round(period / interval) * interval) - period) <= Slack / 2 * period;
}
