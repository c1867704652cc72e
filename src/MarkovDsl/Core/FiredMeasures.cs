namespace MarkovDsl.Core;

/// <summary>Measures of a chain whose flows do not follow from the values of its states.</summary>
/// <param name="labels">The down marks and rewards.</param>
/// <param name="values">The probability of, or time in, each state.</param>
/// <param name="transitions">The chain's transitions.</param>
/// <param name="fired">The firings of each transition. It is called when they are first needed.</param>
internal sealed class FiredMeasures(
    StateLabels labels,
    double[] values,
    TransitionList transitions,
    Func<double[]> fired
) : StateMeasures(labels, values)
{
    private double[]? firings;

    public override string[] FlowNames => transitions.FlowNames;

    public override double Failures
    {
        get
        {
            var down = Labels.RequireDown();
            return Total(i => !down[transitions.From[i]] && down[transitions.To[i]]);
        }
    }

    public override double Flow(int index) => Total(i => transitions.Flows[i] == index);

    private double Total(Func<int, bool> counts) => (firings ??= fired()).Where((_, i) => counts(i)).Sum();
}
