namespace MarkovDsl;

/// <summary>What distributions and totals have in common. Immutable and safe to use from many threads.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public abstract class Result<TState> : StateValues<TState>
    where TState : notnull
{
    private protected Result(StateSpace<TState> space, double[] values, Measures measures, Accuracy accuracy)
        : base(space, values)
    {
        Measures = measures;
        Accuracy = accuracy;
    }

    /// <summary>The method that gave this result, and its error.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>Each reward by name: its expected value in a distribution, its accumulated value in totals.</summary>
    public IReadOnlyDictionary<string, double> Rewards => new NamedValues("reward", Measures.RewardNames, Measures.Reward);

    /// <summary>Each named transition: its firings per unit time in a distribution, its expected count in totals.</summary>
    public IReadOnlyDictionary<string, double> Flows => new NamedValues("transition", Measures.FlowNames, Measures.Flow);

    internal Measures Measures { get; }

    private protected Outage Outage => Measures.Outage ?? throw StateLabels.NoDownStates();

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
                    $"The function gives {TextTable.Number(weight)} in state {StateSpace<TState>.Describe(state)}.", nameof(reward));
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
    private protected string Tabulate(string heading, string flowHeading, Func<(string Name, double Value)[]> figures)
    {
        var table = Tabulate(heading);
        if (Measures.Outage is not null || Measures.RewardNames.Length > 0)
        {
            table.Section("Figure", "Value");
        }

        foreach (var (name, value) in Measures.Outage is null ? [] : figures())
        {
            table.Add(name, value);
        }

        foreach (var (index, name) in Measures.RewardNames.Index())
        {
            table.Add(name, Printable(index));
        }

        return (Measures.FlowNames.Length == 0 ? table : table.Section("Transition", flowHeading).AddAll(Flows)).ToString();
    }

    private string Printable(int reward)
    {
        try
        {
            return TextTable.Number(Measures.Reward(reward));
        }
        catch (SolverException)
        {
            return "undefined";
        }
    }
}
