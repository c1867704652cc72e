using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV008 and MKV009: a state has no way out unless it says so, or has one although it says not.</summary>
internal static class ExitCheck
{
    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        var exits = model.Transitions.ToLookup(written => written.Transition.From);
        var entered = new HashSet<int>(model.Transitions.Select(written => written.Transition.To));
        bool mayEndAnywhere = model.Marked(Known.Down).Any() || model.OnlyServesInMissions;
        for (int index = 0; index < model.States.Count; index++)
        {
            var state = model.Definition.State.Members[index];
            var leaving = exits[index].Where(written => written.Transition.To != index).ToList();
            if (state.IsAbsorbing && leaving.Find(written => written.Transition.Constant != 0) is { } leak)
            {
                scope.Report(
                    Mistakes.LeakyAbsorbing,
                    scope.Locate(leak.Attribute.Syntax()),
                    $"'{state.Name}' is marked absorbing, but this leads out of it, to "
                        + $"'{model.States[leak.Transition.To].Name}': remove the transition or the mark"
                );
            }

            bool isExplained =
                state.IsAbsorbing
                || state.IsDown
                || mayEndAnywhere
                || scope.IsDiscrete && exits[index].Any()
                || model.Declared.States.IsBorrowed && !entered.Contains(index)
                || model.States[index].Attribute(Known.State)?.IsUnfinished() == true;
            if (
                leaving.Count == 0
                && !isExplained
                && !model.HasUnknownExits(index)
                && !model.Unreachable.Contains(index)
            )
            {
                scope.Report(
                    Mistakes.DeadEnd,
                    scope.Locate(model.States[index]),
                    $"The state '{state.Name}' has no way out: add a transition, or mark it "
                        + "[State(Absorbing = true)] if the model is meant to end there",
                    Remedy.MarkAbsorbing
                );
            }
        }
    }
}
