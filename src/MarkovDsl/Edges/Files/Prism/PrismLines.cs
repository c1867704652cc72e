using System.Globalization;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Prism;

/// <summary>One of PRISM's explicit files, line by line. Comments are handed aside.</summary>
internal sealed class PrismLines : IDisposable
{
    private readonly TextFile text;
    private readonly IEnumerator<(long Number, string Text)> lines;

    public PrismLines(string path, CancellationToken cancellationToken)
    {
        text = new(path, cancellationToken);
        lines = text.Lines()
            .Select(line => (line.Number, Text: line.Text.Trim()))
            .Where(line => line.Text.Length > 0)
            .GetEnumerator();
    }

    public long Number { get; private set; }

    /// <summary>Receives each comment, without its hash.</summary>
    public Action<string>? OnComment { get; set; }

    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The next line that is no comment, or null at the end.</summary>
    public string? Next()
    {
        while (lines.MoveNext())
        {
            (Number, string line) = lines.Current;
            if (line[0] != '#')
            {
                return line;
            }

            OnComment?.Invoke(line[1..].Trim());
        }

        return null;
    }

    public ChainFormatException Fault(string cause) => text.Fault(Number, cause);

    public int Count(string word, int most, string what) =>
        !long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long count)
            ? throw Fault($"{CellText.Quote(word)} is not a number of {what}.")
        : count > most ? throw Fault(FormattableString.Invariant($"{count:N0} {what} are over the limit of {most:N0}."))
        : (int)count;

    public int State(string word, int size) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int state) && state < size
            ? state
            : throw Fault($"{CellText.Quote(word)} is an unknown state: they are numbered from 0 to {size - 1}.");

    public double Value(string word)
    {
        double? value =
            !word.Contains('/') ? Plain(word)
            : word.Split('/') is [var above, var below] ? Plain(above) / Plain(below)
            : null;
        return value is { } number && double.IsFinite(number)
            ? number
            : throw Fault($"{CellText.Quote(word)} is not a number.");

        static double? Plain(string part) =>
            double.TryParse(part.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed)
                ? parsed
                : null;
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

    public void Dispose()
    {
        lines.Dispose();
    }
}
