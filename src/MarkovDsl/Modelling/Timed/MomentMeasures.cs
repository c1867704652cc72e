using MarkovDsl.Core;
using MarkovDsl.Kernels;

namespace MarkovDsl.Modelling.Timed;

/// <summary>
/// The measures of a distribution at one time. The rules are run at that time only when a figure needs the moves, since
/// a life table may end at the horizon.
/// </summary>
internal sealed class MomentMeasures<TState>(
    TimedModel<TState> model,
    StateSpace<TState> space,
    StateLabels labels,
    double[] mass,
    double time
) : StateMeasures(labels, mass)
    where TState : notnull
{
    public override string[] FlowNames => model.FlowNames;

    public override double Failures => Moving.Failures;

    /// <summary>The measures of the moves that are made at this time, and of the rewards that do not change with it.</summary>
    private Measures Moving => field ??= ReadMoves();

    public override double Flow(int index) => Moving.Flow(index);

    public override double Reward(int index)
    {
        var reward = model.Rewards[index];
        bool needsMoves =
            reward.OnMove is not null
            || reward.OnMoveAt is not null
            || model.ListedRewards.Any(each => each.Reward == index);
        var total = new Sum(needsMoves ? Moving.Reward(index) : base.Reward(index), 0);
        for (int state = 0; reward.ValueAt is not null && state < Values.Length; state++)
        {
            total.Add(
                Values[state] > 0 ? Values[state] * Labelling.RewardAt(space[state], time, reward, model.IsDiscrete) : 0
            );
        }

        return total.Value;
    }

    private Measures ReadMoves()
    {
        var source = new RuleSource<TState>(model with { Start = [.. space.Zip(Values)] }, default);
        double[] start = source.Catalogue.Start;
        var exact = new Accuracy(SolverMethod.Automatic, 0, isProven: true, 0);
        return source.Answer(start, source.RatesOfCounters(start, time), exact).Outcome.Measures;
    }
}
