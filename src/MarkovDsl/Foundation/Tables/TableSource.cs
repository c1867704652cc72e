namespace MarkovDsl.Foundation.Tables;

/// <summary>One way to take a file as rows of cells: as text with one separator, or as one sheet of a workbook.</summary>
internal abstract class TableSource(string path)
{
    /// <summary>How far down a table may begin.</summary>
    public const int MostTitleRows = 50;

    /// <summary>The usual separators come first. A space stands for any run of spaces and tabs.</summary>
    private const string Separators = "\t;,| ";

    public string Path => path;

    /// <summary>What parts the cells of a text file; null in a workbook.</summary>
    public virtual char? Separator => null;

    /// <summary>The name of a workbook's sheet; null for a text file.</summary>
    public virtual string? Sheet => null;

    /// <summary>Once all is read: whether the file may have been cut off inside its last row.</summary>
    public virtual bool EndsInsideRow => false;

    /// <summary>Every way to read a file. Its content, not its name, says whether it is a workbook.</summary>
    /// <param name="path">The file.</param>
    /// <param name="sheet">The one sheet to read; null for all that are not hidden.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static IReadOnlyList<TableSource> Candidates(string path, string? sheet, CancellationToken cancellationToken)
    {
        TextFile.RequireFile(path);
        if (Workbook.IsOne(path))
        {
            return Workbook.Sheets(path, sheet, cancellationToken);
        }

        var file = new TextFile(path, cancellationToken);
        return sheet is null
            ? [.. Separators.Select(separator => new Delimited(file, separator))]
            : throw file.Fault(1, $"Sheet is {CellText.Quote(sheet)}, but this is a text file, which has no sheets.");
    }

    /// <summary>The rows that hold anything. Each enumeration reads the file anew.</summary>
    public abstract IEnumerable<TableRow> Rows();

    public ChainFormatException Fault(long line, string cause) =>
        new(path, Math.Max(line, 1), Sheet is null ? cause : $"in the sheet {CellText.Quote(Sheet)}, {cause}");

    private sealed class Delimited(TextFile file, char separator) : TableSource(file.Path)
    {
        public override char? Separator => separator;

        public override bool EndsInsideRow => !file.EndsWithNewLine;

        public override IEnumerable<TableRow> Rows() => CsvRows.Of(file, separator);
    }
}
