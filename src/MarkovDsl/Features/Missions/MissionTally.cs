using MarkovDsl.Core;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Missions;

/// <summary>The measures of a mission, summed over its phases and jumps.</summary>
internal sealed class MissionTally(MissionCore mission, Discounting discounting = default) : Measures
{
    private readonly Sum[] values = new Sum[mission.Size];
    private readonly Sum[] rewards = new Sum[mission.RewardNames.Length];
    private readonly Sum[] flows = new Sum[mission.FlowNames.Length];
    private Sum up,
        down,
        failures;

    /// <summary>The latest chain's measures are read only on demand, since a rate may be infinite at an instant.</summary>
    private (Measures? Measures, double Weight) latest;

    public Discounting Discounting => discounting;

    /// <summary>A sum is as accurate as its least accurate part.</summary>
    public Accuracy Accuracy { get; private set; } = MissionMass.Exact;

    public override string[] RewardNames => mission.RewardNames;

    public override string[] FlowNames => mission.FlowNames;

    public override bool HasDownStates => mission.HasDownStates;

    public override double Up => up.Value;

    public override double Down => down.Value;

    public override double Failures =>
        failures.Value + (latest.Measures is { HasDownStates: true } own ? latest.Weight * own.Failures : 0);

    public override double Reward(int index)
    {
        int own = Array.IndexOf(latest.Measures?.RewardNames ?? [], RewardNames[index]);
        return rewards[index].Value + (own < 0 ? 0 : latest.Weight * latest.Measures!.Reward(own));
    }

    public override double Flow(int index)
    {
        int own = Array.IndexOf(latest.Measures?.FlowNames ?? [], FlowNames[index]);
        return flows[index].Value + (own < 0 ? 0 : latest.Weight * latest.Measures!.Flow(own));
    }

    public Outcome ToOutcome() => new(Array.ConvertAll(values, value => value.Value), this, Accuracy);

    /// <summary>
    /// Adds a probability or time for each of the mission's states, under a phase's labels. What the phase's own states
    /// earn is left to <see cref="AddChain"/>, since it may depend on the time and on moves.
    /// </summary>
    public void AddStates(Stage phase, double[] amounts, Accuracy accuracy)
    {
        for (int place = 0; place < amounts.Length; place++)
        {
            values[place].Add(amounts[place]);
            (phase.IsDown(place) ? ref down : ref up).Add(amounts[place]);
        }

        if (phase.Places.Length < amounts.Length)
        {
            var carried = phase.WithOwn(amounts, new double[phase.Places.Length]);
            for (int i = 0; i < rewards.Length; i++)
            {
                rewards[i].Add(Weigh(carried, phase.Labels.Rewards[i], $"The reward '{RewardNames[i]}'"));
            }
        }

        Accuracy = accuracy.Error >= Accuracy.Error ? accuracy : Accuracy;
    }

    /// <summary>Adds the rewards, flows and failures of a phase's own chain.</summary>
    public void AddChain(Measures measures, double weight)
    {
        if (latest.Measures is { } earlier)
        {
            Fold(rewards, RewardNames, earlier.RewardNames, earlier.Reward, latest.Weight);
            Fold(flows, FlowNames, earlier.FlowNames, earlier.Flow, latest.Weight);
            failures.Add(earlier.HasDownStates ? latest.Weight * earlier.Failures : 0);
        }

        latest = (measures, weight);
    }

    /// <summary>Adds the flows of a jump and what its moves earn. It takes no time, so no state earns.</summary>
    public void AddJump(Stage jump, double[] mass, double weight)
    {
        var own = jump.Own(mass);
        var measures = new ChainMeasures(jump.Core.AsConstant!, new double[own.Length], own);
        Fold(rewards, RewardNames, measures.RewardNames, measures.Reward, weight);
        Fold(flows, FlowNames, measures.FlowNames, measures.Flow, weight);
    }

    public void AddFailures(double count) => failures.Add(count);

    private static void Fold(Sum[] sums, string[] names, string[] ownNames, Func<int, double> read, double weight)
    {
        for (int own = 0; own < ownNames.Length; own++)
        {
            sums[Array.IndexOf(names, ownNames[own])].Add(weight * read(own));
        }
    }
}
