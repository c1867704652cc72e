using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>
/// Listed rates with all else that totals count. After the transitions' counters comes one for each reward, for its
/// part that changes with time, and in steps one for each state, for how often it stays put without a written loop.
/// </summary>
/// <param name="rates">The transitions.</param>
/// <param name="labels">The rewards.</param>
/// <param name="stops">The states in which nothing is counted, if there are any.</param>
internal sealed class RewardedRates(ListedRates rates, StateLabels labels, bool[]? stops = null) : VaryingSource
{
    private readonly bool isTimed = Array.Exists(labels.TimedRewards, reward => reward is not null);
    private readonly bool isTimedOnMoves = Array.Exists(labels.TimedRewards, reward => reward?.OnMove is not null);

    public override int StateCount => rates.StateCount;

    public override double[] Breakpoints => rates.Breakpoints;

    public override string NameOf(int state) => rates.NameOf(state);

    public override bool Varies(int state) => isTimed || rates.Varies(state);

    public int RewardCounter(int reward) => rates.Transitions.Count + reward;

    public int StayCounter(int state) => RewardCounter(labels.RewardNames.Length) + state;

    public override void Read(int state, double time, VaryingRow row)
    {
        if (stops?[state] == true)
        {
            return;
        }

        rates.Read(state, time, row);
        if (rates.IsDiscrete && (isTimedOnMoves || labels.StayRewards.Length > 0))
        {
            double unwritten = 1 - Sum.Of(row.Values);
            row.Add(state, unwritten > 8 * Rounding.Unit ? unwritten : 0, StayCounter(state));
        }

        int moves = row.Count;
        for (int reward = 0; isTimedOnMoves && reward < labels.TimedRewards.Length; reward++)
        {
            if (labels.TimedRewards[reward]?.OnMove is not { } onMove)
            {
                continue;
            }

            double earned = 0;
            for (int i = 0; i < moves; i++)
            {
                double amount = row.Values[i] > 0 ? onMove(state, row.Terms[i].Target, time) : 0;
                earned += amount == 0 ? 0 : amount * row.Values[i];
            }

            row.Earn(RewardCounter(reward), earned);
        }
    }

    public override void ReadRewards(int state, double time, VaryingRow row)
    {
        for (int reward = 0; reward < labels.TimedRewards.Length && stops?[state] != true; reward++)
        {
            if (labels.TimedRewards[reward]?.InState is { } inState)
            {
                row.Earn(RewardCounter(reward), inState(state, time));
            }
        }
    }

    /// <summary>The measures that go with the time in each state and the totals of the counters.</summary>
    public FiredMeasures Totals(double[] times, Func<int, double> counted) =>
        new(
            labels,
            times,
            rates.Transitions,
            () => [.. Enumerable.Range(0, rates.Transitions.Count).Select(counter => Math.Max(0, counted(counter)))],
            () => [.. Enumerable.Range(0, StateCount).Select(state => counted(StayCounter(state)))]
        )
        {
            Timed = reward => counted(RewardCounter(reward)),
        };

    /// <summary>The measures of a distribution at one time. The rates are read only if a flow is asked for.</summary>
    public FiredMeasures Moment(double[] mass, double time)
    {
        var (byMoves, byStates) = (new Lazy<Tally>(() => Weigh(Read)), new Lazy<Tally>(() => Weigh(ReadRewards)));
        return new(
            labels,
            mass,
            rates.Transitions,
            () => byMoves.Value.ToArray(rates.Transitions.Count),
            () => [.. Enumerable.Range(0, StateCount).Select(state => byMoves.Value[StayCounter(state)])]
        )
        {
            Timed = reward =>
                byStates.Value[RewardCounter(reward)]
                + (labels.TimedReward(reward)?.OnMove is null ? 0 : byMoves.Value[RewardCounter(reward)]),
        };

        Tally Weigh(Action<int, double, VaryingRow> read)
        {
            var (tally, row) = (new Tally(), new VaryingRow());
            for (int state = 0; state < mass.Length; state++)
            {
                row.Clear();
                if (mass[state] > 0)
                {
                    read(state, time, row);
                }

                for (int i = 0; i < row.Count; i++)
                {
                    tally.Add(row.Terms[i].Counter, mass[state] * row.Values[i]);
                }
            }

            return tally;
        }
    }
}
