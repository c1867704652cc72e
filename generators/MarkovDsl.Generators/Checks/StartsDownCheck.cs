using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Running;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV028: the declared start is a down state. A later phase of a mission, such as a repair, may start there.</summary>
internal static class StartsDownCheck
{
    public static bool Run(ModelRun run)
    {
        var (model, search) = (run.Model, run.Search);

        // Without rules, a start that has no way out has left every other state unreachable, which is reported.
        bool isStuck = model.IsEnum && model.Rules.Length == 0 && search.Reachable == 1;
        if (!search.StartsDown || isStuck || run.Uses.SharesStates || run.Uses.IsLaterPhase)
        {
            return false;
        }

        if (!run.HoldsForOtherCreations(other => other.StartsDown))
        {
            return false;
        }

        var start = search.Visits[0].State;
        model.Scope.Report(
            Mistakes.StartsDown,
            model.Scope.Locate(model.Initial ?? model.Declared.States.Members[model.MemberOf(start)]),
            $"{run.Premise}The model starts in {model.Shape.Describe(start)}, which is down, so its reliability is 0: "
                + "correct the start or the test for down states, or call StartingIn if that start is meant"
        );
        return true;
    }
}
