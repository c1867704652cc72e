using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Reading;

/// <summary>Finds the user's own code behind a symbol.</summary>
internal static class Symbols
{
    private const string GeneratorFolder = "MarkovDsl.Generators/MarkovDsl.Generators.";

    private static readonly SymbolDisplayFormat CodeFormat =
        SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(
            SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
        );

    public static string AsCode(this ITypeSymbol type) => type.ToDisplayString(CodeFormat);

    public static string AsText(this ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    /// <summary>The type and those around it, innermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol type)
    {
        for (var current = type; current is not null; current = current.ContainingType)
        {
            yield return current;
        }
    }

    public static IEnumerable<INamedTypeSymbol> AndBases(this INamedTypeSymbol type)
    {
        for (var current = type; current is { SpecialType: not SpecialType.System_Object }; current = current.BaseType)
        {
            yield return current;
        }
    }

    public static bool IsVisibleOutsideAssembly(this INamedTypeSymbol type) =>
        type.AndContainers()
            .All(part =>
                part.DeclaredAccessibility
                    is Accessibility.Public
                        or Accessibility.Protected
                        or Accessibility.ProtectedOrInternal
            );

    /// <summary>An analyzer sees the model with its generated part, which the compiler files under the generator's name.</summary>
    public static bool IsEmitted(this SyntaxTree tree) => tree.FilePath.Replace('\\', '/').Contains(GeneratorFolder);

    public static bool IsEmitted(this ISymbol symbol) =>
        symbol.Locations is { Length: > 0 } places && places.All(place => place.SourceTree?.IsEmitted() == true);

    public static IEnumerable<SyntaxNode> Declarations(this ISymbol symbol)
    {
        var written = symbol switch
        {
            IMethodSymbol { PartialImplementationPart: { } body } => body,
            IPropertySymbol { PartialImplementationPart: { } body } => body,
            _ => symbol,
        };
        return written
            .DeclaringSyntaxReferences.Where(reference => !reference.SyntaxTree.IsEmitted())
            .Select(reference => reference.GetSyntax());
    }

    public static ITypeSymbol? ValueType(this ISymbol symbol) =>
        symbol switch
        {
            IFieldSymbol field => field.Type,
            IPropertySymbol property => property.Type,
            IMethodSymbol method => method.ReturnType,
            IParameterSymbol parameter => parameter.Type,
            ILocalSymbol local => local.Type,
            _ => null,
        };

    /// <summary>What follows the <c>=</c> of a field, a property, a local or a parameter.</summary>
    public static ExpressionSyntax? Initializer(this ISymbol symbol) =>
        symbol.Declarations().FirstOrDefault() switch
        {
            VariableDeclaratorSyntax variable => variable.Initializer?.Value,
            PropertyDeclarationSyntax property => property.Initializer?.Value,
            ParameterSyntax parameter => parameter.Default?.Value,
            _ => null,
        };

    /// <summary>The expression or block that runs when a property is read or a method is called.</summary>
    public static SyntaxNode? Body(this ISymbol symbol) =>
        (symbol is IPropertySymbol property ? property.GetMethod : symbol)?.Declarations().FirstOrDefault() switch
        {
            ArrowExpressionClauseSyntax arrow => arrow.Expression,
            AccessorDeclarationSyntax accessor => accessor.ExpressionBody?.Expression ?? (SyntaxNode?)accessor.Body,
            BaseMethodDeclarationSyntax method => method.ExpressionBody?.Expression ?? (SyntaxNode?)method.Body,
            LocalFunctionStatementSyntax local => local.ExpressionBody?.Expression ?? (SyntaxNode?)local.Body,
            _ => null,
        };

    /// <summary>The body, if it is one expression or one <c>return</c>.</summary>
    public static ExpressionSyntax? Formula(this ISymbol symbol) =>
        symbol.Body() switch
        {
            ExpressionSyntax expression => expression,
            BlockSyntax { Statements: { Count: 1 } statements } => (statements[0] as ReturnStatementSyntax)?.Expression,
            _ => null,
        };

    public static AttributeSyntax? Syntax(this AttributeData attribute) =>
        attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;

    /// <summary>Whether the compiler already objects to the attribute, as it does while one is being typed.</summary>
    public static bool IsUnfinished(this AttributeData attribute) =>
        attribute.AttributeConstructor is null
        || attribute
            .ConstructorArguments.Concat(attribute.NamedArguments.Select(named => named.Value))
            .Any(argument => argument.Kind == TypedConstantKind.Error)
        || attribute.Syntax() is { } syntax
            && (
                syntax.ContainsDiagnostics
                || syntax.ArgumentList?.Arguments.Count
                    > attribute.ConstructorArguments.Length + attribute.NamedArguments.Length
            );

    /// <summary>The argument for a property of the attribute, or for a parameter of its constructor.</summary>
    public static AttributeArgumentSyntax? Argument(this AttributeData attribute, string name)
    {
        var arguments = attribute.Syntax()?.ArgumentList?.Arguments ?? default;
        int position = attribute.AttributeConstructor?.Parameters.FirstOrDefault(p => p.Name == name)?.Ordinal ?? -1;
        return arguments.FirstOrDefault(a => (a.NameEquals?.Name ?? a.NameColon?.Name)?.Identifier.ValueText == name)
            ?? (position >= 0 ? arguments.ElementAtOrDefault(position) : null);
    }
}
