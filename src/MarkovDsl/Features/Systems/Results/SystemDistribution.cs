using MarkovDsl.Features.Systems.Results;

namespace MarkovDsl.Systems;

/// <summary>A system's figures at a time, or their means over a span.</summary>
public class SystemDistribution : SystemResult
{
    /// <summary>For generated code: the same result.</summary>
    /// <param name="result">The result.</param>
    protected SystemDistribution(SystemDistribution result)
        : base(result.Outcome) { }

    internal SystemDistribution(SystemOutcome outcome)
        : base(outcome) { }

    /// <summary>The probability that the system works.</summary>
    public double Availability => Math.Min(1, Outcome.Up);

    /// <summary>The probability that it is down. It is summed directly, so it keeps its digits when tiny.</summary>
    public double Unavailability => Math.Min(1, Outcome.Down);

    /// <summary>The rate at which it goes down, in failures per unit time.</summary>
    public double FailureFrequency => Outcome.Failures;

    /// <summary>A component's own figures.</summary>
    /// <param name="component">Its name, such as <c>Pumps</c> or <c>Units[3]</c>.</param>
    /// <exception cref="KeyNotFoundException">The system has none of that name.</exception>
    public ComponentShare this[string component] => new(Outcome, Outcome.System.Find(component));

    /// <summary>An aligned table of the figures and the components.</summary>
    public override string ToString() => Tabulate(nameof(Availability), nameof(Unavailability), Headlines());

    private protected virtual (string Name, double Value)[] Headlines() =>
        [
            (nameof(Availability), Availability),
            (nameof(Unavailability), Unavailability),
            (nameof(FailureFrequency), FailureFrequency),
        ];
}
