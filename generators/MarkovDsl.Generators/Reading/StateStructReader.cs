using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>Flattens a record struct into the values that it stores.</summary>
internal sealed class StateStructReader(ModelScope scope)
{
    /// <summary>Only a struct that contains itself, which the compiler refuses, nests deeper.</summary>
    private const int MaxDepth = 16;

    private readonly List<StateField> fields = [];
    private readonly List<ITypeSymbol> path = [];
    private readonly HashSet<ISymbol> unfit = new(SymbolEqualityComparer.Default);
    private bool fieldsDecideEquality = true;

    public static StateType? Read(ModelScope scope, INamedTypeSymbol type)
    {
        if (!IsRecordStruct(type))
        {
            scope.Report(
                Mistakes.UnfitStateType,
                scope.Locate(type),
                $"'{type.Name}' cannot be a state type: states are compared by value, so use an enum or a record struct"
            );
            return null;
        }

        var reader = new StateStructReader(scope);
        reader.Flatten(type, "", isReadable: true);
        return reader.unfit.Count > 0
            ? null
            : new(type.AsCode(), IsEnum: false, default, reader.fields.ToEquatableArray(), reader.fieldsDecideEquality);
    }

    private bool DrawsStates =>
        scope
            .Members.OfType<IMethodSymbol>()
            .Any(method =>
                method.Has(Known.Transition) && method.Parameters.Any(p => p.Type.IsRandom() || p.Type.IsUnresolved())
            );

    private void Flatten(ITypeSymbol type, string prefix, bool isReadable)
    {
        // Another assembly does not show its private fields.
        fieldsDecideEquality &=
            type.DeclaringSyntaxReferences.Length > 0
            && type.GetMembers("Equals").All(method => method.IsImplicitlyDeclared);
        path.Add(type);
        foreach (var member in StoredMembers(type))
        {
            var getter = member is IPropertySymbol property ? property.GetMethod : member;
            bool canRead =
                isReadable
                && getter is not null
                && member.CanBeReferencedByName
                && member.Body() is null
                && scope.Compilation.IsSymbolAccessibleWithin(getter, scope.Model);
            Add(member, member.ValueType()!, prefix + Identifiers.Escape(member.Name), canRead);
        }

        path.RemoveAt(path.Count - 1);
    }

    private void Add(ISymbol member, ITypeSymbol type, string access, bool canRead)
    {
        var primitive = (type as INamedTypeSymbol)?.EnumUnderlyingType ?? type;
        bool isDiscrete =
            primitive.IsInteger() || primitive.SpecialType is SpecialType.System_Boolean or SpecialType.System_Char;
        if (isDiscrete || type.IsReal() && DrawsStates)
        {
            fieldsDecideEquality &= canRead;
            if (canRead)
            {
                fields.Add(new(access, primitive.AsCode(), type.TypeKind == TypeKind.Enum));
            }
        }
        else if (type.IsUnresolved() || path.Count > MaxDepth || path.Any(type.Same))
        {
            fieldsDecideEquality = false;
        }
        else if (IsRecordStruct(type))
        {
            Flatten(type, access + ".", canRead);
        }
        else if (unfit.Add(member))
        {
            scope.Report(
                Mistakes.UnfitStateType,
                scope.Locate(member),
                $"A state cannot hold '{member.Name}', of type {type.AsText()}: its fields are integers, bools, enums, "
                    + "or record structs of those"
                    + (
                        type.IsReal()
                            ? ". Only a model whose rule draws the next state at random may hold real numbers"
                            : ""
                    )
            );
        }
    }

    private static IEnumerable<ISymbol> StoredMembers(ITypeSymbol type) =>
        type.GetMembers()
            .Where(member => !member.IsStatic)
            .Select(member =>
                member switch
                {
                    IFieldSymbol field => field.AssociatedSymbol as IPropertySymbol ?? member,
                    IPropertySymbol { GetMethod: { } getter } when IsCompilerGenerated(getter) => member,
                    _ => null,
                }
            )
            .OfType<ISymbol>()
            .Distinct(SymbolEqualityComparer.Default);

    // Metadata does not say that a struct is a record, but only a record's == is written by the compiler.
    private static bool IsRecordStruct(ITypeSymbol type) =>
        type.TypeKind == TypeKind.Struct
        && (type.IsRecord || type.GetMembers(WellKnownMemberNames.EqualityOperatorName).Any(IsCompilerGenerated));

    private static bool IsCompilerGenerated(ISymbol symbol) =>
        symbol
            .GetAttributes()
            .Any(attribute =>
                attribute.AttributeClass.Is("System.Runtime.CompilerServices", "CompilerGeneratedAttribute")
            );
}
