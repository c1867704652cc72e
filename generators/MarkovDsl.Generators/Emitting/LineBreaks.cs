namespace MarkovDsl.Generators.Emitting;

/// <summary>Breaks a line of generated code, or of its documentation, that is too wide to read.</summary>
internal static class LineBreaks
{
    public const int Columns = 160;

    private const string Documentation = "/// ";
    private const string Continuation = "    ";

    /// <summary>The line in parts of at most <paramref name="width"/>, unless a single word or string is longer.</summary>
    public static IEnumerable<string> Fit(string line, int width)
    {
        bool isProse = line.StartsWith(Documentation, StringComparison.Ordinal);
        string prefix = isProse ? Documentation : new string(' ', line.Length - line.TrimStart().Length) + Continuation;
        while (line.Length > width && Best(isProse ? InProse(line) : InCode(line), prefix.Length, width) is { } at)
        {
            yield return line.Substring(0, at);
            line = prefix + line.Substring(at + 1);
        }

        yield return line;
    }

    /// <summary>The last of the best-ranked spaces that fit or, if none fits, the first that does not.</summary>
    private static int? Best(IEnumerable<(int At, int Rank)> spaces, int least, int width) =>
        spaces
            .Where(space => space.At > least)
            .OrderBy(space => space.At <= width ? space.Rank : int.MaxValue)
            .ThenBy(space => Math.Abs(width - space.At))
            .Select(space => (int?)space.At)
            .FirstOrDefault();

    /// <summary>The spaces outside tags.</summary>
    private static IEnumerable<(int At, int Rank)> InProse(string line)
    {
        bool isInTag = false;
        for (int at = 0; at < line.Length; at++)
        {
            isInTag = line[at] == '<' || (isInTag && line[at] != '>');
            if (line[at] == ' ' && !isInTag)
            {
                yield return (at, 0);
            }
        }
    }

    /// <summary>The spaces outside strings and comments. Those in fewer brackets, and between clauses, rank first.</summary>
    private static IEnumerable<(int At, int Rank)> InCode(string line)
    {
        const int Anywhere = 1000;
        int depth = 0;
        for (int at = 1; at < line.Length - 2 && line.Substring(at - 1, 2) != "//"; at++)
        {
            switch (line[at])
            {
                case '"':
                    at = EndOfString(line, at);
                    break;
                case '(' or '[' or '{':
                case '<' when line[at - 1] != ' ':
                    depth++;
                    break;
                case ')' or ']' or '}':
                case '>' when line[at - 1] is not (' ' or '='):
                    depth--;
                    break;
                case ' ' when line[at - 1] != ' ' && line[at + 1] != ' ':
                    bool endsClause = line[at - 1] == ',' || (at > 1 && line.Substring(at - 2, 2) == "=>");
                    bool startsClause = line.Substring(at + 1, 2) is ": " or "? " or "||";
                    yield return (at, endsClause || startsClause ? depth : Anywhere);
                    break;
            }
        }
    }

    private static int EndOfString(string line, int start)
    {
        int at = start + 1;
        while (at < line.Length && line[at] != '"')
        {
            at += line[at] == '\\' ? 2 : 1;
        }

        return at;
    }
}
