using System.Text;

namespace MarkovDsl.Foundation.Tables;

/// <summary>
/// Splits lines into cells as RFC 4180 says, but for one thing that CSV libraries do not offer: a quotation mark that
/// would swallow the rows below it, as a ditto mark does, is kept as text.
/// </summary>
/// <param name="lines">The file's lines.</param>
/// <param name="separator">What parts the cells. A space stands for any run of spaces and tabs.</param>
internal sealed class CsvRows(IEnumerator<(long Number, string Text)> lines, char separator)
{
    /// <summary>Lines that were read in search of a closing quotation mark, and are still to be split.</summary>
    private readonly Queue<(long Number, string Text)> ahead = [];
    private readonly List<string> cells = [];
    private string line = "";
    private int position;

    public static IEnumerable<TableRow> Of(TextFile file, char separator)
    {
        using var lines = file.Lines().GetEnumerator();
        var splitter = new CsvRows(lines, separator);
        while (splitter.Next() is { } row)
        {
            if (row.First >= 0)
            {
                yield return row;
            }
        }
    }

    private TableRow? Next()
    {
        if (ahead.Count == 0 && !ReadAhead())
        {
            return null;
        }

        (long number, line) = ahead.Dequeue();
        line = separator == ' ' ? line.Replace('\t', ' ').TrimStart() : line;
        cells.Clear();
        for (position = 0; position <= line.Length; position++)
        {
            while (position < line.Length && line[position] == ' ')
            {
                position++;
            }

            cells.Add(Quoted() ?? UpToSeparator().Trim().ToString());
        }

        return new(number, [.. cells]);
    }

    private bool ReadAhead()
    {
        bool hasMore = lines.MoveNext();
        if (hasMore)
        {
            ahead.Enqueue(lines.Current);
        }

        return hasMore;
    }

    private ReadOnlySpan<char> UpToSeparator()
    {
        int start = position;
        int found = line.IndexOf(separator, start);
        position = found < 0 ? line.Length : found;
        return line.AsSpan(start, position - start);
    }

    /// <summary>The quoted cell that begins here, or null if none does.</summary>
    private string? Quoted()
    {
        if (position == line.Length || line[position] != '"')
        {
            return null;
        }

        int close = ClosingMark(line, position + 1);
        if (close < 0)
        {
            return OverSeveralLines();
        }

        if (EndsCell(line, position + 1) && !EndsCell(line, close + 1))
        {
            return null;
        }

        string inner = line[(position + 1)..close].Replace("\"\"", "\"");
        position = close + 1;
        return string.Concat(inner, UpToSeparator()).Trim();
    }

    private string? OverSeveralLines()
    {
        var text = new StringBuilder(line[(position + 1)..]);
        int[] numbered = NumberColumns(line);
        int taken = 0;
        foreach (string next in Following())
        {
            int close = ClosingMark(next, 0);
            string swallowed = close < 0 ? next : next[..close];
            bool isRow = numbered.Length > 0 && NumberColumns(swallowed).Intersect(numbered).Any();
            if (isRow || (close >= 0 && !EndsCell(next, close + 1)) || text.Length > TextFile.LongestLine)
            {
                return null;
            }

            text.Append('\n').Append(swallowed);
            taken++;
            if (close >= 0)
            {
                for (; taken > 0; taken--)
                {
                    ahead.Dequeue();
                }

                (line, position) = (next, close + 1);
                UpToSeparator();
                return text.Replace("\"\"", "\"").ToString().Trim();
            }
        }

        return null;
    }

    private IEnumerable<string> Following()
    {
        foreach (var (_, text) in ahead)
        {
            yield return text;
        }

        while (ReadAhead())
        {
            yield return lines.Current.Text;
        }
    }

    /// <summary>The columns that hold numbers, if quotation marks are ignored. Prose has a space after each comma.</summary>
    private int[] NumberColumns(string text)
    {
        string[] parts = text.Split(separator);
        bool isSpaced = line.Split(separator).Skip(1).All(part => part is [] or [' ', ..]);
        return
        [
            .. Enumerable
                .Range(0, parts.Length)
                .Where(i => NumberReader.IsNumber(parts[i].Trim()) && (isSpaced || parts[i][0] != ' '))
                .Where(_ => parts.Length > 2),
        ];
    }

    private bool EndsCell(string text, int at)
    {
        var rest = separator == ' ' ? text.AsSpan(at) : text.AsSpan(at).TrimStart(' ');
        return rest.IsEmpty || rest[0] == separator;
    }

    /// <summary>The first quotation mark that is not doubled, or -1.</summary>
    private static int ClosingMark(string text, int from)
    {
        int mark = text.IndexOf('"', from);
        while (mark >= 0 && mark + 1 < text.Length && text[mark + 1] == '"')
        {
            mark = text.IndexOf('"', mark + 2);
        }

        return mark;
    }
}
