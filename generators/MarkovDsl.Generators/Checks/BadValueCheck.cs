using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Running;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV027: in a reachable state a rate, a row or a reward is such that the model will be refused.</summary>
internal static class BadValueCheck
{
    /// <summary>How many moves from the start any question or simulation is taken to come.</summary>
    private const int FewMoves = 10;

    /// <summary>Whether the model has such a state, reported or not.</summary>
    public static bool Run(ModelRun run)
    {
        var (model, search) = (run.Model, run.Search);
        double? horizon = null;

        // In steps, a model that reads the time is explored only as far as it is asked.
        if (model.ReadsTime && (search.Fault is null || model.Scope.IsDiscrete))
        {
            if (run.Uses.StartsLater)
            {
                return search.Fault is not null;
            }

            horizon = run.Uses.Horizon(run.Setting) ?? (model.Scope.IsDiscrete ? FewMoves : 0);
            search = Explorer.Run(model, search.Model, Explorer.Budget, horizon);
        }

        if (search.Fault is not { } fault)
        {
            return run.Search.Fault is not null;
        }

        bool isWithinHorizon = horizon is not null && model.Scope.IsDiscrete;
        bool isMet = isWithinHorizon || fault.Distance <= FewMoves || search.IsComplete || IsExploredWhole(run);
        if (isMet && run.HoldsForOtherCreations(other => other.Fault is not null, horizon))
        {
            model.Scope.Report(Mistakes.BadValue, fault.Location, run.Premise + fault.Message);
        }

        return true;
    }

    private static bool IsExploredWhole(ModelRun run) =>
        run.Model.Declared.Definition.Kind == ModelKind.Constant && run.Uses.IsBuilt;
}
