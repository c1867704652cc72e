using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV060: an <c>else if</c>, or a <c>return</c>, stands between a count's way up and its way down. The two guards are
/// the count's two ends, so both hold in between, and there the second move is lost. A choice between two ways in one
/// direction, as of priorities, is left alone, and so is a store that fills and is then emptied in a batch.
/// </summary>
internal static class ExclusiveMovesCheck
{
    public static void Run(CheckedModel model)
    {
        var branches = model
            .Marked(Known.Transition)
            .SelectMany(rule => rule.Body()?.DescendantNodes() ?? [])
            .OfType<IfStatementSyntax>();
        foreach (var first in branches)
        {
            if (
                Alternative(first) is { } second
                && Array.Find(FieldsOf(model), field => Clash(first, second, field)) is { } name
            )
            {
                model.Scope.Report(
                    Mistakes.ExclusiveMoves,
                    model.Scope.Locate(second.Condition),
                    $"This is tested only if '{first.Condition}' is false, so '{name}' can never both rise and fall from "
                        + "one state: give each move an 'if' of its own, with no 'else' or 'return'"
                );
            }
        }
    }

    private static string[] FieldsOf(CheckedModel model) =>
        [.. model.Definition.State.Fields.Select(field => field.Path.Split('.').Last())];

    /// <summary>The test that is reached only if this one fails.</summary>
    private static IfStatementSyntax? Alternative(IfStatementSyntax first)
    {
        if (first.Else is { } other)
        {
            return other.Statement as IfStatementSyntax;
        }

        bool returns = first.Statement is BlockSyntax { Statements: [_, .., ReturnStatementSyntax] };
        return returns && first.Parent is BlockSyntax block
            ? block.Statements.ElementAtOrDefault(block.Statements.IndexOf(first) + 1) as IfStatementSyntax
            : null;
    }

    private static bool Clash(IfStatementSyntax first, IfStatementSyntax second, string field) =>
        Rises(first, field) && Falls(second, field) || Falls(first, field) && Rises(second, field);

    private static bool Rises(IfStatementSyntax branch, string field) =>
        branch.Condition is BinaryExpressionSyntax test
        && test.Kind() is SyntaxKind.LessThanExpression or SyntaxKind.LessThanOrEqualExpression
        && test.Left.Names(field)
        && test.Right is not LiteralExpressionSyntax { Token.Value: 0 or 1 }
        && Changes(branch, field, SyntaxKind.AddExpression);

    private static bool Falls(IfStatementSyntax branch, string field) =>
        branch.Condition is BinaryExpressionSyntax { Right: LiteralExpressionSyntax { Token.Value: var limit } } test
        && (test.Kind(), limit) is (SyntaxKind.GreaterThanExpression, 0) or (SyntaxKind.GreaterThanOrEqualExpression, 1)
        && test.Left.Names(field)
        && Changes(branch, field, SyntaxKind.SubtractExpression);

    private static bool Changes(IfStatementSyntax branch, string field, SyntaxKind sign) =>
        branch
            .Statement.DescendantNodes()
            .OfType<BinaryExpressionSyntax>()
            .Any(sum =>
                sum.IsKind(sign)
                && sum.Left.GetLastToken().ValueText == field
                && (sign == SyntaxKind.AddExpression || sum.Right is LiteralExpressionSyntax { Token.Value: 1 })
            );
}
