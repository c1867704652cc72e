using MarkovDsl.Features.Systems.Composition;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Results;
using MarkovDsl.Foundation;

namespace MarkovDsl.Systems;

/// <summary>A component's own figures within a system, with its couplings at work. Immutable.</summary>
public abstract class ComponentResult
{
    private readonly Lazy<(double Up, double Down)> meanCopy;

    private protected ComponentResult(SystemOutcome outcome, Member member)
    {
        (Outcome, Member) = (outcome, member);
        meanCopy = new(() => outcome.MeanCopy(member));
    }

    /// <summary>The firings of each of its transitions, summed over its copies. Those of a common cause are not among them.</summary>
    public IReadOnlyDictionary<string, double> Flows => Outcome.FlowsOf(Member);

    private protected SystemOutcome Outcome { get; }

    private protected Member Member { get; }

    private protected double Up => meanCopy.Value.Up;

    private protected double Down => meanCopy.Value.Down;

    private protected string Describe(string up, string down) =>
        $"{Member.Name}: {up} {TextTable.Number(Up)}, {down} {TextTable.Number(Down)}";
}

/// <summary>A component's own figures at a time, or their means over a span.</summary>
public sealed class ComponentShare : ComponentResult
{
    internal ComponentShare(SystemOutcome outcome, Member member)
        : base(outcome, member) { }

    /// <summary>The probability that it is up; for a group, the mean over its copies.</summary>
    public double Availability => Math.Min(1, Up);

    /// <summary>The probability that it is down; for a group, the mean over its copies.</summary>
    public double Unavailability => Math.Min(1, Down);

    /// <summary>The figures of one of a list of unlike components.</summary>
    /// <param name="index">Its place in the list, from 0.</param>
    public ComponentShare this[int index] => new(Outcome, ComposedSystem.Entry(Member, index));

    /// <summary>Its name and figures.</summary>
    public override string ToString() => Describe("availability", "unavailability");
}

/// <summary>A component's own expected times and counts over a span.</summary>
public sealed class ComponentTotals : ComponentResult
{
    internal ComponentTotals(SystemOutcome outcome, Member member)
        : base(outcome, member) { }

    /// <summary>The expected time for which it is up; for a group, the mean over its copies.</summary>
    public double UpTime => Up;

    /// <summary>The expected time for which it is down; for a group, the mean over its copies.</summary>
    public double DownTime => Down;

    /// <inheritdoc cref="ComponentShare.this"/>
    public ComponentTotals this[int index] => new(Outcome, ComposedSystem.Entry(Member, index));

    /// <summary>Its name and figures.</summary>
    public override string ToString() => Describe("up time", "down time");
}
