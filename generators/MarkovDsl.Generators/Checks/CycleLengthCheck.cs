using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV055, for a reward: a month, a week or a day earns half a QALY or more, and nothing in the file divides by a year.</summary>
internal static class CycleLengthCheck
{
    public static void Run(CheckedModel model, ModelRun run)
    {
        var scope = model.Scope;
        if (Words.UnitOf(scope.Unit) is not ({ } unit and ("month" or "week" or "day")))
        {
            return;
        }

        foreach (var reward in model.Marked(Known.Reward).OfType<IMethodSymbol>())
        {
            if (
                Words.Of(reward.Name) is ["qaly" or "qalys"] or ["life", "years"]
                && run.Reward(reward, run.Search.Visits[0].State) is >= 0.5 and <= 1 and var earned
                && reward.Body()?.SyntaxTree.GetRoot(scope.Token).DescendantTokens().Any(token => IsYear(token, unit))
                    == false
            )
            {
                scope.Report(
                    Mistakes.MixedUnits,
                    scope.Locate(reward),
                    $"{run.Premise}The reward '{reward.Name}' is {Numbers.Text(earned)} for one {unit}, which is a year's worth: multiply it by the length of a {unit} in years"
                );
            }
        }
    }

    /// <summary>Whether a token may convert the total afterwards. One in a transition converts a rate.</summary>
    private static bool IsYear(SyntaxToken token, string unit)
    {
        bool isDivisor = token.GetPreviousToken().Text is "/" or "/=";
        bool mayBeYear = Numbers.From(token.Value) switch
        {
            null => true,
            var count => unit == "month" ? count == 12
            : unit == "week" ? count is >= 52 and < 53
            : count is >= 360 and < 366,
        };
        return isDivisor
            && mayBeYear
            && token
                .Parent?.FirstAncestorOrSelf<MemberDeclarationSyntax>()
                ?.AttributeLists.Any(list => list.Names("Transition")) != true;
    }
}
