using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace MarkovDsl.CodeFixes;

/// <summary>Changes to the text of one file, which leave the user's layout and comments as they are.</summary>
internal sealed record Edit(string Title, SyntaxTree Tree, params TextChange[] Changes)
{
    public static Edit Insert(string title, SyntaxNode near, int position, string text) =>
        new(title, near.SyntaxTree, new TextChange(new(position, 0), text));

    public static Edit Replace(string title, SyntaxNode node, string text) =>
        new(title, node.SyntaxTree, new TextChange(node.Span, text));

    public async Task<Solution> ApplyAsync(Solution solution, CancellationToken cancellationToken)
    {
        var text = await Tree.GetTextAsync(cancellationToken).ConfigureAwait(false);
        return solution.GetDocumentId(Tree) is { } id
            ? solution.WithDocumentText(id, text.WithChanges(Changes))
            : solution;
    }
}
