using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV020, outside rates: a share such as <c>s.Busy / Servers</c> is cut to 0 or 1.</summary>
internal static class DividedShareCheck
{
    private const int MostStatesToTry = 500;

    /// <summary>A whole quotient that is compared with a fraction, as in <c>s.Working / Units &lt; 0.5</c>.</summary>
    public static void Comparisons(CheckedModel model)
    {
        var divisions =
            from part in model.Scope.Model.Declarations()
            from test in part.DescendantNodes().OfType<BinaryExpressionSyntax>()
            where test.OperatorToken.Text is "<" or "<=" or ">" or ">="
            where test.Right is LiteralExpressionSyntax { Token.Value: double and > 0 and < 1 }
            where test.Left.IsKind(SyntaxKind.DivideExpression) && model.Scope.TypeOf(test.Left).IsInteger()
            select test.Left;
        foreach (var division in divisions)
        {
            Report(model.Scope, division, "before it is compared with a fraction");
        }
    }

    /// <summary>A real reward that divides by a parameter, and takes at most two values in many states.</summary>
    public static void Rewards(CheckedModel model, ModelRun run)
    {
        var states = run.Search.Visits.ConvertAll(visit => visit.State);
        foreach (
            var reward in run.Model.Rewards.Where(each =>
                each.ReturnType.IsReal() && states.Count is > 2 and <= MostStatesToTry
            )
        )
        {
            var (division, _) = model
                .Flow.Of(reward)
                .Divisions.Find(each =>
                    !each.IsDeliberate
                    && each.Syntax.Right is not LiteralExpressionSyntax
                    && model.Scope.TypeOf(each.Syntax).IsInteger()
                );
            if (
                division is not null
                && states.Select(state => run.Reward(reward, state)).Distinct().ToList()
                    is [not null]
                        or [0, not null]
                        or [not null, 0]
            )
            {
                Report(model.Scope, division, $"so that '{reward.Name}' is all or nothing");
            }
        }
    }

    private static void Report(ModelScope scope, ExpressionSyntax division, string consequence) =>
        scope.Report(
            Mistakes.RunTimeDivision,
            scope.Locate(division),
            $"'{division}' divides whole numbers and drops the remainder {consequence}: cast one side to double, or "
                + "keep the quotient in an int if that is meant",
            Remedy.DivideAsReal
        );
}
