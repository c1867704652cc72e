using MarkovDsl.Core;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Systems;

namespace MarkovDsl.Features.Systems;

/// <summary>Writes a system out as one plain chain.</summary>
internal static class Expansion
{
    private const double BytesPerState = 100;
    private const double BytesPerMove = 64;

    /// <summary>Each cluster is first explored alone up to this many states, since their sizes multiply.</summary>
    private const int StatesOfTrial = 20_000;

    public static ContinuousChain<SystemState> Of(SystemCore core, SolveContext context)
    {
        var (system, whole) = (core.System, core.Whole);
        if (whole.Schedules.FirstOrDefault() is { } test)
        {
            throw new ModelException(
                $"The system has no plain chain, since the test '{test.Name}' moves it at fixed times. Put the question to the system itself."
            );
        }

        double moves = whole.Components.Sum(each => Math.Min(each.Count, each.Chain.Size) * each.Chain.MovesPerState);
        int limit = (int)
            Math.Min(context.Options.MaxStates, MemoryBudget.Bytes / (BytesPerState + (BytesPerMove * moves)));
        var chain = IsPlainlyOver(limit, core, context) ? null : JointExplorer.Explore(whole, null, limit, context);
        if (chain is null)
        {
            throw new SolverException(
                FormattableString.Invariant(
                    $"The system has up to {Math.Min(whole.MostStates, double.MaxValue):G3} states, and a plain chain of over {limit:N0} cannot be held. "
                ) + "Put the question to the system itself, which solves its parts apart."
            );
        }

        PaletteVector<double>[] rewards =
        [
            .. system.Rewards.Select(reward =>
                new PaletteVector<bool>(chain.Mark(reward)).Select(holds => holds ? 1.0 : 0)
            ),
        ];
        var labels = new StateLabels(chain.Mark(new Negation(system.Flat.Works)), system.RewardNames, rewards);
        return new(
            new(
                new JointStates(chain),
                new(OneFlowPerName(chain.Table), null, chain.Start, labels, system.Definition.Info)
            )
        );
    }

    /// <summary>The names of some flows without repeats, and the place of each among those.</summary>
    public static (string[] Names, int[] Places) Distinct(IEnumerable<string> flows)
    {
        var places = flows.Distinct().Index().ToDictionary(each => each.Item, each => each.Index);
        return ([.. flows.Distinct()], [.. flows.Select(name => places[name])]);
    }

    private static bool IsPlainlyOver(int limit, SystemCore core, SolveContext context) =>
        !core.StopsWhenDown
        && core.Whole.MostStates > limit
        && core.System.Flat.Independent()
            .Select(cluster => JointExplorer.Explore(cluster, null, StatesOfTrial, context)?.Size ?? cluster.MostStates)
            .Aggregate(1.0, (product, size) => product * size) > limit;

    /// <summary>The components of one list share the names of their flows.</summary>
    private static TransitionTable OneFlowPerName(TransitionTable table)
    {
        var (names, places) = Distinct(table.FlowNames);
        return new(Renamed(table.Changes), table.Loops is { } loops ? Renamed(loops) : null, names);

        NamedMatrix Renamed(NamedMatrix matrix) =>
            matrix with
            {
                Flows = matrix.Flows.Select(flow => flow == NamedMatrix.Unnamed ? flow : places[flow]),
            };
    }
}
