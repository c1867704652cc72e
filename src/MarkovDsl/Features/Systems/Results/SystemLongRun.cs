using MarkovDsl.Features.Systems.Results;

namespace MarkovDsl.Systems;

/// <summary>A system's figures in the long run. With periodic tests they are means over a period.</summary>
public class SystemLongRun : SystemDistribution
{
    /// <summary>For generated code: the same result.</summary>
    /// <param name="result">The result.</param>
    protected SystemLongRun(SystemLongRun result)
        : base(result) { }

    internal SystemLongRun(SystemOutcome outcome)
        : base(outcome) { }

    /// <summary>The mean length of a spell of work. Where failures cease it is infinite, or 0 if the system ends up down.</summary>
    public double MeanUpTime => Availability == 0 ? 0 : Availability / FailureFrequency;

    /// <summary>The mean length of an outage. Where failures cease it is infinite, or 0 if the system ends up working.</summary>
    public double MeanDownTime => Unavailability == 0 ? 0 : Unavailability / FailureFrequency;

    private protected override (string Name, double Value)[] Headlines() =>
        [.. base.Headlines(), (nameof(MeanUpTime), MeanUpTime), (nameof(MeanDownTime), MeanDownTime)];
}
