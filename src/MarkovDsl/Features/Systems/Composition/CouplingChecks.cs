using MarkovDsl.Features.Systems.Couplings;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Systems.Composition;

/// <summary>Finds couplings that are each well formed, but do not go together or can do nothing.</summary>
internal static class CouplingChecks
{
    public static void Run(FlatSystem system)
    {
        foreach (var crews in ByComponent<RepairCrew>(system).Where(crews => crews.Count() > 1))
        {
            throw new ModelException(
                $"'{system.Components[crews.Key].Name}' is served by {string.Join(" and by ", crews.Select(crew => $"'{crew.Name}'"))}. "
                    + "A component can have one place in one crew."
            );
        }

        foreach (var causes in ByComponent<CommonCause>(system))
        {
            double total = causes.Sum(cause => cause.Beta);
            if (total > 1 + ProbabilitySum.Slack(causes.Count()))
            {
                throw new ModelException(
                    $"The betas of {string.Join(" and ", causes.Select(cause => $"'{cause.Name}'"))} sum to {TextTable.Number(total)} "
                        + $"for '{system.Components[causes.Key].Name}', which is over 1."
                );
            }
        }

        foreach (var cause in system.Dependences.OfType<CommonCause>().Where(cause => cause.Components.Length > 1))
        {
            RequireSharedFailure(system, cause);
        }
    }

    private static ILookup<int, T> ByComponent<T>(FlatSystem system)
        where T : Dependence =>
        system
            .Dependences.OfType<T>()
            .SelectMany(dependence => dependence.Involved, (dependence, component) => (dependence, component))
            .ToLookup(each => each.component, each => each.dependence);

    /// <summary>States match by name, so models that name them differently would silently share nothing.</summary>
    private static void RequireSharedFailure(FlatSystem system, CommonCause cause)
    {
        var failures = CommonCause.SharedFailures(
            cause.Components.Select(index => (index, system.Components[index].Chain))
        );
        int[] failing = [.. failures.SelectMany(alike => alike).Select(failure => failure.Place).Distinct()];
        var sharing = failures
            .Where(alike => alike.Length > 1)
            .SelectMany(alike => alike)
            .Select(failure => failure.Place);
        foreach (int alone in failing.Length > 1 ? failing.Except(sharing) : [])
        {
            throw new ModelException(
                $"The common cause '{cause.Name}' cannot strike '{system.Components[alone].Name}' together with any other of its components: "
                    + "they have no move from an up to a down state in common. States match by name."
            );
        }
    }
}
