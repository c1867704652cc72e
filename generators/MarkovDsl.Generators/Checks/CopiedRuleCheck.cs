using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV052: <c>RepairB</c> is <c>RepairA</c> token for token with B for A, except in one place that still says A. Rules
/// that differ in any other way than their rates are not taken for copies.
/// </summary>
internal sealed class CopiedRuleCheck(CheckedModel model)
{
    private const int MostRules = 64;

    private readonly List<string> fields = [.. model.Definition.State.Fields.SelectMany(each => each.Path.Split('.'))];

    public static void Run(CheckedModel model)
    {
        // A field that never changes, or a parameter that is never read, has already pointed to the copy.
        if (model.Scope.Diagnostics.Count > 0)
        {
            return;
        }

        var check = new CopiedRuleCheck(model);
        var rules = model
            .Marked(Known.Transition, Known.Reward)
            .Where(member => member is IMethodSymbol { Parameters.Length: > 0 } && member.Body() is not null)
            .Take(MostRules)
            .Select(member => new Text(Words.Stems(member.Name), member.Name, [.. member.Body()!.DescendantTokens()]))
            .ToList();
        foreach (var copy in rules)
        {
            _ = rules.Exists(original => check.Report(original, copy));
        }
    }

    private static bool Has(SyntaxToken token, string word) =>
        token.IsKind(SyntaxKind.IdentifierToken) && Words.Stems(token.ValueText).Contains(word);

    private static bool IsRenamed(string before, string after, string old, string fresh) =>
        Words.Stems(before).Select(word => word == old ? fresh : word).SequenceEqual(Words.Stems(after));

    private static bool IsRate(SyntaxToken token) => token.Value is double and not 0.0;

    /// <summary>Whether one count grows in proportion to another, as males are born of females.</summary>
    private static bool Breeds(Text rule, SyntaxToken kept) =>
        kept.Parent?.Parent is MemberAccessExpressionSyntax { Parent.RawKind: (int)SyntaxKind.MultiplyExpression }
        && rule.Tokens.Exists(token => token.IsKind(SyntaxKind.PlusToken));

    private bool Report(Text original, Text copy)
    {
        if (original.Words.Count != copy.Words.Count || original.Tokens.Count != copy.Tokens.Count)
        {
            return false;
        }

        var changes = original.Words.Zip(copy.Words, (a, b) => (a, b)).Where(pair => pair.a != pair.b).ToList();
        if (changes is not [var (old, fresh)] || original.Tokens.Exists(token => Has(token, fresh)))
        {
            return false;
        }

        var differences = original
            .Tokens.Zip(copy.Tokens, (before, after) => (before, after))
            .Where(pair => pair.before.Text != pair.after.Text && !(IsRate(pair.before) && IsRate(pair.after)))
            .ToList();
        if (
            !differences.TrueForAll(pair =>
                Has(pair.before, old) && IsRenamed(pair.before.Text, pair.after.Text, old, fresh)
            )
        )
        {
            return false;
        }

        // Where nothing was renamed, the two may well share a parameter.
        var names = differences.Count == 0 ? fields : fields.Concat(model.Scope.Members.Select(member => member.Name));
        foreach (var kept in copy.Tokens.Where(token => Has(token, old) && !Breeds(copy, token)))
        {
            if (names.FirstOrDefault(name => name != copy.Name && IsRenamed(kept.Text, name, old, fresh)) is { } meant)
            {
                model.Scope.Report(
                    Mistakes.CopiedRule,
                    model.Scope.Locate(kept.Parent),
                    $"'{copy.Name}' is a copy of '{original.Name}' that still has '{kept}' here: is '{meant}' meant?"
                );
                return true;
            }
        }

        return false;
    }

    private sealed record Text(List<string> Words, string Name, List<SyntaxToken> Tokens);
}
