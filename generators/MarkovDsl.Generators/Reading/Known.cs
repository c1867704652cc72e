using MarkovDsl.Generators.Model;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Reading;

/// <summary>Recognises the types that have a meaning in a model, by name.</summary>
internal static class Known
{
    public const string Model = "MarkovModelAttribute";
    public const string State = "StateAttribute";
    public const string Transition = "TransitionAttribute";
    public const string Initial = "InitialAttribute";
    public const string Down = "DownAttribute";
    public const string Reward = "RewardAttribute";

    public static bool Is(this AttributeData attribute, string name) => attribute.AttributeClass.Is("MarkovDsl", name);

    /// <summary>Whether it is one of the attributes that mean something only inside a model.</summary>
    public static bool IsModelPart(this AttributeData attribute) =>
        attribute.AttributeClass?.Name is (State or Transition or Initial or Down or Reward) and var name
        && attribute.Is(name);

    public static IEnumerable<AttributeData> Attributes(this ISymbol symbol, string name) =>
        symbol.GetAttributes().Where(attribute => attribute.Is(name));

    public static AttributeData? Attribute(this ISymbol symbol, string name) =>
        symbol.Attributes(name).FirstOrDefault();

    public static bool Has(this ISymbol symbol, string name) => symbol.Attribute(name) is not null;

    public static object? Named(this AttributeData attribute, string name) =>
        attribute
            .NamedArguments.Where(argument => argument.Key == name && argument.Value.Kind != TypedConstantKind.Array)
            .Select(argument => argument.Value.Value)
            .FirstOrDefault();

    public static bool Is(this ITypeSymbol? type, string space, string name) =>
        type is { ContainingType: null } && type.Name == name && FullName(type.ContainingNamespace) == space;

    public static bool Same(this ISymbol? symbol, ISymbol? other) =>
        SymbolEqualityComparer.Default.Equals(symbol, other);

    public static bool IsInteger(this ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    public static bool IsReal(this ITypeSymbol? type) =>
        type?.SpecialType is SpecialType.System_Double or SpecialType.System_Single or SpecialType.System_Decimal;

    public static bool IsNumber(this ITypeSymbol? type) => type.IsInteger() || type.IsReal();

    public static bool IsTimeSpan(this ITypeSymbol? type) => type.Is("System", "TimeSpan");

    public static bool IsRandom(this ITypeSymbol? type) => type.Is("System", "Random");

    public static bool IsFixedTime(this ITypeSymbol? type) => type.Is("MarkovDsl", "FixedTime");

    public static bool IsDistribution(this ITypeSymbol type) =>
        type
            .AllInterfaces.Prepend(type)
            .Any(face => face.Is("MathNet.Numerics.Distributions", "IContinuousDistribution"));

    public static NumberKind AsNumber(this ITypeSymbol type) =>
        type switch
        {
            _ when type.IsInteger() => NumberKind.Integer,
            _ when type.IsReal() => NumberKind.Real,
            _ when type.IsTimeSpan() => NumberKind.TimeSpan,
            _ => NumberKind.None,
        };

    public static (ITypeSymbol First, ITypeSymbol Second)? AsPair(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { IsTupleType: true, TupleElements: { Length: 2 } parts }
            ? (parts[0].Type, parts[1].Type)
            : null;

    /// <summary>Whether the compiler could not resolve some part of the type, and has said so already.</summary>
    public static bool IsUnresolved(this ITypeSymbol type) =>
        type.TypeKind == TypeKind.Error || type is INamedTypeSymbol named && named.TypeArguments.Any(IsUnresolved);

    private static string? FullName(INamespaceSymbol? space) =>
        space?.ContainingNamespace is { IsGlobalNamespace: false } outer
            ? $"{FullName(outer)}.{space.Name}"
            : space?.Name;
}
