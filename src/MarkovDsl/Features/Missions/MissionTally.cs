using System.Numerics.Tensors;
using MarkovDsl.Core;

namespace MarkovDsl.Features.Missions;

/// <summary>The measures of a mission, summed over its phases.</summary>
internal sealed class MissionTally(MissionLayout layout) : Measures
{
    private readonly double[] rewards = new double[layout.RewardNames.Length];
    private readonly List<(Measures Measures, double Weight)> moves = [];
    private readonly double[] flows = new double[layout.FlowNames.Length];
    private double up,
        down,
        failures;

    public double[] Values { get; } = new double[layout.Start.Length];

    public override string[] RewardNames => layout.RewardNames;

    public override string[] FlowNames => layout.FlowNames;

    public override bool HasDownStates => layout.Stages[0].Labels.Down is not null;

    public override double Up => up;

    public override double Down => down;

    public override double Failures =>
        failures + moves.Sum(part => part.Measures.HasDownStates ? part.Weight * part.Measures.Failures : 0);

    public override double Reward(int index) => rewards[index];

    public override double Flow(int index) =>
        flows[index]
        + moves.Sum(part =>
            Array.IndexOf(part.Measures.FlowNames, FlowNames[index]) is >= 0 and int own
                ? part.Weight * part.Measures.Flow(own)
                : 0
        );

    /// <summary>Adds a probability or time for each of the mission's states, under a phase's labels.</summary>
    public void AddStates(Stage stage, double[] values)
    {
        TensorPrimitives.Add(Values, values, Values);
        for (int place = 0; place < values.Length; place++)
        {
            (stage.IsDown(place) ? ref down : ref up) += values[place];
        }

        for (int i = 0; i < rewards.Length; i++)
        {
            rewards[i] += Weigh(values, stage.Labels.Rewards[i], $"The reward '{RewardNames[i]}'");
        }
    }

    /// <summary>Adds a phase's own flows. The latest is read only on demand, since a rate may be infinite at an instant.</summary>
    public void AddFlows(Measures measures, double weight)
    {
        failures = Failures;
        for (int i = 0; i < flows.Length; i++)
        {
            flows[i] = Flow(i);
        }

        moves.Clear();
        moves.Add((measures, weight));
    }

    public void AddFailures(double count) => failures += count;
}
