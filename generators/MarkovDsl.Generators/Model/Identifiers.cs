using Microsoft.CodeAnalysis.CSharp;

namespace MarkovDsl.Generators.Model;

internal static class Identifiers
{
    /// <summary>A name as it must be written in code: a keyword gets its <c>@</c>.</summary>
    public static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;
}
