using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Reading;

/// <summary>Follows names through the text of constructors and initializers, without binding them.</summary>
internal static class Mentions
{
    public static bool Names(this SyntaxNode node, string name) =>
        node.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>().Any(id => id.Identifier.ValueText == name);

    /// <summary>Each <c>x = value</c> or <c>this.x = value</c>, with tuples taken apart.</summary>
    public static IEnumerable<(string Target, ExpressionSyntax Value, AssignmentExpressionSyntax Syntax)> Assignments(
        SyntaxNode body
    ) =>
        from assignment in body.DescendantNodesAndSelf().OfType<AssignmentExpressionSyntax>()
        where assignment.Parent is not InitializerExpressionSyntax
        from part in Split(assignment.Left, assignment.Right)
        let target = MemberName(part.Target)
        where target is not null
        select (target, part.Value, assignment);

    /// <summary>The names that are assigned, stepped, or passed by reference.</summary>
    public static IEnumerable<string> Writes(SyntaxNode body) =>
        Assignments(body)
            .Select(assignment => assignment.Target)
            .Concat(body.DescendantNodes().Select(Changed).Select(MemberName).OfType<string>());

    /// <summary>Whether a local keeps what its initializer gave it: nothing assigns to it, or to a part of it.</summary>
    public static bool IsNeverWritten(this ISymbol local)
    {
        var place = local.Declarations().FirstOrDefault()?.FirstAncestorOrSelf<MemberDeclarationSyntax>();
        var nodes = (place is GlobalStatementSyntax ? place.Parent : place)?.DescendantNodes() ?? [];
        return !nodes.Any(node =>
            ((node as AssignmentExpressionSyntax)?.Left ?? Changed(node))?.Names(local.Name) == true
        );
    }

    /// <summary>Whether the value is the named variable itself, perhaps behind a guard that throws.</summary>
    public static bool PassesOn(this ExpressionSyntax? value, string name) =>
        value switch
        {
            IdentifierNameSyntax identifier => identifier.Identifier.ValueText == name,
            ParenthesizedExpressionSyntax inner => inner.Expression.PassesOn(name),
            ConditionalExpressionSyntax { WhenFalse: ThrowExpressionSyntax } guard => guard.WhenTrue.PassesOn(name),
            ConditionalExpressionSyntax { WhenTrue: ThrowExpressionSyntax } guard => guard.WhenFalse.PassesOn(name),
            BinaryExpressionSyntax { Right: ThrowExpressionSyntax } guard => guard.Left.PassesOn(name),
            _ => false,
        };

    /// <summary>The operand of <c>++</c>, <c>--</c>, <c>ref</c> or <c>out</c>.</summary>
    public static ExpressionSyntax? Changed(SyntaxNode node) =>
        node.Kind() switch
        {
            SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression => (
                (PrefixUnaryExpressionSyntax)node
            ).Operand,
            SyntaxKind.PostIncrementExpression or SyntaxKind.PostDecrementExpression => (
                (PostfixUnaryExpressionSyntax)node
            ).Operand,
            _ => node is ArgumentSyntax argument
            && argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword
                ? argument.Expression
                : null,
        };

    public static IEnumerable<(ExpressionSyntax Target, ExpressionSyntax Value)> Split(
        ExpressionSyntax target,
        ExpressionSyntax value
    ) =>
        target is TupleExpressionSyntax targets
            ? targets.Arguments.SelectMany(
                (part, index) =>
                    Split(
                        part.Expression,
                        (value as TupleExpressionSyntax)?.Arguments.ElementAtOrDefault(index)?.Expression ?? value
                    )
            )
            : [(target, value)];

    private static string? MemberName(ExpressionSyntax? target) =>
        target switch
        {
            IdentifierNameSyntax name => name.Identifier.ValueText,
            MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax } access => access
                .Name
                .Identifier
                .ValueText,
            _ => null,
        };
}
