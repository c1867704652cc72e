namespace MarkovDsl;

/// <summary>Converts spans of time to a model's unit.</summary>
public static class TimeUnitExtensions
{
    /// <summary>The length of <paramref name="span"/> in this unit.</summary>
    /// <param name="unit">The unit to count in.</param>
    /// <param name="span">The span to measure.</param>
    /// <exception cref="InvalidOperationException">The unit is <see cref="TimeUnit.None"/>.</exception>
    public static double Measure(this TimeUnit unit, TimeSpan span) => (double)span.Ticks / Ticks(unit);

    /// <summary>The length of each span in this unit.</summary>
    /// <param name="unit">The unit to count in.</param>
    /// <param name="spans">The spans to measure.</param>
    /// <exception cref="InvalidOperationException">The unit is <see cref="TimeUnit.None"/>.</exception>
    public static IEnumerable<double> Measure(this TimeUnit unit, IEnumerable<TimeSpan> spans) =>
        spans.Select(span => unit.Measure(span));

    /// <summary>A time in this unit as a span, to the nearest tick.</summary>
    /// <param name="unit">The unit that the time is in.</param>
    /// <param name="time">The time.</param>
    /// <exception cref="InvalidOperationException">The unit is <see cref="TimeUnit.None"/>.</exception>
    public static TimeSpan ToTimeSpan(this TimeUnit unit, double time) =>
        new(checked((long)Math.Round(time * Ticks(unit))));

    private static long Ticks(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Milliseconds => TimeSpan.TicksPerMillisecond,
            TimeUnit.Seconds => TimeSpan.TicksPerSecond,
            TimeUnit.Minutes => TimeSpan.TicksPerMinute,
            TimeUnit.Hours => TimeSpan.TicksPerHour,
            TimeUnit.Days => TimeSpan.TicksPerDay,
            TimeUnit.Weeks => 7 * TimeSpan.TicksPerDay,
            TimeUnit.Months => 730 * TimeSpan.TicksPerHour,
            TimeUnit.Years => 8760 * TimeSpan.TicksPerHour,
            _ => throw new InvalidOperationException(
                "The model has no time unit, so a TimeSpan means nothing to it. Set its Unit, or pass a number."
            ),
        };
}
