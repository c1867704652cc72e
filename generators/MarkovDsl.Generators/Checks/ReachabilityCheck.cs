using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV007: a state cannot be reached. States that lie behind another unreachable one share its warning.</summary>
internal static class ReachabilityCheck
{
    private const int MostNames = 5;

    public static void Run(CheckedModel model)
    {
        var leftOut = model.Declared.Transitions.LeftOut;
        if (
            model.Definition.Rules.Count > 0
            || leftOut.Exists(ends => ends.To is null)
            || model.OnlyServesInMissions
            || model.Start is not { } start
        )
        {
            return;
        }

        var edges = model
            .Transitions.Select(written => (written.Transition.From, written.Transition.To))
            .Concat(leftOut.Select(ends => (From: ends.From ?? start, To: ends.To!.Value)))
            .ToList();
        var targets = edges.ToLookup(edge => edge.From, edge => edge.To);
        var entered = new HashSet<int>(edges.Where(edge => edge.From != edge.To).Select(edge => edge.To));
        var reached = new HashSet<int>();
        Graphs.Spread(start, targets, reached);

        // A model that borrows its enum, as a mission's phase does, need not use all of it.
        var candidates = Enumerable
            .Range(0, model.States.Count)
            .Where(state => !model.Declared.States.IsBorrowed || entered.Contains(state) || targets.Contains(state));
        foreach (int state in candidates.OrderBy(entered.Contains).Where(state => !reached.Contains(state)))
        {
            var behind = Graphs
                .Spread(state, targets, reached)
                .Skip(1)
                .Select(other => $"'{model.States[other].Name}'")
                .ToList();
            string others =
                string.Join(", ", behind.Take(MostNames))
                + (behind.Count > MostNames ? $" and {behind.Count - MostNames} more" : "");
            model.Unreachable.Add(state);
            model.Scope.Report(
                Mistakes.Unreachable,
                model.Scope.Locate(model.States[state]),
                $"The state '{model.States[state].Name}' cannot be reached from the start, '{model.States[start].Name}'"
                    + (behind.Count > 0 ? $", and so neither can {others}" : "")
                    + ": is a transition into it missing?"
            );
        }
    }
}
