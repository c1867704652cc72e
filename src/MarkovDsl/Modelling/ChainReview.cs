using MarkovDsl.Core;
using MarkovDsl.Solvers.Graphs;

namespace MarkovDsl.Modelling;

/// <summary>Looks in a built chain for the slips that the analyzer looks for, with the parameters really used.</summary>
internal sealed class ChainReview<TState>(StateSpace<TState> space, ProcessCore core)
    where TState : notnull
{
    /// <summary>The chain before any change that the user asked for, if that has left the states as they were.</summary>
    private readonly ProcessCore declared = core.Info.Declared is { } first && first.Size == core.Size ? first : core;

    public static ModelWarning StartsDown(TState state) =>
        new(
            "MKV028",
            $"The model starts in {StateSpace<TState>.Describe(state)}, which is down, so its reliability is 0. "
                + "If that start is meant, declare the working one and call StartingIn."
        );

    public IEnumerable<ModelWarning> Warnings() =>
        core.Info.IsExploredOnDemand
            ? DownStart()
            : [.. NeverDown(), .. IdleTransitions(), .. FixedFields(), .. DownStart()];

    private IEnumerable<ModelWarning> NeverDown()
    {
        if (core.Labels.Down is not { } down)
        {
            yield break;
        }

        double[] eitherStart = [.. core.Start.Zip(declared.Start, Math.Max)];
        bool[] reached = Reachability.From(declared.Graph, eitherStart);
        if (!reached.Where((isReached, state) => isReached && down[state]).Any())
        {
            yield return new(
                "MKV023",
                "No down state can be reached from the start, so the availability is exactly 1. "
                    + "Check which states are down, and the transitions that should lead there."
            );
        }
    }

    // A listed state counts even if the start does not reach it, since a phase of a mission may be brought there.
    private IEnumerable<ModelWarning> IdleTransitions()
    {
        HashSet<string> neverMoves = [.. declared.FlowNames];
        HashSet<string> loops = [];
        foreach (var (from, to, name) in declared.Edges.TakeWhile(_ => neverMoves.Count > 0))
        {
            if (name is not null && from == to)
            {
                loops.Add(name);
            }
            else if (name is not null)
            {
                neverMoves.Remove(name);
            }
        }

        foreach (string name in declared.FlowNames.Where(neverMoves.Contains))
        {
            if (!loops.Contains(name))
            {
                string value = declared.IsDiscrete ? "probability" : "rate";
                yield return new("MKV024", $"The transition '{name}' never fires: its {value} is 0 in every state.");
            }
            else if (!declared.IsDiscrete && core.Info.UncountedRules?.Contains(name) == true)
            {
                yield return new("MKV024", $"The rule '{name}' never changes the state, and nothing reads its flow.");
            }
        }
    }

    // If nothing moves at all, the rules are at fault and not each field.
    private IEnumerable<ModelWarning> FixedFields() =>
        from field in space.Codec?.Fields ?? []
        where space.Count > 1
        let value = field.Read(space[0])
        where space.All(state => field.Read(state) == value)
        select new ModelWarning(
            "MKV025",
            $"The field '{field.Name}' never changes: it is {field.WordFor(value)} in every state."
        );

    private IEnumerable<ModelWarning> DownStart()
    {
        // A start that the user has set is another array, even if it holds the same.
        if (core.Labels.Down is { } down && ReferenceEquals(core.Start, declared.Start))
        {
            int[] starts = [.. Enumerable.Range(0, core.Size).Where(state => core.Start[state] > 0)];
            if (Array.TrueForAll(starts, state => down[state]))
            {
                yield return StartsDown(space[starts[0]]);
            }
        }
    }
}
