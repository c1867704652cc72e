using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV061: a rate has the factor <c>Math.Max(s.Jobs, Servers)</c>, where the number at work is the smaller one.</summary>
internal static class ServerCountCheck
{
    private static readonly HashSet<string> Servers =
    [
        .. "server crew agent repairer repairmen repairman fitter technician mechanic teller clerk operator".Split(' '),
        .. "worker doctor nurse cashier engineer channel line team bay".Split(' '),
    ];

    public static void Run(CheckedModel model)
    {
        foreach (var rule in model.Marked(Known.Transition).OfType<IMethodSymbol>())
        {
            foreach (var call in rule.Body()?.DescendantNodes().OfType<InvocationExpressionSyntax>() ?? [])
            {
                if (
                    call.Expression.GetLastToken().ValueText == "Max"
                    && call.Parent?.Kind() is SyntaxKind.MultiplyExpression or SyntaxKind.DivideExpression
                    && call.ArgumentList.Arguments is [{ Expression: var left }, { Expression: var right }]
                    && rule.Parameters is [{ Name: var state }, ..]
                    && (left.Names(state) && IsServers(right) || right.Names(state) && IsServers(left))
                    && call.Parent is BinaryExpressionSyntax product
                    && (product.Left == call || product.IsKind(SyntaxKind.MultiplyExpression))
                )
                {
                    model.Scope.Report(
                        Mistakes.TooManyServers,
                        model.Scope.Locate(call),
                        $"The number at work is the smaller of '{left}' and '{right}': is Math.Min meant?"
                    );
                }
            }
        }
    }

    private static bool IsServers(ExpressionSyntax value) =>
        value is IdentifierNameSyntax { Identifier.ValueText: var name }
        && Words.Stems(name) is var words
        && words.Exists(Servers.Contains)
        && !words.Exists(word => word is "min" or "minimum" or "least" or "base");
}
