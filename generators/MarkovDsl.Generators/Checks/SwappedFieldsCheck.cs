using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV058, for a rule: <c>new(s.B - 1, s.A)</c> gives each of two fields the other's value, where the model's other
/// rules keep them in place. A plain exchange is left alone, as is one between two sides that take turns, or one branch of
/// a rule that also has the plain order.
/// </summary>
internal static class SwappedFieldsCheck
{
    private static readonly HashSet<string> Turns =
    [
        .. "other mine next previous last current active standby".Split(' '),
    ];

    public static void Run(CheckedModel model)
    {
        if (
            model.Definition.State.Fields.Select(field => field.Path).ToList() is not [var first, var second, ..] fields
            || fields.SelectMany(Words.Of).Any(Turns.Contains)
        )
        {
            return;
        }

        var creations = model
            .Marked(Known.Transition)
            .SelectMany(rule => rule.Body()?.DescendantNodes() ?? [])
            .OfType<BaseObjectCreationExpressionSyntax>()
            .Where(creation =>
                creation.ArgumentList?.Arguments.Count == fields.Count
                && creation.ArgumentList.Arguments.All(each => each.NameColon is null)
            )
            .ToList();
        var inPlace = creations.Where(each => Gives(each, first, second)).Select(RuleOf).ToList();
        foreach (
            var creation in creations.Where(each =>
                Gives(each, second, first) && inPlace.Count > 0 && !inPlace.Contains(RuleOf(each))
            )
        )
        {
            if (creation.ArgumentList!.Arguments.Take(2).Any(argument => argument.Expression is BinaryExpressionSyntax))
            {
                model.Scope.Report(
                    Mistakes.WrongArgument,
                    model.Scope.Locate(creation),
                    $"This gives '{first}' the value of '{second}', and the other way round: swap the two, or name the arguments if that is meant"
                );
            }
        }
    }

    private static SyntaxNode? RuleOf(SyntaxNode creation) => creation.FirstAncestorOrSelf<MethodDeclarationSyntax>();

    /// <summary>Whether the first two arguments each read just the one field.</summary>
    private static bool Gives(BaseObjectCreationExpressionSyntax creation, string first, string second) =>
        creation.ArgumentList!.Arguments is [var one, var two, ..]
        && one.Names(first)
        && !one.Names(second)
        && two.Names(second)
        && !two.Names(first);
}
