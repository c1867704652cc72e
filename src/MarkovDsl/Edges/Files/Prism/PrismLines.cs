using System.Globalization;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>
/// One of PRISM's explicit files, line by line. Comments are handed aside. The combined form is a row of sections,
/// each opened by a comment and laid out as its own file would be.
/// </summary>
internal sealed class PrismLines : IDisposable
{
    public const string States = "States";
    public const string Labels = "Labels";
    public const string Reward = "Reward structure";

    private readonly TextFile file;
    private readonly IEnumerator<(long Number, string Text)> lines;
    private bool isHeld;
    private bool isInSection;

    public PrismLines(string path, CancellationToken cancellationToken)
    {
        file = new(path, cancellationToken);
        var filled = file.Lines()
            .Select(line => (line.Number, Text: line.Text.Trim()))
            .Where(line => line.Text.Length > 0);
        lines = MatlabLines.Plain(filled).GetEnumerator();
    }

    public long Number { get; private set; }

    /// <summary>The size of the file in bytes, unpacked.</summary>
    public long Length => file.Length;

    /// <summary>Receives each comment, without its hash.</summary>
    public Action<string>? OnComment { get; set; }

    /// <summary>Whether comments may open further sections.</summary>
    public bool IsCombined { get; init; }

    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The next line that is no comment, or null at the end of the file or section.</summary>
    public string? Next()
    {
        while (isHeld || lines.MoveNext())
        {
            string line = lines.Current.Text;
            isHeld = IsCombined && isInSection && SectionOf(line) is not null;
            if (isHeld)
            {
                return null;
            }

            Number = lines.Current.Number;
            if (line[0] != '#')
            {
                isInSection = true;
                return line;
            }

            OnComment?.Invoke(line[1..].Trim());
        }

        return null;
    }

    /// <summary>Leaves the line just read to be read again.</summary>
    public void PutBack() => isHeld = true;

    /// <summary>Once a section is read: the kind of the next, or null at the end. Rewards in rows have no comment.</summary>
    public string? NextSection()
    {
        isInSection = false;
        return isHeld ? SectionOf(lines.Current.Text) ?? Reward : null;
    }

    public ChainFormatException Fault(string cause) => file.Fault(Number, cause);

    public int Count(string word, int most, string what)
    {
        if (!long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long count))
        {
            throw Fault($"{CellText.Quote(word)} is not a number of {what}.");
        }

        return count <= most
            ? (int)count
            : throw Fault(FormattableString.Invariant($"{count:N0} {what} are over the limit of {most:N0}."));
    }

    public int State(string word, int size) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int state) && state < size
            ? state
            : throw Fault($"{CellText.Quote(word)} is an unknown state: they are numbered from 0 to {size - 1}.");

    public double Value(string word) =>
        NumberReader.Value(word) ?? throw Fault($"{CellText.Quote(word)} is not a number.");

    /// <summary>The entries of a line, which is 'from to value action' or 'from value:to:action ...', actions optional.</summary>
    public IEnumerable<(int From, int To, string Value, string? Action)> Entries(string[] words, int size)
    {
        int from = State(words[0], size);
        if (words.Length > 1 && !words[1].Contains(':'))
        {
            yield return words.Length is 3 or 4
                ? (from, State(words[1], size), words[2], words.ElementAtOrDefault(3))
                : throw Fault(
                    "a line must be 'from to value', with an action at most. Is the file cut off, or an MDP?"
                );
            yield break;
        }

        foreach (string entry in words.Skip(1))
        {
            string[] parts = entry.Split(':');
            yield return parts.Length is 2 or 3
                ? (from, State(parts[1], size), parts[0], parts.ElementAtOrDefault(2))
                : throw Fault($"{CellText.Quote(entry)} is not 'value:target'. Is the file cut off?");
        }
    }

    /// <summary>Refuses a file that holds another number of entries than its first line promised.</summary>
    public void RequireCount(long found, int promised)
    {
        if (found != promised)
        {
            throw Fault(
                $"the first line promises {promised} entries, but there are {found}.{(found < promised ? " Is the file cut off?" : "")}"
            );
        }
    }

    public void Dispose() => lines.Dispose();

    private static string? SectionOf(string line)
    {
        var comment = line[0] == '#' ? line.AsSpan(1).TrimStart() : [];
        if (comment.StartsWith(Reward) || comment is "State rewards" or "Transition rewards")
        {
            return Reward;
        }

        return comment is States or Labels ? comment.ToString() : null;
    }
}
