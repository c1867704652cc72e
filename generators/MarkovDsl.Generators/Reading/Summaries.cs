using System.Xml;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MarkovDsl.Generators.Reading;

/// <summary>Takes a doc comment in a form that can be copied to a generated member.</summary>
/// <remarks>It reads the comment's text, because the compiler parses doc comments only when it writes an XML file.</remarks>
internal static class Summaries
{
    public static string? Of(ISymbol symbol) =>
        symbol.Declarations().FirstOrDefault() switch
        {
            null => Find(symbol.GetDocumentationCommentXml(), "summary"),
            ParameterSyntax { Parent.Parent: { } owner } => Find(Comment(owner), "param", symbol.Name),
            VariableDeclaratorSyntax { Parent.Parent: { } field } => Find(Comment(field), "summary"),
            var declaration => Find(Comment(declaration), "summary"),
        };

    private static string Comment(SyntaxNode node) =>
        string.Join(
            " ",
            node.GetLeadingTrivia()
                .ToFullString()
                .Split('\n')
                .Select(line => line.Trim())
                .Where(line =>
                    line.StartsWith("///", StringComparison.Ordinal)
                    && !line.StartsWith("////", StringComparison.Ordinal)
                )
                .Select(line => line.Substring(3))
        );

    private static string? Find(string? xml, string tag, string? name = null)
    {
        if (string.IsNullOrWhiteSpace(xml))
        {
            return null;
        }

        try
        {
            var comment = XElement.Parse($"<doc>{xml}</doc>", LoadOptions.PreserveWhitespace);
            var element =
                comment.Descendants(tag).FirstOrDefault(e => (string?)e.Attribute("name") == name)
                ?? (name is null && !comment.HasElements ? comment : null);
            string[] words = string.Concat(element?.Nodes().Select(Flatten) ?? [])
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            return words.Length == 0 ? null : string.Join(" ", words);
        }
        catch (XmlException)
        {
            return null;
        }
    }

    // A cref or a paramref would not resolve where the text is going, so only its name is kept.
    private static string Flatten(XNode node) =>
        node switch
        {
            XText text => Escape(text.Value),
            XElement { IsEmpty: true, FirstAttribute.Value: var target } =>
                $"<c>{Escape(target.IndexOf(':') == 1 ? target.Substring(2) : target)}</c>",
            XElement { Name.LocalName: "c" } code => $"<c>{Escape(code.Value)}</c>",
            XElement { Name.LocalName: "para" or "br" or "item" } block =>
                $" {string.Concat(block.Nodes().Select(Flatten))} ",
            XElement element => string.Concat(element.Nodes().Select(Flatten)),
            _ => "",
        };

    private static string Escape(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
}
