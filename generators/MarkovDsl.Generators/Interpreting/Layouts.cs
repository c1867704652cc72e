using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Interpreting;

/// <summary>Which member lies in which slot of a struct, a tuple or an object.</summary>
internal sealed class Layouts
{
    /// <summary>Only a struct that contains itself, which the compiler refuses, nests deeper.</summary>
    private const int DeepestStruct = 8;

    private readonly Dictionary<ITypeSymbol, List<ISymbol>> stored = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ITypeSymbol, Value> defaults = new(SymbolEqualityComparer.Default);

    /// <summary>Whether the type's values are made of slots, because it is a tuple or its source is at hand.</summary>
    public static bool HasSlots(ITypeSymbol type) =>
        type.IsTupleType
        || type is { TypeKind: TypeKind.Class or TypeKind.Struct, DeclaringSyntaxReferences.Length: > 0 };

    /// <summary>The fields, automatic properties and primary constructor's parameters, those of base classes first.</summary>
    public List<ISymbol> Of(ITypeSymbol type)
    {
        if (!stored.TryGetValue(type, out var members))
        {
            var named = (INamedTypeSymbol)type;
            stored[type] = members = named.IsTupleType
                ? [.. named.TupleElements]
                : [.. named.AndBases().Where(HasSlots).Reverse().SelectMany(Declared)];
        }

        return members;
    }

    /// <summary>The member's slot, or -1 if it stores nothing.</summary>
    public int SlotOf(ISymbol member)
    {
        if (!HasSlots(member.ContainingType))
        {
            return -1;
        }

        var key = Key(member);
        return Of(member.ContainingType).FindIndex(other => Key(other).Same(key));
    }

    public Value DefaultOf(ITypeSymbol? type) => DefaultOf(type, 0);

    /// <summary>The fields of a new object or struct, before any initializer.</summary>
    public Value[] Blank(ITypeSymbol type, int depth = 0) =>
        [.. Of(type).Select(member => DefaultOf(member.ValueType(), depth + 1))];

    /// <summary>Whether two values of the type are equal exactly when their slots are.</summary>
    public bool IsComparedBySlots(ITypeSymbol? type, int depth = 0) =>
        type.Unwrapped() is { } plain
        && (
            NumberType.Of(plain) is not null
            || plain.SpecialType == SpecialType.System_String
            || plain.IsValueType
                && HasSlots(plain)
                && depth < DeepestStruct
                && (plain.IsTupleType || plain.GetMembers(nameof(Equals)).All(method => method.IsImplicitlyDeclared))
                && Of(plain).TrueForAll(member => IsComparedBySlots(member.ValueType(), depth + 1))
        );

    private static ISymbol Key(ISymbol member) =>
        member switch
        {
            IFieldSymbol { CorrespondingTupleField: { } element } => element,
            IFieldSymbol { AssociatedSymbol: { } property } => property.OriginalDefinition,
            _ => member.OriginalDefinition,
        };

    private static IEnumerable<ISymbol> Declared(INamedTypeSymbol type)
    {
        var fields = type.GetMembers()
            .OfType<IFieldSymbol>()
            .Where(field => !field.IsStatic && (field.AssociatedSymbol is not null || field.CanBeReferencedByName))
            .Select(field => field.AssociatedSymbol ?? field);
        var captured = type
            .InstanceConstructors.Where(constructor => !type.IsRecord && constructor.IsPrimary())
            .SelectMany(constructor => constructor.Parameters);
        return fields.Concat(captured);
    }

    private Value DefaultOf(ITypeSymbol? type, int depth)
    {
        if (type is null || type.TypeKind == TypeKind.Error || depth > DeepestStruct)
        {
            return Value.Unknown;
        }

        if (type.IsReferenceType || type.IsNullable())
        {
            return Value.Null;
        }

        if (!HasSlots(type))
        {
            return NumberType.Of(type) is not null || type.IsTimeSpan() ? default : Value.Unknown;
        }

        if (!defaults.TryGetValue(type, out var blank))
        {
            defaults[type] = blank = Value.Holding(Blank(type, depth));
        }

        return blank;
    }
}
