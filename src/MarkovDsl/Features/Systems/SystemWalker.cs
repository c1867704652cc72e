using System.Runtime.InteropServices;
using MarkovDsl.Core;
using MarkovDsl.Features.Simulation;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Systems;

namespace MarkovDsl.Features.Systems;

/// <summary>Where a path of a system is.</summary>
/// <param name="State">Its state.</param>
/// <param name="IsTested">Whether any tests of this very time have been made, which is so except at time 0.</param>
internal readonly record struct SystemPlace(SystemState State, bool IsTested);

/// <summary>Walks a system by its rules, with no chain, and makes its tests as they fall due.</summary>
internal sealed class SystemWalker(
    Dynamics dynamics,
    TestCalendar calendar,
    int[] flowPlaces,
    CancellationToken cancellationToken
) : Walker<SystemPlace>
{
    private readonly List<double> rates = [];

    public static Simulator<SystemState> Simulator(SystemCore core, long seed)
    {
        var (system, whole) = (core.System, core.Whole);
        var layout = new StateLayout(whole.Components);
        var calendar = new TestCalendar(whole.Schedules);
        var shared = new Dynamics(whole, layout, default);
        var (flowNames, flowPlaces) = Expansion.Distinct([.. shared.Flows.Select(flow => flow.Name)]);
        int works = shared.Compile(system.Flat.Works);
        var rewards = system.RewardNames.Zip(Array.ConvertAll(system.Rewards, shared.Compile), (name, holds) =>
            new SimulatedReward<SystemPlace>(name, place => shared.HoldsIn(holds, place.State.Packed) ? 1 : 0, 0, 1)
        );
        return new(
            seed,
            new SimulationModel<SystemState, SystemPlace>(
                system.Definition.Info,
                false,
                flowNames,
                [
                    .. JointStart
                        .Of(layout)
                        .Select(start => (new SystemPlace(new(layout, start.State), false), start.Probability)),
                ],
                place => place.State,
                new SimulatedLabels<SystemPlace>(place => !shared.HoldsIn(works, place.State.Packed), [.. rewards]),
                (_, _, token) => () => new SystemWalker(new(whole, layout, token), calendar, flowPlaces, token)
            )
        );
    }

    public override double Next(ref SystemPlace place, double now, double horizon, SeededRandom random, out int flow)
    {
        ulong[] state = place.State.Packed;
        dynamics.Expand(state);
        rates.Clear();
        dynamics.Moves.ForEach(move => rates.Add(move.Rate));
        double total = Sum.Of(CollectionsMarshal.AsSpan(rates));
        double then = total > 0 ? now + Wait(total, isDiscrete: false, random) : double.PositiveInfinity;
        flow = NamedMatrix.Unnamed;
        double test = calendar.NextAfter(place.IsTested || now > 0 ? now : -1);
        for (; test <= Math.Min(then, horizon * (1 + TestCalendar.Slack)); test = calendar.NextAfter(test))
        {
            cancellationToken.ThrowIfCancellationRequested();
            ulong[] tested = [.. state];
            double time = test;
            dynamics.Test(tested, schedule => TestCalendar.IsDue(schedule, time));
            if (!tested.AsSpan().SequenceEqual(state))
            {
                place = new(new(dynamics.Layout, tested), IsTested: true);
                return Math.Min(test, horizon);
            }
        }

        if (then <= horizon)
        {
            int chosen = Choose(CollectionsMarshal.AsSpan(rates), total, random);
            int own = dynamics.Moves[chosen].Flow;
            flow = own == NamedMatrix.Unnamed ? own : flowPlaces[own];
            place = new(new(dynamics.Layout, dynamics.Target(chosen).ToArray()), IsTested: true);
        }

        return then;
    }
}
