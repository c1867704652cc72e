using System.Text;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes indented C#, with an empty line between members.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;
    private bool isAtStart = true;

    public CodeWriter Line(string line)
    {
        text.Append(' ', line.Length == 0 ? 0 : 4 * depth).Append(line).Append('\n');
        isAtStart = false;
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

    public CodeWriter Summary(string xml) => Member($"<summary>{xml}</summary>");

    /// <summary>Begins a member that is documented by the one that it forwards to.</summary>
    public CodeWriter Inherit(string reference) =>
        Member($"<inheritdoc cref=\"{reference.Replace('<', '{').Replace('>', '}')}\"/>");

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
