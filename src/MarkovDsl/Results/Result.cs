using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling;
using MarkovDsl.Results;

namespace MarkovDsl;

/// <summary>What distributions and totals have in common. Immutable and safe to use from many threads.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public abstract class Result<TState> : StateValues<TState>
    where TState : notnull
{
    private protected Result(StateSpace<TState> space, Outcome outcome)
        : base(space, outcome.Values)
    {
        Measures = outcome.Measures;
        Accuracy = outcome.Accuracy;
    }

    /// <summary>The method that gave this result, and its error.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>Each reward by name: its expected value in a distribution, its accumulated value in totals.</summary>
    public IReadOnlyDictionary<string, double> Rewards =>
        new NamedValues<double>("reward", Measures.RewardNames, Measures.Reward);

    /// <summary>Each named transition: its firings per unit time in a distribution, its expected count in totals.</summary>
    public IReadOnlyDictionary<string, double> Flows =>
        new NamedValues<double>("transition", Measures.FlowNames, Measures.Flow);

    internal Measures Measures { get; }

    internal Outcome Outcome => new(Values, Measures, Accuracy);

    private protected Measures Outage => Measures.HasDownStates ? Measures : throw StateLabels.NoDownStates();

    /// <summary>The expected value of a function of the state; in totals, its accumulated value.</summary>
    /// <param name="reward">The value in each state. It must be finite wherever the chain can be.</param>
    public double Expect(Func<TState, double> reward)
    {
        ArgumentNullException.ThrowIfNull(reward);
        var weights = new double[Values.Length];
        int index = 0;
        foreach (var state in Space)
        {
            double weight = Values[index] > 0 ? reward(state) : 0;
            weights[index++] = double.IsFinite(weight)
                ? weight
                : throw new ArgumentException(
                    $"The function gives {TextTable.Number(weight)} in state {StateSpace<TState>.Describe(state)}.",
                    nameof(reward)
                );
        }

        return Measures.Weigh(Values, weights, "The expected value");
    }

    /// <summary>The probability that a condition holds; in totals, the time for which it holds.</summary>
    /// <param name="condition">The condition on the state.</param>
    public double Expect(Func<TState, bool> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return Expect(state => condition(state) ? 1.0 : 0);
    }

    /// <summary>The table of states, then the given figures if the model has down states, then rewards and flows.</summary>
    private protected string Tabulate(string heading, string flowHeading, (string Name, Func<double> Value)[] outages)
    {
        var table = Tabulate(heading);
        Section(
            "Figure",
            "Value",
            [.. Measures.HasDownStates ? outages : [], .. Named(Measures.RewardNames, Measures.Reward)]
        );
        Section("Transition", flowHeading, [.. Named(Measures.FlowNames, Measures.Flow)]);
        return table.ToString();

        static IEnumerable<(string, Func<double>)> Named(string[] names, Func<int, double> value) =>
            names.Select((name, index) => (name, (Func<double>)(() => value(index))));

        void Section(string kind, string valueHeading, (string Name, Func<double> Value)[] rows)
        {
            if (rows.Length > 0)
            {
                table.Section(kind, valueHeading);
                Array.ForEach(rows, row => table.Add(row.Name, TextTable.NumberIfKnown(row.Value)));
            }
        }
    }
}
