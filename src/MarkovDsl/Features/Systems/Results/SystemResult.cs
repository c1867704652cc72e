using MarkovDsl.Features.Systems.Results;
using MarkovDsl.Foundation;

namespace MarkovDsl.Systems;

/// <summary>What a system's distributions and totals have in common. Immutable, and safe to use from many threads.</summary>
public abstract class SystemResult
{
    private protected SystemResult(SystemOutcome outcome) => Outcome = outcome;

    /// <summary>The method that gave this result, and its error, which includes any states that were left out.</summary>
    public Accuracy Accuracy => Outcome.Accuracy;

    /// <summary>Each reward by name: the probability that its block is true or, in totals, the time for which it is.</summary>
    public IReadOnlyDictionary<string, double> Rewards => Outcome.Rewards;

    /// <summary>
    /// The firings of each component's transitions, such as <c>Pumps.Fail</c>, summed over its copies, and of each common
    /// cause by its own name. They are per unit time in a distribution, and counts in totals.
    /// </summary>
    public IReadOnlyDictionary<string, double> Flows => Outcome.Flows;

    internal SystemOutcome Outcome { get; }

    /// <summary>The table of the given figures and the rewards, and then of the components.</summary>
    private protected string Tabulate(string up, string down, params (string Name, double Value)[] figures)
    {
        var table = new TextTable("Figure", "Value");
        Array.ForEach(figures, figure => table.Add(figure.Name, figure.Value));
        foreach (string name in Rewards.Keys)
        {
            table.Add(name, TextTable.NumberIfKnown(() => Rewards[name]));
        }

        table.Section("Component", up, down);
        foreach (var member in Outcome.System.Definition.Members)
        {
            var copy = new Lazy<(double Up, double Down)>(() => Outcome.MeanCopy(member));
            table.Add(
                member.Name,
                TextTable.NumberIfKnown(() => copy.Value.Up),
                TextTable.NumberIfKnown(() => copy.Value.Down)
            );
        }

        return table.ToString();
    }
}
