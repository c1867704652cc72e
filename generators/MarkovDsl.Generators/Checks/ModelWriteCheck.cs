using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV018: a rule or reward, or a method of the model that it calls, writes to the model.</summary>
internal static class ModelWriteCheck
{
    private static readonly HashSet<string> Mutators =
    [
        "Add",
        "AddRange",
        "TryAdd",
        "Insert",
        "Remove",
        "RemoveAt",
        "Clear",
        "Push",
        "Pop",
        "Enqueue",
        "Dequeue",
    ];

    public static void Run(CheckedModel model)
    {
        var scope = model.Scope;
        var roots = model
            .Marked(Known.Transition, Known.Reward, Known.Down)
            .Where(member => member is IMethodSymbol { Parameters.Length: > 0 })
            .ToList();
        bool mustNotDraw = model.Definition.Kind != Model.ModelKind.SimulationOnly;
        var seen = new HashSet<ISymbol>(roots, SymbolEqualityComparer.Default);
        var open = new Queue<(ISymbol Method, ISymbol Root)>(roots.Select(root => (root, root)));
        while (open.Count > 0)
        {
            var (method, root) = open.Dequeue();
            foreach (var node in method.Body()?.DescendantNodesAndSelf() ?? [])
            {
                if (
                    Targets(scope, node)
                        .Select(target => Stored(scope, target))
                        .FirstOrDefault(found => found is not null) is
                    { } stored
                )
                {
                    scope.Report(
                        Mistakes.WritesToModel,
                        scope.Locate(node),
                        $"'{root.Name}' changes '{stored.Name}', but it runs many times, in no fixed order and on "
                            + "several threads: keep what changes in the state"
                    );
                }

                if (
                    node is InvocationExpressionSyntax
                    && mustNotDraw
                    && scope.Symbol(node)?.ContainingType.IsRandom() == true
                )
                {
                    scope.Report(
                        Mistakes.WritesToModel,
                        scope.Locate(node),
                        $"'{root.Name}' draws a random number, but the chain is built from a few runs of it: give each "
                            + "outcome as a move, with its share of the "
                            + scope.RateWord
                    );
                }

                if (
                    node is InvocationExpressionSyntax
                    && scope.Symbol(node)?.OriginalDefinition is { } called
                    && called.ContainingType.Same(scope.Model)
                    && called.ContainingSymbol is ITypeSymbol
                    && seen.Add(called)
                )
                {
                    open.Enqueue((called, root));
                }
            }
        }
    }

    private static IEnumerable<ExpressionSyntax> Targets(ModelScope scope, SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax { Parent: not InitializerExpressionSyntax } assignment => Mentions
                .Split(assignment.Left, assignment.Right)
                .Select(part => part.Target),
            InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax call }
                when Mutators.Contains(call.Name.Identifier.ValueText)
                    && scope.Symbol(node)?.ContainingNamespace.ToDisplayString() == "System.Collections.Generic" =>
            [
                call.Expression,
            ],
            _ => Mentions.Changed(node) is { } changed ? [changed] : [],
        };

    /// <summary>The model's field, property or captured parameter that the target lies in, if any.</summary>
    private static ISymbol? Stored(ModelScope scope, ExpressionSyntax target) =>
        target switch
        {
            ElementAccessExpressionSyntax element => Stored(scope, element.Expression),
            MemberAccessExpressionSyntax access
                when !access.Expression.IsKind(SyntaxKind.ThisExpression)
                    && scope.Symbol(access.Expression) is not ITypeSymbol => Stored(scope, access.Expression),
            _ => scope.Symbol(target)
                is (
                        IFieldSymbol
                        or IPropertySymbol
                        or IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } }
                    )
                    and { } symbol
            && scope.Model.AndBases().Any(symbol.ContainingType.Same)
                ? symbol
                : null,
        };
}
