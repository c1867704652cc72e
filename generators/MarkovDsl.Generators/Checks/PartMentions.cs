using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>Finds where a system's code uses its parts. It goes by syntax, since the generator cannot bind <c>Parts</c>.</summary>
internal static class PartMentions
{
    public static IEnumerable<SyntaxNode> Code(ModelScope scope) =>
        scope
            .Model.Declarations()
            .SelectMany(part => part.DescendantNodes(node => node == part || node is not TypeDeclarationSyntax));

    /// <summary>Each use of a parameter of type <c>Parts</c>.</summary>
    public static IEnumerable<IdentifierNameSyntax> Uses(ModelScope scope) =>
        from parameter in Code(scope).OfType<ParameterSyntax>()
        where parameter.Type?.GetLastToken().ValueText == SystemReader.Parts
        from use in parameter.Parent?.Parent?.DescendantNodes().OfType<IdentifierNameSyntax>() ?? []
        where use.Identifier.ValueText == parameter.Identifier.ValueText
        select use;

    /// <summary>The access such as <c>p.Pumps</c> that a use begins, if it begins one.</summary>
    public static MemberAccessExpressionSyntax? Access(IdentifierNameSyntax use) =>
        use.Parent is MemberAccessExpressionSyntax access && access.Expression == use ? access : null;
}
