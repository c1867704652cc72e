using MarkovDsl.Features.Systems.Results;

namespace MarkovDsl.Systems;

/// <summary>A system's expected times and counts over a span.</summary>
public class SystemTotals : SystemResult
{
    /// <summary>For generated code: the same result.</summary>
    /// <param name="result">The result.</param>
    protected SystemTotals(SystemTotals result)
        : base(result.Outcome) { }

    internal SystemTotals(SystemOutcome outcome)
        : base(outcome) { }

    /// <summary>The expected time for which the system works.</summary>
    public double UpTime => Outcome.Up;

    /// <summary>The expected time for which it is down.</summary>
    public double DownTime => Outcome.Down;

    /// <summary>The expected number of times that it goes down, by a failure or by a test.</summary>
    public double Failures => Outcome.Failures;

    /// <inheritdoc cref="SystemDistribution.this"/>
    public ComponentTotals this[string component] => new(Outcome, Outcome.System.Find(component));

    /// <summary>An aligned table of the figures and the components.</summary>
    public override string ToString() =>
        Tabulate(
            nameof(UpTime),
            nameof(DownTime),
            (nameof(UpTime), UpTime),
            (nameof(DownTime), DownTime),
            (nameof(Failures), Failures)
        );
}
