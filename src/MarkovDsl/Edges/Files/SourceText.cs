using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace MarkovDsl.Edges.Files;

/// <summary>A text file in whatever encoding it was saved, with every line end as a line feed and its size limited.</summary>
internal sealed class SourceText : TextReader
{
    public const int LongestLine = 1 << 24;

    private const long LargestFile = 8L << 30;

    private readonly StreamReader reader;
    private readonly CancellationToken cancellationToken;
    private long linesRead;
    private int column;
    private bool isAfterReturn;

    public SourceText(string path, CancellationToken cancellationToken)
    {
        (Path, this.cancellationToken) = (path, cancellationToken);
        if (Directory.Exists(path))
        {
            throw new IOException($"'{path}' is a folder, not a file.");
        }

        if (new FileInfo(path).Length > LargestFile)
        {
            throw Fault(1, "the file is over the limit of 8 GB.");
        }

        var stream = File.OpenRead(path);
        reader = new(stream, Detect(stream), detectEncodingFromByteOrderMarks: true, 1 << 16);
    }

    public string Path { get; }

    /// <summary>Once all is read: whether the last line has its line end.</summary>
    public bool EndsWithNewLine => column == 0;

    /// <summary>A user's text as a message quotes it.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, 60)].ToArray().Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > 60 ? "..." : "")}'";

    public ChainFormatException Fault(long line, string cause) => new(Path, Math.Max(line, 1), cause);

    public override int Read(char[] buffer, int index, int count)
    {
        cancellationToken.ThrowIfCancellationRequested();
        int kept = 0;
        for (int read; kept == 0 && (read = reader.Read(buffer, index, count)) > 0; )
        {
            foreach (char letter in buffer.AsSpan(index, read))
            {
                bool isEnd = letter is '\r' or '\n';
                if (letter != '\n' || !isAfterReturn)
                {
                    buffer[index + kept++] = isEnd ? '\n' : letter;
                    (linesRead, column) = isEnd ? (linesRead + 1, 0) : (linesRead, column + 1);
                }

                isAfterReturn = letter == '\r';
                if (letter == '\0' || column > LongestLine)
                {
                    throw Fault(
                        linesRead + 1,
                        letter == '\0'
                            ? "this is not a text file. From a spreadsheet, save it as CSV."
                            : "the line is over the limit of 16 million characters."
                    );
                }
            }
        }

        return kept;
    }

    /// <summary>The lines that hold anything, trimmed, with their numbers.</summary>
    public IEnumerable<(long Number, string Text)> Lines()
    {
        var (buffer, line) = (new char[1 << 16], new StringBuilder());
        long number = 1;
        for (int read = 1; read > 0; )
        {
            read = Read(buffer, 0, buffer.Length);
            for (int start = 0, end; start <= read; start = end + 1)
            {
                end = Array.IndexOf(buffer, '\n', start, read - start) is >= 0 and int found ? found : read;
                line.Append(buffer, start, end - start);
                if (end < read || read == 0)
                {
                    if (line.ToString().Trim() is { Length: > 0 } text)
                    {
                        yield return (number, text);
                    }

                    line.Clear();
                    number++;
                }
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Without a byte-order mark: UTF-16 shows by its zero bytes, and what is not valid UTF-8 is Windows-1252.</summary>
    private Encoding Detect(FileStream stream)
    {
        var (bytes, letters) = (new byte[1 << 16], new char[1 << 16]);
        int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        int zero = Array.IndexOf(bytes, (byte)0, 0, length);
        Encoding? found =
            zero < 0 ? null
            : zero % 2 == 1 ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
        for (long place = 0; found is null; length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false))
        {
            bool isLast = length < bytes.Length;
            var status = Utf8.ToUtf16(
                bytes.AsSpan(0, length),
                letters,
                out int used,
                out _,
                replaceInvalidSequences: false,
                isLast
            );
            found =
                status == OperationStatus.InvalidData ? CodePagesEncodingProvider.Instance.GetEncoding(1252)
                : isLast || cancellationToken.IsCancellationRequested ? Encoding.UTF8
                : null;
            stream.Position = place += used;
        }

        stream.Position = 0;
        return found;
    }
}
