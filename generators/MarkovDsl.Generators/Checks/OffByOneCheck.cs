using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using MarkovDsl.Generators.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>
/// MKV051: a rule guarded by <c>s.Jobs &lt;= Capacity</c> takes the count to one over its limit, or one guarded by
/// <c>s.Jobs &gt;= 0</c> takes it to -1, and nothing else in the model expects that value.
/// </summary>
internal sealed class OffByOneCheck(ModelRun run)
{
    private static readonly HashSet<string> Ceilings =
    [
        "capacity",
        "cap",
        "max",
        "maximum",
        "limit",
        "size",
        "slots",
        "lines",
        "beds",
        "places",
        "spaces",
        "seats",
        "machines",
        "units",
        "servers",
    ];

    /// <summary>An age may run through its limit, and a count of customers through the size of the room that they wait in.</summary>
    private static readonly HashSet<string> Inclusive =
    [
        "age",
        "year",
        "years",
        "day",
        "days",
        "step",
        "steps",
        "cycle",
        "cycles",
        "retries",
        "attempts",
        "buffer",
        "room",
        "queue",
        "waiting",
        "reorder",
    ];

    private readonly RunnableModel model = run.Model;
    private readonly Exploration search = run.Search;
    private readonly List<SyntaxNode> nodes =
    [
        .. run.Model.Scope.Model.Declarations().SelectMany(part => part.DescendantNodes()),
    ];

    public static bool Run(ModelRun run)
    {
        if (run.Model.IsEnum)
        {
            return false;
        }

        var check = new OffByOneCheck(run);
        var guards = check.nodes.OfType<BinaryExpressionSyntax>().Select(check.AsGuard).OfType<Guard>();
        return guards.GroupBy(guard => (guard.Leaf, guard.Limit?.Name)).Any(check.Report);
    }

    public static bool MayNotBeNegative(ModelRun run, StateLeaf leaf) => new OffByOneCheck(run).EndsAtZero(leaf);

    private static string? LastName(ExpressionSyntax value) =>
        value is IdentifierNameSyntax or MemberAccessExpressionSyntax ? value.GetLastToken().ValueText : null;

    private static bool IsLiteral(ExpressionSyntax value, int number) =>
        value is LiteralExpressionSyntax { Token.Value: int written } && written == number;

    /// <summary>A comparison that tells "above the limit" or "below 0" from the rest, written either way round.</summary>
    private Guard? AsGuard(BinaryExpressionSyntax test)
    {
        var (low, high) = test.Kind() switch
        {
            SyntaxKind.LessThanOrEqualExpression or SyntaxKind.GreaterThanExpression => (test.Left, test.Right),
            SyntaxKind.GreaterThanOrEqualExpression or SyntaxKind.LessThanExpression => (test.Right, test.Left),
            _ => default,
        };
        if (low is null)
        {
            return null;
        }

        if (IsLiteral(low, 0))
        {
            return Count(high) is { } falling ? new(test, falling, null) : null;
        }

        var limit = high is IdentifierNameSyntax name
            ? model
                .Scope.Model.GetMembers(name.Identifier.ValueText)
                .FirstOrDefault(member => member is not IMethodSymbol)
            : null;
        return Count(low) is { } rising && limit?.ValueType().IsInteger() == true ? new(test, rising, limit) : null;
    }

    private StateLeaf? Count(ExpressionSyntax value) =>
        value is MemberAccessExpressionSyntax
            ? model.Shape.Leaves.Find(leaf => leaf.Name == LastName(value) && leaf.Type.IsInteger())
            : null;

    private bool Report(IEnumerable<Guard> alike)
    {
        var (test, leaf, limit) = alike.First();
        if ((limit is null ? 0 : Read(limit)) is not { } edge)
        {
            return false;
        }

        long beyond = limit is null ? -1 : edge + 1;
        var values = search.Visits.ConvertAll(visit => leaf.Read(visit.State));
        var culprits = search.Moves.Where(move => values[move.From] == edge && values[move.To] == beyond).ToList();
        if (
            culprits.Count == 0
            || values[0] == beyond
            || (limit is null ? values.Min() : values.Max()) != beyond
            || !alike.All(guard => culprits.Exists(move => Holds((RuleSource)move.Source, guard.Test)))
            || !(limit is null ? EndsAtZero(leaf) : EndsAt(leaf, limit))
        )
        {
            return false;
        }

        model.Scope.Report(
            Mistakes.OffByOne,
            model.Scope.Locate(test),
            $"{run.Premise}'{test}' lets '{leaf.Name}' reach {Numbers.Text(beyond)}"
                + (limit is null ? "" : $", one more than {limit.Name}")
                + $": a guard is tested before the move, so it must stop the rule at {leaf.Name} = {Numbers.Text(edge)}",
            Remedy.MoveBoundary
        );
        return true;

        static bool Holds(RuleSource rule, SyntaxNode test) => rule.Method.Body()?.Contains(test) == true;
    }

    private long? Read(ISymbol limit)
    {
        model.Interpreter.Meter.StepsLeft = 1_000;
        try
        {
            return model.Interpreter.Function(limit)(search.Model).Integer;
        }
        catch (Halt)
        {
            return null;
        }
    }

    /// <summary>Whether nothing gives a negative count a meaning, as -1 for none or minus a stock for a backlog would.</summary>
    private bool EndsAtZero(StateLeaf leaf) =>
        !nodes.Exists(node =>
            node is PrefixUnaryExpressionSyntax { RawKind: (int)SyntaxKind.UnaryMinusExpression } minus
            && (IsLiteral(minus.Operand, 1) || minus.Operand.Names(leaf.Name))
        );

    /// <summary>Whether the limit is meant as the count's last value, by its name or by how the model uses it.</summary>
    private bool EndsAt(StateLeaf leaf, ISymbol limit)
    {
        var pairs = nodes
            .OfType<BinaryExpressionSyntax>()
            .Where(pair => LastName(pair.Left) == limit.Name || LastName(pair.Right) == limit.Name)
            .ToList();
        var words = Words.Of(limit.Name).Concat(Words.Of(leaf.Name)).ToList();
        if (words.Exists(Inclusive.Contains) || pairs.Exists(pair => pair.IsKind(SyntaxKind.AddExpression)))
        {
            return false;
        }

        return Words.Of(limit.Name).Exists(Ceilings.Contains)
            || !Words.Of(limit.Name).Exists(word => word is "threshold" or "point" or "level" or "min")
                && pairs.Exists(pair =>
                    pair.Kind() is SyntaxKind.EqualsExpression or SyntaxKind.SubtractExpression && pair.Names(leaf.Name)
                );
    }

    /// <param name="Limit">Null for a guard at 0.</param>
    private sealed record Guard(BinaryExpressionSyntax Test, StateLeaf Leaf, ISymbol? Limit);
}
