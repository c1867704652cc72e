using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MarkovDsl.Generators.Reading;

/// <summary>Finds a name anywhere in the project without binding. A file is read once, however often others change.</summary>
internal static class ProjectNames
{
    private static readonly ConditionalWeakTable<SyntaxTree, ILookup<string, int>> Positions = new();

    /// <summary>The identifiers and string literals with this text, outside generated code.</summary>
    public static IEnumerable<SyntaxToken> Find(this ModelScope scope, string name) =>
        from tree in scope.Compilation.SyntaxTrees
        where !tree.IsEmitted()
        from position in Positions.GetValue(tree, unread => Index(unread, scope.Token))[name]
        select tree.GetRoot(scope.Token).FindToken(position);

    private static ILookup<string, int> Index(SyntaxTree tree, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return tree.GetRoot(cancellationToken)
            .DescendantTokens()
            .Where(token =>
                token.Kind() is SyntaxKind.IdentifierToken or SyntaxKind.StringLiteralToken && !token.IsMissing
            )
            .ToLookup(token => token.ValueText, token => token.SpanStart);
    }
}
