using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <param name="Symbol">The member.</param>
/// <param name="Shape">How many models it gives.</param>
/// <param name="Model">Their type; null if that is no model.</param>
internal sealed record DeclaredComponent(ISymbol Symbol, ComponentShape Shape, ComponentModel? Model);

/// <summary>A system's definition with the symbols behind it, for the checks.</summary>
internal sealed record DeclaredSystem(
    ModelScope Scope,
    SystemDefinition Definition,
    IReadOnlyList<DeclaredComponent> Components,
    IReadOnlyList<DeclaredParameter> Parameters
);

/// <summary>Turns the symbols of a system of components into a <see cref="SystemDefinition"/>.</summary>
internal static class SystemReader
{
    public const string Namespace = "MarkovDsl.Systems";
    public const string Component = "ComponentAttribute";
    public const string Structure = "StructureAttribute";
    public const string Coupling = "CouplingAttribute";

    /// <summary>The generated type that a system's methods take. It is known by name, as the generator cannot see it yet.</summary>
    public const string Parts = "Parts";

    public static bool IsSystem(INamedTypeSymbol model) =>
        model.GetMembers().Any(member => member.GetAttributes().Any(IsSystemPart));

    public static bool IsSystemPart(AttributeData attribute) =>
        attribute.AttributeClass?.Name is (Component or Structure or Coupling) and var name
        && attribute.AttributeClass.Is(Namespace, name);

    public static bool HasSystemMark(this ISymbol member, string attribute) =>
        member.GetAttributes().Any(each => each.AttributeClass.Is(Namespace, attribute));

    /// <summary>Null if the type is no system.</summary>
    public static DeclaredSystem? Read(
        INamedTypeSymbol model,
        Compilation compilation,
        CancellationToken cancellationToken
    )
    {
        if (
            model is not { TypeKind: TypeKind.Class, Name.Length: > 0 }
            || model.Attribute(Known.Model) is not { } attribute
            || !IsSystem(model)
        )
        {
            return null;
        }

        var scope = new ModelScope(model, attribute, compilation, cancellationToken);
        var type = ModelTypeReader.Read(scope);
        var components = ReadComponents(scope);
        var (parameters, canBeRebuilt) = ParameterReader.Read(scope);
        const string OfBlock = "'Block M(Parts p)'";
        var structures = Methods(scope, "[Structure]", member => member.HasSystemMark(Structure), IsBlock, OfBlock);
        var definition = new SystemDefinition(
            type,
            scope.Unit,
            components.Select(component => Describe(component, model)).ToEquatableArray(),
            structures.Count > 0 ? structures[0] : null,
            Methods(
                scope,
                "[Coupling]",
                member => member.HasSystemMark(Coupling),
                IsCouplings,
                "'Coupling M(Parts p)', or give an IEnumerable<Coupling>"
            ),
            Methods(scope, "[Reward] in a system", member => member.Has(Known.Reward), IsBlock, OfBlock),
            parameters.Select(declared => declared.Parameter).ToEquatableArray(),
            canBeRebuilt,
            SystemDefinition.YieldingTypes.Where(Names(scope).Select(symbol => symbol.Name).Contains).ToEquatableArray()
        );
        ReportClashes(scope);
        return new(scope, definition, components, parameters);
    }

    /// <summary>How many models a member's type gives, and their type.</summary>
    public static (ComponentShape Shape, ITypeSymbol Model) ShapeOf(ITypeSymbol type)
    {
        if (type.AsPair() is var (first, second) && second.SpecialType == SpecialType.System_Int32)
        {
            return (ComponentShape.Alike, first);
        }

        return !type.Has(Known.Model) && ElementOf(type) is { } element
            ? (ComponentShape.Unlike, element)
            : (ComponentShape.One, type);
    }

    public static bool TakesParts(ISymbol member) =>
        member is IMethodSymbol && member.Inputs() is { Length: 1 } inputs && inputs[0].Name == Parts;

    public static bool IsBlock(ITypeSymbol? type) =>
        type is INamedTypeSymbol named && named.AndBases().Any(each => each.Is(Namespace, "Block"));

    public static bool IsCouplings(ITypeSymbol? type) =>
        type is not null && (type.Is(Namespace, "Coupling") || ElementOf(type).Is(Namespace, "Coupling"));

    private static ITypeSymbol? ElementOf(ITypeSymbol type) =>
        type
            .AllInterfaces.Prepend(type)
            .OfType<INamedTypeSymbol>()
            .FirstOrDefault(face =>
                face.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
            )
            ?.TypeArguments[0];

    private static List<DeclaredComponent> ReadComponents(ModelScope scope)
    {
        List<DeclaredComponent> components = [];
        foreach (var member in scope.Members.Where(member => member.HasSystemMark(Component)))
        {
            var (shape, type) = ShapeOf(member.ValueType()!);
            var model = member.Inputs() is { Length: 0 } ? ComponentModel.Of(type, scope) : null;
            if (model is null)
            {
                MarkerReader.ReportMisfit(
                    scope,
                    member,
                    "[Component]",
                    "a field, a property or a method without parameters that gives a model, '(model, count)' with an int, or an IEnumerable of models"
                );
            }

            if (member.CanBeReferencedByName && !components.Exists(other => other.Symbol.Name == member.Name))
            {
                components.Add(new(member, shape, model));
            }
        }

        return components;
    }

    private static EquatableArray<Member> Methods(
        ModelScope scope,
        string attribute,
        Func<ISymbol, bool> isMarked,
        Func<ITypeSymbol?, bool> fits,
        string fitting
    )
    {
        List<Member> found = [];
        foreach (var member in scope.Members.Where(member => member is not ITypeSymbol && isMarked(member)))
        {
            if (TakesParts(member) && fits(member.ValueType()))
            {
                found.Add(ModelScope.Describe(member));
            }
            else if (member.Name.Length > 0 && member.ValueType()?.IsUnresolved() != true)
            {
                scope.Report(
                    Mistakes.Signature,
                    scope.Locate(member),
                    $"'{member.Name}' does not fit {attribute}. It must be {fitting}"
                );
            }
        }

        return found.GroupBy(member => member.Name, (_, alike) => alike.First()).ToEquatableArray();
    }

    private static ComponentMember Describe(DeclaredComponent component, INamedTypeSymbol system)
    {
        var member = ModelScope.Describe(component.Symbol);
        if (component.Model is not { State: INamedTypeSymbol state })
        {
            return new(
                member,
                component.Shape,
                component.Model?.IsSystem == true ? SystemDefinition.State : null,
                StateVisibility.AsTheSystem
            );
        }

        var unseen = state.AndContainers().Where(part => !StateTypeReader.IsSeenWith(system, part)).ToList();
        var visibility = unseen.Count == 0 ? StateVisibility.AsTheSystem : StateVisibility.InTheAssembly;
        if (
            unseen.Exists(part =>
                part.DeclaredAccessibility is not (Accessibility.Internal or Accessibility.ProtectedOrInternal)
            )
        )
        {
            visibility = StateVisibility.InTheSystem;
        }

        return new(member, component.Shape, state.AsCode(), visibility);
    }

    /// <summary>All that a generated member of the same name would clash with, or hide.</summary>
    private static IEnumerable<ISymbol> Names(ModelScope scope) =>
        scope
            .Model.AndBases()
            .Skip(1)
            .SelectMany(type => type.GetMembers())
            .Where(member => scope.Compilation.IsSymbolAccessibleWithin(member, scope.Model))
            .Concat(scope.Members)
            .Concat(scope.Model.TypeParameters)
            .Prepend(scope.Model);

    private static void ReportClashes(ModelScope scope)
    {
        if (scope.Model.AndBases().Skip(1).FirstOrDefault(type => type.Has(Known.Model)) is { } parent)
        {
            scope.Report(
                Mistakes.NameClash,
                scope.Locate(scope.Model),
                $"'{scope.Model.Name}' inherits Build() from the model '{parent.Name}': make that a component, or share a base class that is no model"
            );
            return;
        }

        string[] fixedNames =
        [
            Parts,
            "Build",
            "Simulator",
            "Sensitivity",
            "ParameterEffects",
            "ModelSimulator",
            "SimulatedRuns",
            "SimulatedValues",
            "SimulatedTotals",
            "SimulatedFlows",
        ];
        foreach (
            var symbol in Names(scope)
                .Where(symbol => fixedNames.Contains(symbol.Name))
                .GroupBy(symbol => symbol.Name, (_, alike) => alike.First())
        )
        {
            scope.Report(
                Mistakes.NameClash,
                scope.Locate(symbol),
                $"Every system gets a generated member called '{symbol.Name}': rename yours"
            );
        }
    }
}
