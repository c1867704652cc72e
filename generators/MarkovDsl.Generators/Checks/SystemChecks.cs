using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV033 to MKV035, MKV037 and MKV038: what a system declares. The generator looks for errors too.</summary>
internal static class SystemChecks
{
    public static void FindErrors(DeclaredSystem system)
    {
        RequireOneStructure(system.Scope);
        RequireNoChain(system.Scope);
        RequireFitComponents(system);
        RequireOneUnit(system);
        ComponentCountCheck.Run(system);
    }

    /// <summary>MKV019: the first of a system's attributes in a type that is no model.</summary>
    public static IEnumerable<Diagnostic> Strays(INamedTypeSymbol type)
    {
        if (type.Has(Known.Model))
        {
            return [];
        }

        bool canBeModel = type is { TypeKind: TypeKind.Class, IsStatic: false };
        var marks = type.GetMembers().SelectMany(member => member.GetAttributes()).ToList();

        // A [Reward] beside them has been reported already.
        return (marks.Exists(Known.IsModelPart) ? [] : marks.Where(SystemReader.IsSystemPart))
            .Select(mark => mark.Syntax())
            .Where(mark => mark is not null)
            .Take(1)
            .Select(mark =>
                Mistakes.OutsideModel.At(
                    mark!.GetLocation(),
                    $"'{type.Name}' is not a model, so [{mark.Name}] does nothing in it: "
                        + (
                            canBeModel
                                ? $"put [MarkovModel] on '{type.Name}'"
                                : "move the member into a [MarkovModel] class"
                        ),
                    canBeModel ? Remedy.AddModelAttribute : null,
                    type.Name
                )
            );
    }

    private static void RequireOneStructure(ModelScope scope)
    {
        var structures = scope.Members.Where(member => member.HasSystemMark(SystemReader.Structure)).ToList();
        if (structures.Count == 0)
        {
            scope.Report(
                Mistakes.StructureCount,
                scope.Locate(scope.Model),
                $"The system '{scope.Model.Name}' does not say when it works: add '[Structure] Block Works(Parts p) => ...'"
            );
        }

        foreach (var extra in structures.Skip(1))
        {
            scope.Report(
                Mistakes.StructureCount,
                scope.Locate(extra),
                $"'{extra.Name}' is a second structure, beside '{structures[0].Name}': join them with & or |, or make one a [Reward]"
            );
        }
    }

    private static void RequireNoChain(ModelScope scope)
    {
        if (
            scope.IsDiscrete
            || scope.Attribute.Named("States") is not null
            || scope.Attribute.Named("Unbounded") is true
        )
        {
            scope.Report(
                Mistakes.ChainInSystem,
                scope.Locate(scope.Attribute.Syntax()),
                $"'{scope.Model.Name}' is a system, which runs in continuous time on the states of its components: its attribute takes only a Unit"
            );
        }

        string[] ofChains = [Known.Transition, Known.Initial, Known.Down];
        foreach (var member in scope.Members.Where(member => member is not ITypeSymbol && ofChains.Any(member.Has)))
        {
            scope.Report(
                Mistakes.ChainInSystem,
                scope.Locate(member),
                $"'{member.Name}' belongs in a chain, but '{scope.Model.Name}' is a system, whose moves, start and failures are those of its "
                    + "components: move it into a model of its own, and make that a [Component]"
            );
        }
    }

    private static void RequireFitComponents(DeclaredSystem system)
    {
        var scope = system.Scope;
        foreach (var (symbol, _, model) in system.Components)
        {
            if (model?.Flaw is { } flaw)
            {
                scope.Report(
                    Mistakes.UnfitComponent,
                    scope.Locate(symbol),
                    $"'{model.Type.Name}', the model of '{symbol.Name}', {flaw}"
                );
            }

            if (
                model is { IsSystem: true }
                && WayBack(model.Type, scope.Model, new(SymbolEqualityComparer.Default)) is { } way
            )
            {
                scope.Report(
                    Mistakes.ContainsItself,
                    scope.Locate(symbol),
                    $"The system '{scope.Model.Name}' contains itself, as {symbol.Name}{way}: give each level a type of its own"
                );
            }
        }
    }

    /// <summary>The path of components from one system to another, such as ".Left.Backup"; null if there is none.</summary>
    private static string? WayBack(INamedTypeSymbol from, INamedTypeSymbol to, HashSet<ISymbol> seen)
    {
        if (from.AndBases().Any(type => type.OriginalDefinition.Same(to)))
        {
            return "";
        }

        foreach (
            var member in from.AndBases()
                .Where(type => seen.Add(type.OriginalDefinition))
                .SelectMany(type => type.GetMembers())
        )
        {
            if (
                member.HasSystemMark(SystemReader.Component)
                && SystemReader.ShapeOf(member.ValueType()!).Model is INamedTypeSymbol inner
                && WayBack(inner, to, seen) is { } rest
            )
            {
                return $".{member.Name}{rest}";
            }
        }

        return null;
    }

    private static void RequireOneUnit(DeclaredSystem system)
    {
        var scope = system.Scope;
        var (unit, holder) = (scope.Unit, $"the system '{scope.Model.Name}'");
        foreach (var (symbol, _, model) in system.Components.Where(component => component.Model?.Unit is not null))
        {
            if (unit is null)
            {
                (unit, holder) = (model!.Unit, $"'{symbol.Name}'");
            }
            else if (model!.Unit != unit)
            {
                scope.Report(
                    Mistakes.ComponentUnit,
                    scope.Locate(symbol),
                    $"'{symbol.Name}' counts time in {model.Unit}, but {holder} in {unit}: give '{model.Type.Name}' the same Unit"
                );
            }
        }
    }
}
