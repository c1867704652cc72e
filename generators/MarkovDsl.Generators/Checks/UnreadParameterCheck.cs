using MarkovDsl.Generators.Diagnostics;
using MarkovDsl.Generators.Model;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Checks;

/// <summary>MKV017: nothing in the model reads one of its numbers or switches.</summary>
internal static class UnreadParameterCheck
{
    public static void Run(CheckedModel model) => Run(model.Scope, model.Declared.Parameters, model.Idle, "Transition");

    /// <param name="idle">The members that have been reported as unused, to which this adds.</param>
    /// <param name="part">The attribute of the members that usually read parameters.</param>
    public static void Run(ModelScope scope, IEnumerable<DeclaredParameter> all, HashSet<string> idle, string part)
    {
        var parameters = all.Where(declared =>
                (declared.Parameter.Number != NumberKind.None || IsOwnSwitch(scope, declared.Parameter))
                && declared.Symbol.ContainingType.Same(scope.Model)
            )
            .Where(declared => declared.Holder is not { IsOverride: true })
            .Where(declared => declared.Holder?.GetAttributes().Any(Known.IsModelPart) != true)
            .ToList();
        if (parameters.Count == 0 || scope.Model.IsAbstract)
        {
            return;
        }

        var nodes = scope
            .Model.AndBases()
            .SelectMany(type => type.Declarations())
            .SelectMany(part => part.DescendantNodes())
            .ToList();
        if (nodes.Exists(node => node is ThisExpressionSyntax { Parent: not MemberAccessExpressionSyntax }))
        {
            // The model hands itself to other code, which may read anything.
            return;
        }

        var mentions = nodes.OfType<IdentifierNameSyntax>().ToLookup(name => name.Identifier.ValueText);
        var unmarked = idle.ToList();
        foreach (var (parameter, symbol, holder) in parameters)
        {
            var uses = mentions[symbol.Name].Concat(holder is null ? [] : mentions[holder.Name]);
            var reads = uses.Where(use => IsRead(use, holder));
            var readers = reads.Select(use => IdleMember(use, mentions)).ToList();
            if (readers.Exists(reader => reader is null || unmarked.Contains(reader)))
            {
                continue;
            }

            idle.UnionWith(readers!);
            scope.Report(
                Mistakes.UnreadParameter,
                scope.Locate(symbol),
                readers.Count == 0
                    ? $"The parameter '{parameter.Name}' is never read, so it changes no result: is a {part.ToLowerInvariant()} missing?"
                    : $"The parameter '{parameter.Name}' is read only by '{readers[0]}', which nothing uses: does it lack [{part}]?"
            );
        }
    }

    /// <summary>Whether it is a bool that no other code reads, as it might to label a result.</summary>
    private static bool IsOwnSwitch(ModelScope scope, Parameter parameter) =>
        parameter.Shape == ParameterShape.Switch
        && !scope
            .Find(parameter.Name)
            .Any(name =>
                name.Parent?.Parent
                    is MemberAccessExpressionSyntax
                        or MemberBindingExpressionSyntax
                        or NameColonSyntax { Parent: SubpatternSyntax }
            );

    /// <summary>The name of the private, unmarked and unused property or method that holds a node, if one does.</summary>
    private static string? IdleMember(SyntaxNode node, ILookup<string, IdentifierNameSyntax> mentions)
    {
        var member = node.FirstAncestorOrSelf<MemberDeclarationSyntax>();
        string? name = member switch
        {
            PropertyDeclarationSyntax { ExplicitInterfaceSpecifier: null } property => property.Identifier.ValueText,
            MethodDeclarationSyntax { ExplicitInterfaceSpecifier: null, TypeParameterList: null } method => method
                .Identifier
                .ValueText,
            _ => null,
        };
        return
            name is not null
            && member!.AttributeLists.Count == 0
            && member.Modifiers.All(modifier => modifier.Text == "private")
            && !mentions.Contains(name)
            ? name
            : null;
    }

    // Storing the parameter in its holder, guards included, is no reading of it.
    private static bool IsRead(IdentifierNameSyntax use, ISymbol? holder) =>
        holder is null
        || !(
            holder.Initializer()?.Contains(use) == true
            || use.FirstAncestorOrSelf<AssignmentExpressionSyntax>() is { } assignment
                && Mentions
                    .Assignments(assignment)
                    .Any(part =>
                        part.Target == holder.Name && (part.Value.Contains(use) || assignment.Left.Contains(use))
                    )
        );
}
