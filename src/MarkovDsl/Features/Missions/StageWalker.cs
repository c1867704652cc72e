using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Missions;

/// <summary>A stage's walker in the places, flows and rewards of its mission. A state that it cannot name stays put.</summary>
internal sealed class StageWalker : Walker<int>
{
    private readonly Walker<int> own;
    private readonly int[] places;
    private readonly int[] stateAt;

    public StageWalker(Walker<int> own, Stage stage, int[] stateAt, MissionCore mission)
    {
        (this.own, places, this.stateAt) = (own, stage.Places, stateAt);
        var core = stage.Core;
        int[] flowOf = Array.ConvertAll(core.FlowNames, name => Array.IndexOf(mission.FlowNames, name));
        Flows = own.Flows is null ? flowOf : Array.ConvertAll(own.Flows, flow => flow < 0 ? flow : flowOf[flow]);
        Rewards = Array.ConvertAll(mission.RewardNames, name =>
            own.Rewards.ElementAtOrDefault(Array.IndexOf(core.Labels.RewardNames, name))
        );
    }

    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int fired)
    {
        int state = stateAt[place];
        if (state < 0)
        {
            fired = Nothing;
            return double.PositiveInfinity;
        }

        double then = own.Next(ref state, now, horizon, random, out fired);
        place = places[state];
        return then;
    }
}
