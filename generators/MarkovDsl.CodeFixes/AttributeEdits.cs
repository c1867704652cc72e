using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace MarkovDsl.CodeFixes;

/// <summary>Edits to our attributes and their arguments.</summary>
internal static class AttributeEdits
{
    /// <summary>One of our attributes as it must be written at that place.</summary>
    public static string Name(string attribute, SyntaxNode place, SemanticModel semantics) =>
        place.SyntaxTree == semantics.SyntaxTree
        && semantics.LookupNamespacesAndTypes(place.SpanStart, name: attribute + "Attribute").Any()
            ? attribute
            : "MarkovDsl." + attribute;

    /// <summary>The namespace that the user wrote before an attribute, with its dot.</summary>
    public static string Qualifier(AttributeSyntax attribute) =>
        attribute.Name is QualifiedNameSyntax name ? $"{name.Left}." : "";

    public static string NewLine(SyntaxNode place) =>
        place.SyntaxTree.GetText().ToString().Contains("\r\n") ? "\r\n" : "\n";

    public static string Indent(SyntaxNode place) =>
        new([
            .. place
                .SyntaxTree.GetText()
                .Lines.GetLineFromPosition(place.SpanStart)
                .ToString()
                .TakeWhile(char.IsWhiteSpace),
        ]);

    public static Edit AddArgument(string title, AttributeSyntax attribute, string argument) =>
        attribute.ArgumentList switch
        {
            null => Edit.Insert(title, attribute, attribute.Span.End, $"({argument})"),
            { Arguments.Count: 0 } list => Edit.Insert(title, attribute, list.OpenParenToken.Span.End, argument),
            var list => Edit.Insert(title, attribute, list.Arguments.Span.End, $", {argument}"),
        };

    /// <summary>Sets a flag of a state's <c>[State]</c>, adding the attribute if need be.</summary>
    public static Edit Flag(string title, EnumMemberDeclarationSyntax state, string flag, SemanticModel semantics)
    {
        var attribute = state
            .AttributeLists.SelectMany(list => list.Attributes)
            .FirstOrDefault(candidate => candidate.Name.GetLastToken().ValueText is "State" or "StateAttribute");
        return attribute is null
            ? Edit.Insert(title, state, state.SpanStart, $"[{Name("State", state, semantics)}({flag} = true)] ")
            : Set(title, attribute, flag, "true");
    }

    /// <summary>Gives a property of an attribute a value, in place of any that it has.</summary>
    public static Edit Set(string title, AttributeSyntax attribute, string property, string value)
    {
        var given = attribute.ArgumentList?.Arguments.FirstOrDefault(argument =>
            argument.NameEquals?.Name.Identifier.ValueText == property
        );
        return given is null
            ? AddArgument(title, attribute, $"{property} = {value}")
            : Edit.Replace(title, given.Expression, value);
    }

    /// <summary>The <c>[MarkovModel]</c> of a type, if its source is at hand.</summary>
    public static AttributeSyntax? ModelMarker(ISymbol? model) =>
        model
            ?.GetAttributes()
            .FirstOrDefault(attribute => attribute.AttributeClass?.Name == "MarkovModelAttribute")
            ?.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;

    /// <summary>Gives a transition's number another meaning. It goes last, since named arguments must.</summary>
    public static Edit? Swap(string title, SyntaxNode node, string name)
    {
        if (
            node.FirstAncestorOrSelf<AttributeArgumentSyntax>()
            is not { Parent: AttributeArgumentListSyntax list } argument
        )
        {
            return null;
        }

        string value =
            argument.NameEquals?.Name.Identifier.ValueText == "MeanTime"
                ? $"1.0 / ({argument.Expression})"
                : $"{argument.Expression}";
        var others = list.Arguments.Where(other => other != argument).Select(other => other.ToString());
        return Edit.Replace(title, list, $"({string.Join(", ", others.Append($"{name} = {value}"))})");
    }

    /// <summary>Removes an attribute or one of its arguments, with its comma, or its brackets if it stood alone.</summary>
    public static Edit? Remove(string title, SyntaxNode node)
    {
        var item = node.AncestorsAndSelf().FirstOrDefault(each => each is AttributeSyntax or AttributeArgumentSyntax);
        if (item?.Parent is not { } list)
        {
            return null;
        }

        var items = list.ChildNodes().ToList();
        int index = items.IndexOf(item);
        var span =
            items.Count == 1
                ? TextSpan.FromBounds(list.SpanStart, item is AttributeSyntax ? list.FullSpan.End : list.Span.End)
            : index == 0 ? TextSpan.FromBounds(item.SpanStart, items[1].SpanStart)
            : TextSpan.FromBounds(items[index - 1].Span.End, item.Span.End);
        return new(title, item.SyntaxTree, new TextChange(span, ""));
    }
}
