namespace MarkovDsl;

/// <summary>The unit of a model's times. Its rates are per this unit.</summary>
public enum TimeUnit
{
    /// <summary>No unit is named, so times cannot be given as a <see cref="TimeSpan"/>.</summary>
    None,

    /// <summary>Milliseconds.</summary>
    Milliseconds,

    /// <summary>Seconds.</summary>
    Seconds,

    /// <summary>Minutes.</summary>
    Minutes,

    /// <summary>Hours.</summary>
    Hours,

    /// <summary>Days of 24 hours.</summary>
    Days,

    /// <summary>Weeks of 7 days.</summary>
    Weeks,

    /// <summary>Months of 730 hours, a twelfth of a year.</summary>
    Months,

    /// <summary>Years of 8,760 hours, as is usual in reliability engineering.</summary>
    Years,
}
