using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <param name="Members">The enum's members, in the order of <see cref="StateType.Members"/>.</param>
/// <param name="IsBorrowed">Whether the type is declared outside the model, where others may share it.</param>
internal sealed record DeclaredStates(
    StateType Definition,
    INamedTypeSymbol Symbol,
    IReadOnlyList<IFieldSymbol> Members,
    bool IsBorrowed
);

/// <summary>Finds the model's one state type, and reads it if it is fit to be one.</summary>
internal static class StateTypeReader
{
    public static DeclaredStates? Read(ModelScope scope)
    {
        if (Find(scope) is not { } type)
        {
            return null;
        }

        RequireAccessible(scope, type);
        bool isBorrowed = !type.ContainingType.Same(scope.Model);
        if (type.TypeKind != TypeKind.Enum)
        {
            return StateStructReader.Read(scope, type) is { } structure ? new(structure, type, [], isBorrowed) : null;
        }

        // While the user types, a member may lack its name or repeat another's.
        var members = type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(field => field.IsConst && field.Name.Length > 0)
            .GroupBy(field => field.Name, (_, alike) => alike.First())
            .ToList();
        return IsFit(scope, type, members)
            ? new(
                new(type.AsCode(), IsEnum: true, Describe(members), default, FieldsDecideEquality: false),
                type,
                members,
                isBorrowed
            )
            : null;
    }

    public static bool IsMarked(INamedTypeSymbol type) =>
        type.Has(Known.State) || type.GetMembers().Any(member => member is IFieldSymbol && member.Has(Known.State));

    private static INamedTypeSymbol? Find(ModelScope scope)
    {
        var candidates = scope
            .Members.OfType<INamedTypeSymbol>()
            .Where(type => !type.Has(Known.Model) && IsMarked(type))
            .ToList();
        if (scope.Attribute.Named("States") is ITypeSymbol given)
        {
            if (given is not INamedTypeSymbol { IsUnboundGenericType: false } named)
            {
                scope.Report(
                    Mistakes.UnfitStateType,
                    scope.Locate(scope.Attribute.Argument("States")?.Expression),
                    $"'{given.AsText()}' cannot be a state type: use an enum or a record struct"
                );
                return null;
            }

            candidates = [named, .. candidates.Where(type => !type.Same(named))];
        }

        if (candidates.Count == 0 && scope.Attribute.Argument("States")?.ContainsDiagnostics != true)
        {
            scope.Report(
                Mistakes.UnfitStateType,
                scope.Locate(scope.Model),
                $"The model '{scope.Model.Name}' has no state type: put [State] on a nested enum or record struct, "
                    + "or name one with [MarkovModel(States = typeof(...))]"
            );
        }
        else if (candidates.Count > 1)
        {
            scope.Report(
                Mistakes.UnfitStateType,
                scope.Locate(candidates[1]),
                $"The model '{scope.Model.Name}' has more than one state type, '{candidates[0].Name}' and "
                    + $"'{candidates[1].Name}': keep [State] on one only"
            );
        }

        return candidates.Count == 1 && !candidates[0].IsUnresolved() && candidates[0].Name.Length > 0
            ? candidates[0]
            : null;
    }

    private static bool IsFit(ModelScope scope, INamedTypeSymbol type, List<IFieldSymbol> members)
    {
        var flags = type.GetAttributes()
            .FirstOrDefault(attribute => attribute.AttributeClass.Is("System", "FlagsAttribute"));
        var aliases = members
            .Where(member => member.HasConstantValue)
            .GroupBy(member => member.ConstantValue)
            .FirstOrDefault(alike => alike.Count() > 1)
            ?.ToList();
        if (flags is not null)
        {
            return Unfit(
                scope.Locate(flags.Syntax()),
                $"'{type.Name}' is a [Flags] enum, but a model is in one state at a time: list the combinations, "
                    + "or make the enum a field of a record struct"
            );
        }

        if (aliases is not null)
        {
            return Unfit(
                scope.Locate(aliases[1]),
                $"'{aliases[1].Name}' has the same value as '{aliases[0].Name}', so the two states cannot be told apart"
            );
        }

        return members.Count > 0
            || Unfit(scope.Locate(type), $"'{type.Name}' has no members, so the model has no states");

        bool Unfit(Location place, string message)
        {
            scope.Report(Mistakes.UnfitStateType, place, message);
            return false;
        }
    }

    private static EquatableArray<EnumState> Describe(List<IFieldSymbol> members)
    {
        static bool Flag(IFieldSymbol member, string name) => member.Attribute(Known.State)?.Named(name) is true;

        var start = members.FirstOrDefault(member => Flag(member, "Initial"));
        return members
            .Select(member => new EnumState(
                member.Name,
                member.Same(start),
                Flag(member, "Down"),
                Flag(member, "Absorbing"),
                Summaries.Of(member)
            ))
            .ToEquatableArray();
    }

    // The generated members are public and name the state type, so it must be seen wherever the model is.
    private static void RequireAccessible(ModelScope scope, INamedTypeSymbol type)
    {
        foreach (var part in type.AndContainers().Where(part => !IsSeenWith(scope.Model, part)))
        {
            string subject = part.Same(type)
                ? $"The state type '{type.Name}'"
                : $"'{part.Name}', which holds the state type,";
            scope.Report(
                Mistakes.UnfitStateType,
                scope.Locate(part),
                $"{subject} is less accessible than the model '{scope.Model.Name}', whose results name it: make it public",
                Remedy.MakePublic
            );
        }
    }

    public static bool IsSeenWith(INamedTypeSymbol model, INamedTypeSymbol type) =>
        type.DeclaredAccessibility switch
        {
            Accessibility.Public => true,
            Accessibility.Internal or Accessibility.ProtectedOrInternal when !model.IsVisibleOutsideAssembly() => true,
            _ => model
                .AndContainers()
                .Any(part =>
                    part.DeclaredAccessibility == Accessibility.Private
                        ? part.AndContainers().Skip(1).Any(outer => outer.Same(type.ContainingType))
                        : part.DeclaredAccessibility == type.DeclaredAccessibility
                            && part.ContainingType.Same(type.ContainingType)
                ),
        };
}
