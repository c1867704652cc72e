using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Interpreting;

/// <summary>What the interpreter asks of types and members.</summary>
internal static class Types
{
    public static bool IsNullable(this ITypeSymbol? type) =>
        type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    /// <summary>The type itself, or <c>T</c> for <c>T?</c>.</summary>
    public static ITypeSymbol? Unwrapped(this ITypeSymbol? type) =>
        type.IsNullable() ? ((INamedTypeSymbol)type!).TypeArguments[0] : type;

    public static bool IsPrimary(this IMethodSymbol constructor) =>
        constructor.MethodKind == MethodKind.Constructor
        && constructor.Declarations().Any(node => node is TypeDeclarationSyntax);

    public static bool CanBeOverridden(this ISymbol member) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride)
        && !member.IsSealed
        && !member.ContainingType.IsSealed;

    /// <summary>Whether it is one of the library's types that behave as a list of their items.</summary>
    public static bool IsList(this ITypeSymbol? type) =>
        type is IArrayTypeSymbol { Rank: 1 }
        || type is INamedTypeSymbol { Arity: 1, DeclaringSyntaxReferences.Length: 0 }
            && type.Name
                is "List"
                    or "IList"
                    or "IReadOnlyList"
                    or "ICollection"
                    or "IReadOnlyCollection"
                    or "IEnumerable"
                    or "ImmutableArray"
                    or "Span"
                    or "ReadOnlySpan";

    public static bool IsDictionary(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { Arity: 2, DeclaringSyntaxReferences.Length: 0 }
        && type.Name is "Dictionary" or "IDictionary" or "IReadOnlyDictionary";

    public static ITypeSymbol? ItemType(this ITypeSymbol? type) =>
        (type as IArrayTypeSymbol)?.ElementType ?? (type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault();

    /// <summary>The members of an enum, as declared.</summary>
    public static IEnumerable<IFieldSymbol> Constants(this ITypeSymbol type) =>
        type.GetMembers().OfType<IFieldSymbol>().Where(member => member.HasConstantValue);
}
