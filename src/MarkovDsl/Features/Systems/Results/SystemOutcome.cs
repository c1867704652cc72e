using MarkovDsl.Features.Systems.Composition;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Features.Systems.Solving;
using MarkovDsl.Kernels;
using MarkovDsl.Results;

namespace MarkovDsl.Features.Systems.Results;

/// <summary>All that a result says of a system. What concerns single components is worked out when it is read.</summary>
/// <param name="system">The system.</param>
/// <param name="outages">The answer for its structure.</param>
/// <param name="details">The answer for its structure and then its rewards, with every component's states.</param>
/// <param name="ask">The same question about other conditions.</param>
/// <param name="scale">The factor on every figure, which makes means of totals.</param>
internal sealed class SystemOutcome(
    ComposedSystem system,
    Solved outages,
    Lazy<Solved> details,
    Func<Formula[], Reading> ask,
    double scale
)
{
    public ComposedSystem System => system;

    public Accuracy Accuracy => outages.Accuracy;

    public double Up => outages.Reading.Holds(0) * scale;

    public double Down => outages.Reading.Fails(0) * scale;

    public double Failures => outages.Reading.Failures * scale;

    public IReadOnlyDictionary<string, double> Rewards =>
        new NamedValues<double>("reward", system.RewardNames, index => details.Value.Reading.Holds(index + 1) * scale);

    public IReadOnlyDictionary<string, double> Flows =>
        field ??= Named(Enumerable.Range(0, details.Value.Subsystems.Length).SelectMany(FlowsOf), "");

    /// <summary>For each flat component, the subsystem that holds it and its place there.</summary>
    private Dictionary<int, (int Subsystem, int Place)> Whereabouts =>
        field ??= details
            .Value.Subsystems.SelectMany(
                (subsystem, number) =>
                    subsystem.Chain.Layout.Components.Select((component, place) => (component.Index, (number, place)))
            )
            .ToDictionary();

    /// <summary>The probability of, or time in, up and down states for the mean copy of a member.</summary>
    public (double Up, double Down) MeanCopy(Member member)
    {
        int count = member.Components.Sum(component => component.Count);
        if (count == 0)
        {
            return (Up + Down, 0);
        }

        (double up, double down) = (0, 0);
        List<Formula> inner = [];
        foreach (var component in member.Components.Where(component => component.Count > 0))
        {
            var placement = system.Placements[component.Number];
            if (placement.InnerWorks is null)
            {
                var own = MeanCopy(placement.Components[0]);
                (up, down) = (up + (component.Count * own.Up), down + (component.Count * own.Down));
            }

            inner.AddRange(placement.InnerWorks ?? []);
        }

        var reading = inner.Count == 0 ? null : ask([.. inner]);
        for (int copy = 0; copy < inner.Count; copy++)
        {
            (up, down) = (up + reading!.Holds(copy), down + reading.Fails(copy));
        }

        return (up * scale / count, down * scale / count);
    }

    /// <summary>The flows of a member's own transitions, summed over its copies.</summary>
    public IReadOnlyDictionary<string, double> FlowsOf(Member member)
    {
        HashSet<int> own =
        [
            .. member.Components.SelectMany(component => system.Placements[component.Number].Components),
        ];
        var flows = own.Select(index => Whereabouts[index].Subsystem)
            .Distinct()
            .SelectMany(FlowsOf)
            .Where(flow => flow.Label.Component is { } component && own.Contains(component.Index));
        return Named(flows, member.Components.Length == 0 ? "" : member.Components[0].Member + ".");
    }

    private static NamedValues<double> Named(IEnumerable<(FlowLabel Label, double Value)> flows, string prefix)
    {
        var sums = flows
            .OrderBy(flow => flow.Label.Component?.Index ?? int.MaxValue)
            .GroupBy(
                flow => flow.Label.Name[prefix.Length..],
                (name, alike) => (name, value: alike.Sum(flow => flow.Value))
            )
            .ToArray();
        return new("transition", [.. sums.Select(sum => sum.name)], index => sums[index].value);
    }

    private IEnumerable<(FlowLabel Label, double Value)> FlowsOf(int number)
    {
        var subsystem = details.Value.Subsystems[number];
        double[] firings = subsystem.Chain.Table.Firings(details.Value.Values(number));
        return subsystem.Chain.Flows.Zip(firings, (label, value) => (label, value * subsystem.Repeats * scale));
    }

    private (double Up, double Down) MeanCopy(int index)
    {
        var (number, place) = Whereabouts[index];
        var chain = details.Value.Subsystems[number].Chain;
        int count = chain.Layout.Components[place].Count;
        (Sum up, Sum down) = (default, default);
        foreach (var (state, value) in details.Value.Values(number).Index())
        {
            int working = chain.Layout.Working(chain.States[state], place);
            up.Add(value * working);
            down.Add(value * (count - working));
        }

        return (up.Value / count, down.Value / count);
    }
}
