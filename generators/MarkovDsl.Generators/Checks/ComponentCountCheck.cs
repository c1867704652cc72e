using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV036: a constant <c>AtLeast</c>, or a constant index, lies beyond a constant number of components.</summary>
internal static class ComponentCountCheck
{
    public static void Run(DeclaredSystem system)
    {
        var scope = system.Scope;
        var counts = system.Components.ToDictionary(
            component => component.Symbol.Name,
            component => CountOf(scope, component)
        );
        foreach (
            var access in PartMentions.Uses(scope).Select(PartMentions.Access).OfType<MemberAccessExpressionSyntax>()
        )
        {
            string name = access.Name.Identifier.ValueText;
            if (!counts.TryGetValue(name, out int? known) || known is not { } count)
            {
                continue;
            }

            if (
                access.Parent?.Parent is InvocationExpressionSyntax { ArgumentList.Arguments.Count: 1 } call
                && IsAtLeast(call)
            )
            {
                Require(
                    scope,
                    call.ArgumentList.Arguments[0],
                    count,
                    $"'{name}' has {count} copies, so AtLeast must ask for 0 to {count}"
                );
            }
            else if (
                access.Parent is ElementAccessExpressionSyntax { ArgumentList.Arguments.Count: 1 } entry
                && entry.Expression == access
            )
            {
                Require(
                    scope,
                    entry.ArgumentList.Arguments[0],
                    count - 1,
                    $"'{name}' has {count} components, so an index runs from 0 to {count - 1}"
                );
            }
        }

        foreach (var call in PartMentions.Code(scope).OfType<InvocationExpressionSyntax>().Where(IsAtLeast))
        {
            // With one argument after k, that may be a list of any length.
            int count = call.ArgumentList.Arguments.Count - 1;
            if (
                count > 1
                && SystemReader.IsBlock(
                    scope.Symbol(((MemberAccessExpressionSyntax)call.Expression).Expression) as ITypeSymbol
                )
            )
            {
                Require(
                    scope,
                    call.ArgumentList.Arguments[0],
                    count,
                    $"There are {count} blocks, so AtLeast must ask for 0 to {count}"
                );
            }
        }
    }

    private static bool IsAtLeast(InvocationExpressionSyntax call) =>
        call.Expression is MemberAccessExpressionSyntax { Name.Identifier.ValueText: "AtLeast" };

    private static void Require(ModelScope scope, ArgumentSyntax argument, int most, string message)
    {
        if (Constant(scope, argument.Expression) is { } value && (value < 0 || value > most))
        {
            scope.Report(Mistakes.BeyondCount, scope.Locate(argument), $"{message}, not {value}");
        }
    }

    private static int? Constant(ModelScope scope, ExpressionSyntax expression) =>
        scope.Semantics(expression)?.GetConstantValue(expression, scope.Token).Value as int?;

    /// <summary>The number of copies, if the code shows it and nothing can set or override the member.</summary>
    private static int? CountOf(ModelScope scope, DeclaredComponent component)
    {
        var member = component.Symbol;
        if (
            member
            is { IsVirtual: true }
                or { IsOverride: true }
                or IPropertySymbol { SetMethod: not null }
                or IFieldSymbol { IsReadOnly: false }
        )
        {
            return null;
        }

        return (component.Shape, member.Formula() ?? member.Initializer()) switch
        {
            (ComponentShape.Alike, TupleExpressionSyntax { Arguments.Count: 2 } pair) => Constant(
                scope,
                pair.Arguments[1].Expression
            ),
            (ComponentShape.Unlike, CollectionExpressionSyntax list)
                when list.Elements.All(element => element is ExpressionElementSyntax) => list.Elements.Count,
            (ComponentShape.Unlike, ImplicitArrayCreationExpressionSyntax array) => array.Initializer.Expressions.Count,
            (ComponentShape.Unlike, ArrayCreationExpressionSyntax array) => array.Initializer?.Expressions.Count,
            _ => null,
        };
    }
}
