using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV052, for the two branches of one event: both have the share <c>Coverage</c>, so their rates are the same, and
/// nothing in the model has <c>1 - Coverage</c>.
/// </summary>
internal static class ComplementCheck
{
    public static void Run(CheckedModel model, ModelRun run)
    {
        var nodes = model.Scope.Model.Declarations().SelectMany(part => part.DescendantNodes()).ToList();
        foreach (string share in model.Declared.Parameters.Select(each => each.Symbol.Name).Where(IsShare))
        {
            var factors = nodes
                .OfType<IdentifierNameSyntax>()
                .Where(name => name.Identifier.ValueText == share)
                .ToList();
            if (
                factors is [var first, var second]
                && factors.TrueForAll(factor =>
                    factor.Parent.IsKind(SyntaxKind.MultiplyExpression)
                    || factor.Parent.IsKind(SyntaxKind.DivideExpression)
                )
                && !nodes.Exists(node =>
                    node is BinaryExpressionSyntax { RawKind: (int)SyntaxKind.SubtractExpression } difference
                    && difference.Right.Names(share)
                )
                && (
                    (!model.Scope.IsDiscrete || Words.Of(share).Contains("coverage"))
                        && AreTwins(run, OwnerOf(first), OwnerOf(second))
                    || Words.Of(share).Contains("coverage") && AreNeighbours(first, second)
                )
            )
            {
                model.Scope.Report(
                    Mistakes.CopiedRule,
                    model.Scope.Locate(second),
                    $"{run.Premise}Two moves out of one state both have the share '{share}', and none has the rest: is '(1 - {share})' meant in one?"
                );
            }
        }
    }

    private static bool IsShare(string name) =>
        Words.IsProbability(name) || Words.Of(name).Exists(word => word is "coverage" or "fraction" or "share");

    /// <summary>Whether the two stand in the same product in two statements of one block.</summary>
    private static bool AreNeighbours(SyntaxNode first, SyntaxNode second) =>
        first.FirstAncestorOrSelf<StatementSyntax>() is ExpressionStatementSyntax { Parent: BlockSyntax block }
        && second.FirstAncestorOrSelf<StatementSyntax>()?.Parent == block
        && first.FirstAncestorOrSelf<ArgumentSyntax>()?.ToString()
            == second.FirstAncestorOrSelf<ArgumentSyntax>()?.ToString();

    private static string? OwnerOf(SyntaxNode node) =>
        node.FirstAncestorOrSelf<MemberDeclarationSyntax>() switch
        {
            MethodDeclarationSyntax method => method.Identifier.ValueText,
            PropertyDeclarationSyntax property => property.Identifier.ValueText,
            _ => null,
        };

    /// <summary>
    /// Whether the two always fire together, at one rate and to different states. The moves of two alike units part
    /// ways once one unit has moved.
    /// </summary>
    private static bool AreTwins(ModelRun run, string? first, string? second)
    {
        if (first == second)
        {
            return false;
        }

        var (these, those) = (MovesOf(first), MovesOf(second));
        return these.Count > 0
            && these.Count == those.Count
            && these.Zip(those, (a, b) => a.From == b.From && a.To != b.To && a.Rate == b.Rate).All(alike => alike)
            && !IsPairOfUnits(first!, second!);

        List<Move> MovesOf(string? name) => run.Search.Moves.FindAll(move => move.Source.Name == name);
    }

    /// <summary>Names such as <c>FailA</c> and <c>FailB</c>, or <c>StepLeft</c> and <c>StepRight</c>, tell of a symmetry.</summary>
    private static bool IsPairOfUnits(string first, string second) =>
        Words
            .Stems(first)
            .Except(Words.Stems(second))
            .Any(word => word.Length == 1 || word is "left" or "right" or "up" or "down" or "first" or "second");
}
