using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>A warning that something never happens.</summary>
/// <param name="Holds">Whether a search, complete or not, has found nothing against it.</param>
internal sealed record Claim(
    DiagnosticDescriptor Mistake,
    Location Location,
    string Message,
    Func<Exploration, bool> Holds
)
{
    /// <summary>Whether it must also survive other counts and thresholds, and not only other switches.</summary>
    public bool HoldsForAnySize { get; init; } = true;

    /// <summary>Whether another start could refute it.</summary>
    public bool DependsOnStart { get; init; } = true;
}

/// <summary>Tries to refute claims by running the model with other parameters. A claim that cannot be tried is dropped.</summary>
internal sealed class Doubt(ModelRun run, List<Claim> claims)
{
    private long stepsLeft = 2 * Explorer.Budget;

    public static List<Claim> Survivors(ModelRun run, List<Claim> claims)
    {
        if (claims.Count == 0)
        {
            return claims;
        }

        var doubt = new Doubt(run, claims);
        var variations = new Variations(run.Setting, run.Model.Interpreter.Layouts);
        doubt.Try(variations.Switches(), _ => true, mustEnd: true);
        doubt.Try(variations.Sizes(run.RealsDecide), claim => claim.HoldsForAnySize, mustEnd: true);

        // These may be far larger than the main one, so only what a short search finds against a claim counts.
        doubt.Try(run.Settings.InProject.Select(variations.Completed), _ => true, mustEnd: false);
        doubt.Try(variations.Doublings(), claim => claim.HoldsForAnySize, mustEnd: false);
        return claims;
    }

    private void Try(IEnumerable<Setting> settings, Predicate<Claim> applies, bool mustEnd)
    {
        const int StepsToBegin = 2_000;
        foreach (var setting in settings.TakeWhile(_ => claims.Exists(applies) && (mustEnd || stepsLeft > 0)))
        {
            stepsLeft -= StepsToBegin;
            if (stepsLeft <= 0 && mustEnd)
            {
                claims.RemoveAll(applies);
            }
            else if (run.Settings.Construct(setting) is { } instance)
            {
                var search = Explorer.Run(
                    run.Model,
                    instance,
                    mustEnd ? stepsLeft : Math.Min(stepsLeft, Explorer.Budget / 8)
                );
                stepsLeft -= search.Steps;

                // Parameters with which the model is refused are not ones that it was written for.
                bool isOpen = mustEnd && !search.IsComplete && search.Fault is null;
                claims.RemoveAll(claim => applies(claim) && (isOpen || !claim.Holds(search)));
            }
            else if (!setting.IsKnown && mustEnd && run.Setting.IsKnown)
            {
                claims.RemoveAll(applies);
            }
        }
    }
}
