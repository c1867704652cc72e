namespace MarkovDsl.Core;

/// <summary>Measures of a chain whose flows do not follow from the values of its states.</summary>
/// <param name="labels">The down marks and rewards.</param>
/// <param name="values">The probability of, or time in, each state.</param>
/// <param name="transitions">The chain's transitions.</param>
/// <param name="fired">The firings of each transition. It is called when they are first needed.</param>
/// <param name="stayed">In steps, how often each state stays put by the part of its row that is not written.</param>
internal sealed class FiredMeasures(
    StateLabels labels,
    double[] values,
    TransitionList transitions,
    Func<double[]> fired,
    Func<double[]>? stayed = null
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

    /// <summary>Given a reward's index, its part that changes with time; null if no reward has one.</summary>
    public Func<int, double>? Timed { get; init; }

    public override double Reward(int index) =>
        base.Reward(index) + (Labels.TimedReward(index) is null ? 0 : Timed!(index));

    public override double MoveReward(int index)
    {
        double total = 0;
        if (transitions.Reward(index) is { } earned)
        {
            total += Weigh(firings ??= fired(), earned, Describe(index));
        }

        if (Labels.StayReward(index) is { } earnedByStaying)
        {
            total += Weigh(stayed!(), earnedByStaying, Describe(index));
        }

        return total;
    }

    public override double Flow(int index) => Total(i => transitions.Flows[i] == index);

    private double Total(Func<int, bool> counts) => (firings ??= fired()).Where((_, i) => counts(i)).Sum();
}
