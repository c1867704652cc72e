using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace MarkovDsl.Foundation.Tables;

/// <summary>A text file in whatever encoding it was saved, packed by gzip or not, with its size limited.</summary>
internal sealed class TextFile
{
    public const int LongestLine = 1 << 24;

    private const long LargestFile = 8L << 30;

    /// <summary>Small enough to keep the buffers off the large object heap, as a file is opened several times.</summary>
    private const int BufferSize = 1 << 14;

    private readonly Encoding encoding;
    private readonly CancellationToken cancellationToken;

    public TextFile(string path, CancellationToken cancellationToken)
    {
        (Path, this.cancellationToken) = (path, cancellationToken);
        RequireFile(path);
        RequireSize(new FileInfo(path).Length);
        try
        {
            (encoding, Length) = Survey();
        }
        catch (InvalidDataException)
        {
            throw Fault(1, "the file is packed by gzip, but is damaged or cut off.");
        }
    }

    public string Path { get; }

    /// <summary>The size in bytes, unpacked.</summary>
    public long Length { get; }

    /// <summary>Once all is read: whether the last line has its line end.</summary>
    public bool EndsWithNewLine { get; private set; }

    public static void RequireFile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path))
        {
            throw new IOException($"'{path}' is a folder, not a file.");
        }
    }

    public ChainFormatException Fault(long line, string cause) => new(Path, Math.Max(line, 1), cause);

    /// <summary>Every line with its number, without its line end. Each enumeration reads the file anew.</summary>
    public IEnumerable<(long Number, string Text)> Lines()
    {
        using var reader = new StreamReader(Open(), encoding, detectEncodingFromByteOrderMarks: true, BufferSize);
        var (buffer, line) = (new char[BufferSize], new StringBuilder());
        long number = 1;
        bool isAfterReturn = false;
        for (int read; (read = reader.Read(buffer, 0, buffer.Length)) > 0;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int start = 0; start < read;)
            {
                int found = buffer.AsSpan(start, read - start).IndexOfAny('\r', '\n', '\0');
                int end = found < 0 ? read : start + found;
                line.Append(buffer, start, end - start);
                if (line.Length > LongestLine)
                {
                    throw Fault(number, "the line is over the limit of 16 million characters.");
                }

                if (found >= 0 && buffer[end] == '\0')
                {
                    throw Fault(
                        number,
                        "a NUL character shows that this is not a text file. From a spreadsheet, save it as CSV or .xlsx."
                    );
                }

                bool isSecondOfPair = isAfterReturn && found == 0 && buffer[end] == '\n';
                isAfterReturn = found >= 0 && buffer[end] == '\r';
                start = end + 1;
                if (found >= 0 && !isSecondOfPair)
                {
                    yield return (number++, line.ToString());
                    line.Clear();
                }
            }
        }

        EndsWithNewLine = line.Length == 0;

        // Old programs for DOS end a file with Ctrl-Z.
        if (line.ToString().TrimEnd('\u001A') is { Length: > 0 } last)
        {
            yield return (number, last);
        }
    }

    private Stream Open()
    {
        var file = File.OpenRead(Path);
        bool isPacked = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        return isPacked ? new GZipStream(file, CompressionMode.Decompress) : file;
    }

    private void RequireSize(long bytes)
    {
        if (bytes > LargestFile)
        {
            throw Fault(1, "the file is over the limit of 8 GB.");
        }
    }

    /// <summary>Without a byte-order mark: UTF-16 shows by its many zero bytes, and what is not valid UTF-8 is Windows-1252.</summary>
    private (Encoding Encoding, long Length) Survey()
    {
        using var stream = Open();
        var (bytes, letters) = (new byte[BufferSize], new char[BufferSize]);
        Encoding? found = null;
        long total = 0;
        int kept = 0;
        for (bool isLast = false; !isLast;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int read = stream.ReadAtLeast(bytes.AsSpan(kept), BufferSize - kept, throwOnEndOfStream: false);
            var block = bytes.AsSpan(0, kept + read);
            isLast = block.Length < BufferSize;
            int zero = total == 0 ? block.IndexOf((byte)0) : -1;
            if (zero >= 0 && block.Count((byte)0) * 8 >= block.Length)
            {
                found = zero % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode;
            }

            total += read;
            RequireSize(total);
            var status = Utf8.ToUtf16(block, letters, out int used, out _, replaceInvalidSequences: false, isLast);
            if (status == OperationStatus.InvalidData)
            {
                found ??= CodePagesEncodingProvider.Instance.GetEncoding(1252);
                used = block.Length;
            }

            // A character that straddles two blocks is judged with the second.
            block[used..].CopyTo(bytes);
            kept = block.Length - used;
        }

        if (stream is GZipStream { BaseStream: var packed })
        {
            RequireWhole(packed, total);
        }

        return (found ?? Encoding.UTF8, total);
    }

    /// <summary>
    /// <see cref="GZipStream"/> ends without a word where a file is cut off. A whole file closes with the unpacked
    /// length of its last part, which cannot exceed the total.
    /// </summary>
    private static void RequireWhole(Stream packed, long total)
    {
        Span<byte> tail = stackalloc byte[4];
        packed.Position = Math.Max(0, packed.Length - tail.Length);
        packed.ReadAtLeast(tail, tail.Length, throwOnEndOfStream: false);
        if (System.Buffers.Binary.BinaryPrimitives.ReadUInt32LittleEndian(tail) > total)
        {
            throw new InvalidDataException();
        }
    }
}
