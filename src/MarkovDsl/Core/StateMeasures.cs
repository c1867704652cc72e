namespace MarkovDsl.Core;

/// <summary>Measures whose rewards and outages follow from a value for each state, worked out when read.</summary>
internal abstract class StateMeasures(StateLabels labels, double[] values) : Measures
{
    public override string[] RewardNames => labels.RewardNames;

    public override bool HasDownStates => labels.Down is not null;

    public override double Up => Weigh(values, labels.UpWeights, "The up time");

    public override double Down => Weigh(values, labels.DownWeights, "The down time");

    protected double[] Values => values;

    protected StateLabels Labels => labels;

    public override double Reward(int index)
    {
        double whole = Weigh(values, labels.Rewards[index], Describe(index)) + MoveReward(index);
        return double.IsNaN(whole) ? throw NoTotal(Describe(index)) : whole;
    }

    protected string Describe(int reward) => $"The reward '{RewardNames[reward]}'";
}
