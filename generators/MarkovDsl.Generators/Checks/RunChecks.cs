using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Checks;

/// <summary>The checks that run the model. A slip has many consequences, so the first check that finds one ends them.</summary>
internal static class RunChecks
{
    /// <summary>The mistakes after which the model is not the one that was meant, so that running it says nothing new.</summary>
    private static readonly DiagnosticDescriptor[] Explanations =
    [
        Mistakes.NoEffect,
        Mistakes.WritesToModel,
        Mistakes.RunTimeDivision,
        Mistakes.Unmarked,
        Mistakes.TimeAsRate,
    ];

    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        if (
            scope.Diagnostics.Exists(found => Explanations.Contains(found.Descriptor))
            || ModelRun.Of(scope, model.Declared) is not { } run
        )
        {
            return;
        }

        if (StartsDownCheck.Run(run) || BadValueCheck.Run(run))
        {
            return;
        }

        if (!run.Search.IsComplete)
        {
            model.Runaway = RunawayCheck.Find(run);
        }
        else if (!OffByOneCheck.Run(run))
        {
            NeverCheck.Run(model, run);
        }
    }
}
