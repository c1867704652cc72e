namespace MarkovDsl;

/// <summary>Measures that a solver worked out itself, because they do not follow from the values of the states.</summary>
internal sealed class FixedMeasures(
    string[] rewardNames, double[] rewards, string[] flowNames, double[] flows, Outage? outage) : Measures
{
    public override string[] RewardNames => rewardNames;

    public override string[] FlowNames => flowNames;

    public override Outage? Outage => outage;

    public override double Reward(int index) => rewards[index];

    public override double Flow(int index) => flows[index];
}
