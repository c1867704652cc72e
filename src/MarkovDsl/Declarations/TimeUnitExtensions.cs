namespace MarkovDsl;

/// <summary>Converts spans of time to a model's unit.</summary>
public static class TimeUnitExtensions
{
    /// <summary>The length of <paramref name="span"/> in this unit.</summary>
    /// <param name="unit">The unit to count in.</param>
    /// <param name="span">The span to measure.</param>
    /// <exception cref="InvalidOperationException">The unit is <see cref="TimeUnit.None"/>.</exception>
    public static double Measure(this TimeUnit unit, TimeSpan span) => (double)span.Ticks / unit switch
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
            "The model has no time unit, so a TimeSpan means nothing to it. Set its Unit, or pass a number."),
    };
}
