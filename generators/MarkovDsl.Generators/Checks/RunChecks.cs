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
        Mistakes.WrongWay,
        Mistakes.ExclusiveMoves,
        Mistakes.Miscount,
        Mistakes.WrongArgument,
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

        int known = scope.Diagnostics.Count;
        if (StartsDownCheck.Run(run) || BadValueCheck.Run(run) || TimeDomainCheck.Run(run))
        {
            return;
        }

        if (!run.Search.IsComplete)
        {
            model.Runaway = RunawayCheck.Find(run);
        }
        else if (!OffByOneCheck.Run(run))
        {
            Next(() => DividedShareCheck.Rewards(model, run));
            Next(() => NeverCheck.Run(model, run));
            Next(() => ResetCheck.Run(run));
            Next(() => DirectionCheck.Rules(run));
            Next(() => DirectionCheck.Failures(run));
            Next(() => ComplementCheck.Run(model, run));
        }

        // A count that falls without bound is reported where the model is built.
        if (model.Runaway is null || !run.Uses.IsBuilt)
        {
            Next(() => NegativeCountCheck.Run(run));
        }

        Next(() => SwappedStartCheck.Run(run));
        Next(() => FinalStateCheck.Run(model, run));
        Next(() => StayingCheck.Run(model, run));
        Next(() => CycleLengthCheck.Run(model, run));
        Next(() => model.Scenarios = new(run));

        void Next(Action check)
        {
            if (scope.Diagnostics.Count == known)
            {
                check();
            }
        }
    }
}
