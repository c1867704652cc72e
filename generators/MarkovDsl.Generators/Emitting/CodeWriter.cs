using System.Text;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes indented C#, with an empty line between members.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;
    private bool isAtStart = true;
    private bool isInGroup;
    private bool isPreformatted;

    /// <summary>Writes a line, broken up if it is too wide.</summary>
    public CodeWriter Line(string line)
    {
        int indent = line.Length == 0 ? 0 : 4 * depth;
        isPreformatted = line == "/// <code>" || (isPreformatted && line != "/// </code>");
        foreach (string part in isPreformatted ? [line] : LineBreaks.Fit(line, LineBreaks.Columns - indent))
        {
            text.Append(' ', indent).Append(part).Append('\n');
        }

        (isAtStart, isInGroup) = (false, false);
        return this;
    }

    /// <summary>Writes lines one level deeper, as the rest of a statement.</summary>
    public CodeWriter Continued(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Line("    " + line);
        }

        return this;
    }

    /// <summary>Begins a member, with the given lines of XML as its doc comment.</summary>
    public CodeWriter Member(params string[] documentation)
    {
        if (!isAtStart)
        {
            Line("");
        }

        foreach (string line in documentation)
        {
            Line("/// " + line);
        }

        return this;
    }

    public static string SummaryOf(string xml) => $"<summary>{xml}</summary>";

    /// <summary>The doc comment of a member that is documented by the one that it forwards to.</summary>
    public static string InheritedFrom(string reference) =>
        $"<inheritdoc cref=\"{reference.Replace('<', '{').Replace('>', '}')}\"/>";

    /// <summary>Writes a member of one statement. Such members stand together, with no empty line between them.</summary>
    public void Brief(string? documentation, string member)
    {
        isAtStart |= isInGroup;
        Member(documentation is null ? [] : [documentation]).Line(member);
        isInGroup = true;
    }

    public CodeWriter Summary(string xml) => Member(SummaryOf(xml));

    public CodeWriter Inherit(string reference) => Member(InheritedFrom(reference));

    public void Block(string header, Action body)
    {
        Line(header).Line("{");
        (depth, isAtStart) = (depth + 1, true);
        body();
        depth--;
        Line("}");
    }

    public override string ToString() => text.ToString();
}
