using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV051, where a guard is missing: a rule takes what is by its name a count of things from 0 to below it. A stock or a
/// position may well be negative.
/// </summary>
internal static class NegativeCountCheck
{
    public static void Run(ModelRun run)
    {
        var (model, search) = (run.Model, run.Search);
        foreach (var leaf in model.Shape.Leaves)
        {
            int first = search.Visits.FindIndex(visit => leaf.Read(visit.State) < 0);
            if (
                first >= 0
                && search.Visits[first].Source is RuleSource rule
                && (Words.IsCount(leaf.Name) || IsService(rule.Name))
                && !HasFloor(rule, leaf)
                && OffByOneCheck.MayNotBeNegative(run, leaf)
            )
            {
                model.Scope.Report(
                    Mistakes.OffByOne,
                    rule.Location,
                    $"{run.Premise}{rule.Subject} leads to {model.Shape.Describe(search.Visits[first].State)}: "
                        + $"guard it, so that '{leaf.Name}' stops at 0"
                );
            }
        }
    }

    /// <summary>Whether the rule stops at a limit of its own below 0, as one for backorders does.</summary>
    private static bool HasFloor(RuleSource rule, StateLeaf leaf) =>
        rule.Method.Body()
            ?.DescendantNodes()
            .OfType<BinaryExpressionSyntax>()
            .Any(test =>
                test.OperatorToken.Text is ">" or ">=" or "<" or "<=" or "==" or "!="
                && test.Names(leaf.Symbol.Name)
                && test.Right is not LiteralExpressionSyntax
            ) == true;

    private static bool IsService(string rule) =>
        Words.IsRepair(rule)
        || Words.Of(rule) is ["serve" or "service" or "depart" or "departure" or "complete" or "finish"];
}
