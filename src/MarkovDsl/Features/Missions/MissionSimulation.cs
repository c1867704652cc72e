using System.Collections.Concurrent;
using MarkovDsl.Core;
using MarkovDsl.Features.Simulation;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Missions;

/// <summary>Leads the simulator's runs through the phases and jumps of a mission. Threads share it.</summary>
internal sealed class MissionSimulation
{
    private readonly MissionCore mission;
    private readonly Dictionary<Stage, (int[] StateAt, SimulatedLabels<int> Labels)> stages = new(
        ReferenceEqualityComparer.Instance
    );

    private MissionSimulation(MissionCore mission)
    {
        this.mission = mission;
        foreach (var stage in mission.Timetable.First.Stages.Concat(mission.Timetable.Repeated.Stages))
        {
            int[] stateAt = stage.StatesAt(mission.Size);
            stages[stage] = (stateAt, LabelsOf(stage, stateAt));
        }
    }

    /// <param name="mission">The mission.</param>
    /// <param name="space">The states of its first places, which may not be all.</param>
    /// <param name="info">Its name and unit.</param>
    /// <param name="seed">The seed.</param>
    public static Simulator<TState> Of<TState>(MissionCore mission, StateSpace<TState> space, ModelInfo info, long seed)
        where TState : notnull
    {
        mission.Timetable.RequireTimeToPass();
        var simulation = new MissionSimulation(mission);
        var model = new SimulationModel<TState, int>(
            info,
            mission.Timetable.IsDiscrete,
            mission.FlowNames,
            SimulationModels.Starts(mission.Start),
            place => place < space.Count ? space[place] : throw Nameless(typeof(TState)),
            simulation.Overall(),
            simulation.Courses
        )
        {
            Listed = SimulationModels.IfFew(space),
            HasState = space.Count < mission.Size ? place => place < space.Count : null,
        };
        return new(seed, model);
    }

    private static ModelException Nameless(Type states) =>
        new($"A jump has led the path to a state that {states.Name} has no name for. Give it that state, or use Run.");

    /// <summary>A stage's labels: the mission's for what is earned in states, and its chain's for all else.</summary>
    private SimulatedLabels<int> LabelsOf(Stage stage, int[] stateAt)
    {
        var own = SimulatedLabels.Of(stage.Core.Labels, stage.Core.EarnsOnMoves).Rewards;
        var carried = SimulatedLabels.Of(new(stage.Labels.Down, mission.RewardNames, stage.Labels.Rewards), _ => false);
        return new(carried.IsDown, Array.ConvertAll(carried.Rewards, Completed));

        SimulatedReward<int> Completed(SimulatedReward<int> reward)
        {
            if (Array.Find(own, each => each.Name == reward.Name) is not { IsPlain: false } part)
            {
                return reward;
            }

            return (
                reward with
                {
                    InStateAt = Placed(part.InStateAt),
                    OnStayAt = Placed(part.OnStayAt),
                    OnStay = part.OnStay is { } onStay
                        ? place => stateAt[place] < 0 ? 0 : onStay(stateAt[place])
                        : null,
                    OnMove = part.OnMove is { } onMove
                        ? (from, to, time) => onMove(stateAt[from], stateAt[to], time)
                        : null,
                    CountsMoves = part.CountsMoves,
                }
            ).Bounded();
        }

        Func<int, double, double>? Placed(Func<int, double, double>? timed) =>
            timed is null ? null : (place, time) => stateAt[place] < 0 ? 0 : timed(stateAt[place], time);
    }

    /// <summary>The first phase's labels, with the bounds that hold in all stages.</summary>
    private SimulatedLabels<int> Overall()
    {
        var first = stages[mission.Timetable.First.Stages[0]].Labels;
        return new(first.IsDown, [.. first.Rewards.Select(Widened)]);

        SimulatedReward<int> Widened(SimulatedReward<int> reward, int index)
        {
            var all = stages
                .Select(pair => (IsJump: pair.Key.Duration is null, Reward: pair.Value.Labels.Rewards[index]))
                .Where(each => !each.IsJump || each.Reward.CountsMoves)
                .Select(each => each.Reward)
                .ToList();
            return reward with
            {
                Floor = all.Min(each => each.Floor),
                Ceiling = all.Max(each => each.Ceiling),
                CountsMoves = all.Exists(each => each.CountsMoves),
            };
        }
    }

    private Func<Course<int>> Courses(double origin, double horizon, CancellationToken token)
    {
        var timetable = mission.Timetable;
        var (first, last) = (timetable.Find(origin), timetable.Find(horizon));

        // Rates that vary are read only while their phase runs, so such a phase has walkers for each repeat.
        ConcurrentDictionary<(int[] Stage, long Pass), Lazy<Func<Walker<int>>>> sources = [];
        return () =>
        {
            Dictionary<(int[] Stage, long Pass), Walker<int>> walkers = [];
            return (start, follower) => Run(start, follower, WalkerOf);

            Walker<int> WalkerOf(Stage stage, long pass, double from, double to)
            {
                int[] stateAt = stages[stage].StateAt;
                var key = (stateAt, stage.Core.AsConstant is null ? pass : -1);
                return walkers.TryGetValue(key, out var known) ? known : Make(stage, key, from, to);
            }

            Walker<int> Make(Stage stage, (int[] StateAt, long) key, double from, double to)
            {
                var source = sources.GetOrAdd(key, _ => new(() => stage.Core.Walkers(from, to, token))).Value;
                return walkers[key] = new StageWalker(source(), stage, key.StateAt, mission);
            }
        };

        int Run(int place, Follower<int> follower, Func<Stage, long, double, double, Walker<int>> walkerOf)
        {
            for (long number = first.Pass; number <= last.Pass; number++)
            {
                var (pass, offset) = (timetable[number], timetable.Begin(number));
                double since = number == first.Pass && origin > 0 ? first.Elapsed : double.NegativeInfinity;
                double until = number == last.Pass ? last.Elapsed : pass.Length;
                foreach (var leg in pass.Legs)
                {
                    if (leg.End <= since)
                    {
                        continue;
                    }

                    var labels = stages[leg.Phase].Labels;
                    double from = Math.Max(origin, offset + leg.Begin);
                    double to = number == last.Pass && leg.End >= until ? horizon : offset + leg.End;
                    follower.Enter(labels, place);
                    if (Math.Min(leg.End, until) > Math.Max(leg.Begin, since) && to > from)
                    {
                        place = follower.Follow(walkerOf(leg.Phase, number, from, to), labels, place, from, to);
                    }

                    if (leg.End > until)
                    {
                        return place;
                    }

                    foreach (var jump in leg.Jumps)
                    {
                        place = follower.Jump(walkerOf(jump, number, 0, 1), stages[jump].Labels, place, to);
                    }
                }

                follower.Enter(stages[pass.Legs[^1].Phase].Labels, place);
            }

            return place;
        }
    }
}
