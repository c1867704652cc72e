using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV061: by the model's own names, a rule or a test has the wrong number of units at work.</summary>
internal sealed class MiscountCheck(CheckedModel model)
{
    private static readonly HashSet<string> Servers =
    [
        .. "server crew agent repairer repairmen repairman fitter technician mechanic teller clerk operator".Split(' '),
        .. "worker doctor nurse cashier engineer team".Split(' '),
    ];

    private static readonly HashSet<string> AtWork =
    [
        .. "running working operating active online healthy up".Split(' '),
    ];

    private static readonly HashSet<string> OutOfWork = ["failed", "broken", "down"];

    /// <summary>The words that tell of units which wait their turn, or of one stream of faults for all of them.</summary>
    private static readonly string[] Sheltered =
    [
        .. "standby spare cold backup reserve duty dormant idle shock common share total".Split(' '),
    ];

    private readonly ModelScope scope = model.Scope;
    private readonly List<IMethodSymbol> rules =
    [
        .. model
            .Marked(Known.Transition)
            .OfType<IMethodSymbol>()
            .Where(rule => rule.Parameters.Length > 0 && rule.Body() is not null),
    ];

    public static void Run(CheckedModel model)
    {
        var check = new MiscountCheck(model);
        check.rules.ForEach(check.LargerOfJobsAndServers);
        check.rules.ForEach(check.FailureOfOneUnit);
        check.ServersThatDoNoWork();
        check.DownWithEnough();
    }

    private static bool IsServers(string name) =>
        Words.Stems(name) is [.., var last] words
        && (Servers.Contains(last) || last == "count" && words.Exists(Servers.Contains))
        && !words.Exists(word => word is "min" or "minimum" or "least" or "base" or "required" or "needed" or "per");

    private static bool IsServers(ExpressionSyntax value) =>
        value is IdentifierNameSyntax name && IsServers(name.Identifier.ValueText);

    private static bool IsFieldOf(HashSet<string> names, ExpressionSyntax value) =>
        value is MemberAccessExpressionSyntax field && Words.Of(field.Name.Identifier.ValueText).Exists(names.Contains);

    /// <summary>Whether it names the number of units that the system needs.</summary>
    private static bool IsNeed(string name) =>
        Words.Of(name) is var words
        && words.Exists(word => word is "required" or "needed" or "need" or "quorum")
        && !words.Exists(word => word is "to" or "for" or "failures" or "faults" or "threshold");

    /// <summary>Whether it lowers a field by one, as a service does.</summary>
    private static bool TakesOne(IMethodSymbol rule) =>
        rule.Body()!
            .DescendantNodes()
            .Any(node =>
                node
                    is BinaryExpressionSyntax
                {
                    RawKind: (int)SyntaxKind.SubtractExpression,
                    Left: MemberAccessExpressionSyntax,
                    Right: LiteralExpressionSyntax { Token.Value: 1 }
                }
            );

    private void LargerOfJobsAndServers(IMethodSymbol rule)
    {
        string state = rule.Parameters[0].Name;
        foreach (var call in rule.Body()!.DescendantNodes().OfType<InvocationExpressionSyntax>())
        {
            bool isFactor =
                call.Parent is BinaryExpressionSyntax product
                && (
                    product.IsKind(SyntaxKind.MultiplyExpression)
                    || product.IsKind(SyntaxKind.DivideExpression) && product.Left == call
                );
            bool isCalledBusy =
                call.Parent?.Parent is VariableDeclaratorSyntax local
                && Words
                    .Of(local.Identifier.ValueText)
                    .Exists(word => AtWork.Contains(word) || word is "busy" or "serving" or "service");
            if (
                (isFactor || isCalledBusy)
                && call.Expression.GetLastToken().ValueText == "Max"
                && call.ArgumentList.Arguments is [{ Expression: var left }, { Expression: var right }]
                && (left.Names(state) && IsServers(right) || right.Names(state) && IsServers(left))
                && TakesOne(rule)
            )
            {
                Report(
                    scope.Locate(call),
                    $"The number at work is the smaller of '{left}' and '{right}': is Math.Min meant?"
                );
            }
        }
    }

    /// <summary>One of several running units fails, at the rate of a single one.</summary>
    private void FailureOfOneUnit(IMethodSymbol rule)
    {
        var changed = rule.Body()!
            .DescendantNodes()
            .OfType<BinaryExpressionSyntax>()
            .FirstOrDefault(sum =>
                sum.IsKind(SyntaxKind.SubtractExpression) && IsFieldOf(AtWork, sum.Left)
                || sum.IsKind(SyntaxKind.AddExpression) && IsFieldOf(OutOfWork, sum.Left)
            );
        if (changed is null || scope.IsDiscrete || !Words.IsFailure(rule.Name))
        {
            return;
        }

        var origin = model.Flow.Of(rule);
        string count = changed.Left.GetLastToken().ValueText;
        if (
            RunSideBySide(count)
            && origin.Sources.ToList() is [var rate]
            && rate.ValueType().IsReal()
            && rate.Formula() is null
            && !Words.Of(rate.Name).Exists(word => word is "fleet" or "system" or "site" or "overall" or "combined")
            && origin.Literals.TrueForAll(literal =>
                literal.Parent is EqualsValueClauseSyntax || Numbers.From(literal.Token.Value) is 0 or 1
            )
            && !Array.Exists(Sheltered, scope.Says)
            && !scope.Says(" only ")
        )
        {
            Report(
                scope.Locate(rule),
                $"The rate of '{rule.Name}' is that of one unit, whatever '{count}' is: multiply it by the number that run, "
                    + "or say 'standby' in a name or comment of the model if the others wait"
            );
        }
    }

    /// <summary>Whether the count's name says so, or the system needs more than one. Units that merely work may be waiting.</summary>
    private bool RunSideBySide(string count)
    {
        var sizes = model
            .Declared.Parameters.Select(each => each.Symbol)
            .Where(each => each.ValueType().IsInteger())
            .ToList();
        bool isRunning = Words.Of(count).Exists(word => word is "running" or "operating" or "active");
        return isRunning && sizes.Exists(size => IsReadBy(Known.Initial, size))
            || sizes.Exists(size =>
                IsNeed(size.Name)
                && size is IParameterSymbol { HasExplicitDefaultValue: true, ExplicitDefaultValue: > 1 }
                && IsReadBy(Known.Down, size)
            );

        bool IsReadBy(string attribute, ISymbol size) =>
            model.Marked(attribute).Any(member => member.Body()?.Names(size.Name) == true);
    }

    private void ServersThatDoNoWork()
    {
        var marked = model.Marked(Known.Reward).Select(reward => reward.Body()).OfType<SyntaxNode>().ToList();
        var names = scope
            .Model.AndBases()
            .SelectMany(type => type.Declarations())
            .SelectMany(part => part.DescendantNodes())
            .OfType<IdentifierNameSyntax>();
        foreach (
            var servers in model
                .Declared.Parameters.Select(each => each.Symbol)
                .Where(each => each.ValueType().IsInteger() && IsServers(each.Name))
        )
        {
            var uses = names.Where(name => name.Identifier.ValueText == servers.Name).ToList();
            if (
                rules.Count > 0
                && uses.TrueForAll(use => marked.Exists(body => body.Contains(use)))
                && (
                    uses.Exists(IsComparedWithState) && rules.Exists(ServesOneAtATime)
                    || uses.Count > 0 && rules.Exists(HasFixedServers)
                )
            )
            {
                Report(
                    scope.Locate(servers),
                    $"Only rewards read '{servers.Name}', so more of them get no more work done: does a rate lack the factor Math.Min(..., {servers.Name})?"
                );
            }
        }
    }

    /// <summary>As in a count of those who wait. Wages alone say nothing about the work.</summary>
    private static bool IsComparedWithState(IdentifierNameSyntax servers) =>
        servers.Parent is ArgumentSyntax
        || servers.Parent is BinaryExpressionSyntax { Left: MemberAccessExpressionSyntax } pair
            && !pair.IsKind(SyntaxKind.MultiplyExpression);

    private bool ServesOneAtATime(IMethodSymbol rule) =>
        TakesOne(rule)
        && model.Flow.Of(rule).Sources.All(source => source.ValueType().IsReal() && source is not IMethodSymbol);

    /// <summary>Whether it has <c>Math.Min(s.Jobs, 2)</c>.</summary>
    private static bool HasFixedServers(IMethodSymbol rule) =>
        rule.Body()!
            .DescendantNodes()
            .OfType<InvocationExpressionSyntax>()
            .Any(call =>
                call.Expression.GetLastToken().ValueText == "Min"
                && call.ArgumentList.Arguments
                    is [{ Expression: MemberAccessExpressionSyntax }, { Expression: LiteralExpressionSyntax }]
            );

    private void DownWithEnough()
    {
        var tests = model
            .Marked(Known.Down)
            .SelectMany(down => down.Body()?.DescendantNodesAndSelf() ?? [])
            .OfType<BinaryExpressionSyntax>();
        foreach (
            var test in tests.Where(test =>
                test.IsKind(SyntaxKind.LessThanOrEqualExpression)
                && test.Parent is not ParenthesizedExpressionSyntax { Parent: PrefixUnaryExpressionSyntax }
            )
        )
        {
            if (test.Right is IdentifierNameSyntax { Identifier.ValueText: var enough } && IsNeed(enough))
            {
                Report(
                    scope.Locate(test),
                    $"With exactly '{enough}' the system has what it needs, but this test calls it down: is < meant?"
                );
            }
        }
    }

    private void Report(Location location, string message) => scope.Report(Mistakes.Miscount, location, message);
}
