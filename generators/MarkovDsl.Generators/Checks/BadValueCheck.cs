using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Running;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV027: in a reachable state a rate, a row or a reward is such that the model will be refused.</summary>
internal static class BadValueCheck
{
    /// <summary>How far a model that reads the time is followed if the project asks for no constant time.</summary>
    private const double FewSteps = 10;

    public static bool Run(ModelRun run)
    {
        var (model, search) = (run.Model, run.Search);
        double? horizon = null;
        if (search.Fault is null && model.ReadsTime && !run.Uses.StartsLater)
        {
            horizon = run.Uses.Horizon(run.Setting) ?? (model.Scope.IsDiscrete ? FewSteps : 0);
            search = Explorer.Run(model, search.Model, Explorer.Budget, horizon);
        }

        if (search.Fault is not var (location, message) || !run.HoldsForOtherCreations(other => other.Fault is not null, horizon))
        {
            return false;
        }

        model.Scope.Report(Mistakes.BadValue, location, run.Premise + message);
        return true;
    }
}
