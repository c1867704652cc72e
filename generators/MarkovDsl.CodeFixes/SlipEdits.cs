using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace MarkovDsl.CodeFixes;

/// <summary>The edits that mend a slip in a model that is well formed.</summary>
internal static class SlipEdits
{
    public static Edit AddAttribute(MethodDeclarationSyntax method, string name, SemanticModel semantics) =>
        Edit.Insert($"Add [{name}]", method, method.SpanStart, $"[{AttributeEdits.Name(name, method, semantics)}] ");

    /// <param name="build">The name in a call of <c>Build()</c>.</param>
    public static Edit? MakeUnbounded(SyntaxNode build, SemanticModel semantics)
    {
        var model = semantics.GetSymbolInfo(build).Symbol?.ContainingType;
        return AttributeEdits.ModelMarker(model) is { } marker
            ? AttributeEdits.Set("Declare the model unbounded", marker, "Unbounded", "true")
            : null;
    }

    /// <param name="factor">The time or rate, which may be a factor or the divisor of a larger expression.</param>
    public static Edit TakeReciprocal(ExpressionSyntax factor, SemanticModel semantics)
    {
        const string Title = "Take the reciprocal";
        bool isReal = semantics.GetTypeInfo(factor).Type?.SpecialType == SpecialType.System_Double;
        if (factor.Parent is BinaryExpressionSyntax pair && pair.Right == factor)
        {
            if (pair.IsKind(SyntaxKind.DivideExpression))
            {
                return pair.Left is LiteralExpressionSyntax { Token.Value: 1 or 1.0 }
                    ? Edit.Replace(Title, pair, $"{factor}")
                    : Swap(Title, pair.OperatorToken, "*");
            }

            if (pair.IsKind(SyntaxKind.MultiplyExpression) && isReal)
            {
                return Swap(Title, pair.OperatorToken, "/");
            }
        }

        string reciprocal =
            $"{(isReal ? "1" : "1.0")} / {(factor is BinaryExpressionSyntax ? $"({factor})" : $"{factor}")}";
        return Edit.Replace(Title, factor, factor.Parent is CastExpressionSyntax ? $"({reciprocal})" : reciprocal);
    }

    /// <summary>Puts the limit itself on the other side of a comparison.</summary>
    public static Edit MoveBoundary(BinaryExpressionSyntax guard)
    {
        string written = guard.OperatorToken.Text;
        string moved = written.Length == 2 ? written.Substring(0, 1) : written + "=";
        return Swap($"Use {moved}", guard.OperatorToken, moved);
    }

    private static Edit Swap(string title, SyntaxToken token, string text) =>
        new(title, token.SyntaxTree!, new TextChange(token.Span, text));
}
