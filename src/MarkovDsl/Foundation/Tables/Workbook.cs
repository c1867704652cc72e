using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace MarkovDsl.Foundation.Tables;

/// <summary>The sheets of an <c>.xlsx</c> or <c>.xls</c> file, with each cell's stored value as text.</summary>
internal static class Workbook
{
    private const long MostBytesUnpacked = 1L << 30;

    /// <summary>The reader visits every cell of the rectangle in use, however few of them hold anything.</summary>
    private const long MostCells = 100_000_000;

    private static ReadOnlySpan<byte> ZipSignature => [0x50, 0x4B, 0x03, 0x04];

    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool IsOne(string path) => BeginsWith(path, ZipSignature) || BeginsWith(path, CompoundFileSignature);

    public static IReadOnlyList<TableSource> Sheets(string path, string? wanted, CancellationToken cancellationToken)
    {
        var all = Guarded(path, () => List(path));
        var chosen = all.FindAll(sheet =>
            wanted is null
                ? sheet.IsVisible
                : sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        if (chosen.Count == 0)
        {
            string names = string.Join(", ", all.Select(sheet => CellText.Quote(sheet.Name)));
            string lacking = wanted is null ? "that is not hidden" : CellText.Quote(wanted);
            throw new ChainFormatException(path, 1, $"there is no sheet {lacking}. Set Sheet to one of {names}.");
        }

        return [.. chosen.Select(sheet => new Worksheet(path, sheet.Index, sheet.Name, cancellationToken))];
    }

    private static List<(int Index, string Name, bool IsVisible)> List(string path)
    {
        RequireRoom(path);
        using var stream = File.OpenRead(path);
        using var reader = Open(stream);
        List<(int, string, bool)> sheets = [];
        do
        {
            sheets.Add(
                (
                    sheets.Count,
                    reader.Name ?? throw new InvalidDataException(),
                    reader.VisibleState is null or "visible"
                )
            );
        } while (reader.NextResult());
        return sheets;
    }

    private static bool BeginsWith(string path, ReadOnlySpan<byte> signature)
    {
        using var stream = File.OpenRead(path);
        Span<byte> start = stackalloc byte[signature.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(signature);
    }

    /// <summary>A zip file states each part's unpacked length, and .NET unpacks no more than is stated.</summary>
    private static void RequireRoom(string path)
    {
        using var archive = BeginsWith(path, ZipSignature) ? ZipFile.OpenRead(path) : null;
        double bytes = archive?.Entries.Sum(entry => (double)(ulong)entry.Length) ?? new FileInfo(path).Length;

        // Shared text is held whole, at two bytes a letter and more for each string.
        double most = Math.Min(MostBytesUnpacked, MemoryBudget.Bytes / 4);
        if (bytes > most)
        {
            throw new ChainFormatException(
                path,
                1,
                FormattableString.Invariant(
                    $"the workbook unpacks to {bytes / 1e6:N0} MB, over the limit of {most / 1e6:N0} MB. Save the sheet as CSV."
                )
            );
        }
    }

    private static IExcelDataReader Open(Stream stream)
    {
        // The library asks for Windows-1252 by number, which .NET knows only once this is registered.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return ExcelReaderFactory.CreateReader(stream);
    }

    /// <summary>On a damaged file the library throws exceptions of many kinds, none of which names the cause.</summary>
    private static T Guarded<T>(string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is not (ChainFormatException or UnauthorizedAccessException))
        {
            throw new ChainFormatException(
                path,
                1,
                "this is not a text file, nor a workbook that can be opened: it is damaged, has a password, or is of "
                    + "another format. Save it as .xlsx or CSV."
            );
        }
    }

    private sealed class Worksheet(string path, int index, string name, CancellationToken cancellationToken)
        : TableSource(path)
    {
        public override string Sheet => name;

        public override IEnumerable<TableRow> Rows()
        {
            using var stream = File.OpenRead(Path);
            using var reader = Guarded(Path, () => Open(stream));
            if (Guarded(Path, () => MoveToSheet(reader)) > MostCells)
            {
                throw Fault(1, "the range in use is over the limit of 100 million cells. Save the table as CSV.");
            }

            Func<string[]?> next = () => NextRow(reader);
            for (long line = 1; Guarded(Path, next) is { } cells; line++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                var row = new TableRow(line, cells);
                if (row.First >= 0)
                {
                    yield return row;
                }
            }
        }

        private static string[]? NextRow(IExcelDataReader reader) =>
            reader.Read() ? [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))] : null;

        private static string Text(IExcelDataReader reader, int column) =>
            reader.GetValue(column) switch
            {
                null => reader.GetCellError(column) is { } error ? $"#{error}!" : "",
                DateTime date => date.ToString(date == date.Date ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
                var value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
            };

        /// <summary>Returns the number of cells in the sheet's range.</summary>
        private long MoveToSheet(IExcelDataReader reader)
        {
            for (int skipped = 0; skipped < index; skipped++)
            {
                reader.NextResult();
            }

            return (long)reader.RowCount * Math.Max(reader.FieldCount, 1);
        }
    }
}
