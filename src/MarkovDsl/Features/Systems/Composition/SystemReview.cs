using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Features.Systems.Composition;

/// <summary>Finds the slips that show only in a built system, such as a loop that misses the last of a list.</summary>
internal static class SystemReview
{
    private const int MostNamed = 8;

    public static IEnumerable<ModelWarning> Warnings(ComposedSystem system) =>
        [.. StartsDown(system), .. Unused(system)];

    private static IEnumerable<ModelWarning> StartsDown(ComposedSystem system)
    {
        bool allStartUp = system.Flat.Components.All(each =>
            !each.Chain.Start.Where((chance, state) => chance > 0 && each.Chain.Down[state]).Any()
        );
        var whileAllWork = system.Flat.Works.Substitute(_ => Formula.True);
        if (allStartUp && new DecisionDiagram(_ => 0, default).Compile(whileAllWork) == DecisionDiagram.False)
        {
            yield return new(
                "MKV028",
                "The system starts down, with all its components up. A structure says when it works, not when it fails."
            );
        }
    }

    private static IEnumerable<ModelWarning> Unused(ComposedSystem system)
    {
        var flat = system.Flat;
        HashSet<int> used =
        [
            .. system.Rewards.Append(flat.Works).SelectMany(formula => formula.Components()),
            .. flat.Dependences.SelectMany(dependence => dependence.Involved),
        ];
        foreach (var member in system.Definition.Members)
        {
            string[] names =
            [
                .. from component in member.Components
                where component.Count > 0 && !system.Placements[component.Number].Components.Any(used.Contains)
                select $"'{component.Name}'",
            ];
            if (names.Length > 0)
            {
                string listed =
                    string.Join(", ", names.Take(MostNamed)) + (names.Length > MostNamed ? " and more" : "");
                yield return new(
                    "MKV032",
                    $"Neither the structure, a reward nor another component depends on {listed}."
                );
            }
        }
    }
}
