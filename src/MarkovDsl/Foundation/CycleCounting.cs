namespace MarkovDsl;

/// <summary>Which steps a total over t cycles of a discrete chain counts. Flows always count moves 0 to t - 1.</summary>
public enum CycleCounting
{
    /// <summary>The state at the start of each cycle: steps 0 to t - 1.</summary>
    Start,

    /// <summary>The state at the end of each cycle: steps 1 to t.</summary>
    End,

    /// <summary>The mean of the two, known as the half-cycle correction.</summary>
    HalfCycle,

    /// <summary>
    /// Simpson's one-third rule over steps 0 to t, with the three-eighths rule on the last three cycles if t is odd. A
    /// single cycle is counted as by <see cref="HalfCycle"/>.
    /// </summary>
    Simpson,
}
