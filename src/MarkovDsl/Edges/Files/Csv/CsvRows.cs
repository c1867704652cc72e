using Sylvan.Data.Csv;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>One row of a CSV file that holds anything, with its cells trimmed.</summary>
internal readonly record struct CsvRow(long Line, string[] Cells)
{
    /// <summary>The first column that is not empty.</summary>
    public int First => Array.FindIndex(Cells, cell => cell.Length > 0);

    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>Splits a file into rows, and keeps names from being taken for formulas.</summary>
internal static class CsvRows
{
    public static IEnumerable<CsvRow> Of(SourceText text, char delimiter)
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            CsvStyle = CsvStyle.Lax,
            MaxBufferSize = 2 * SourceText.LongestLine,
            OwnsReader = false,
            Comment = '\0',
        };
        long line = 1;
        using var reader = Guarded(() => CsvDataReader.Create(text, options));
        for (var read = reader.Read; Guarded(read); )
        {
            var cells = new string[reader.RowFieldCount];
            for (int column = 0; column < cells.Length; column++)
            {
                var cell = reader.GetFieldSpan(column).Trim();
                cells[column] = (
                    cell is ['"', .. var inner, '"'] && reader.GetFieldSpan(column)[0] == ' ' ? inner.Trim() : cell
                ).ToString();
            }

            if (new CsvRow(line, cells) is { First: >= 0 } row)
            {
                yield return row;
            }

            line += Math.Max(1, reader.GetRawRecordSpan().Count('\n'));
        }

        T Guarded<T>(Func<T> step)
        {
            try
            {
                return step();
            }
            catch (Exception error) when (error is CsvFormatException or CsvConfigurationException)
            {
                throw text.Fault(line, "a quoted cell is never closed, or the row is too long.");
            }
        }
    }

    /// <summary>
    /// A name as a cell. An apostrophe, which spreadsheets take to mean text, goes before one that could be read as a
    /// formula or a heading of ours; another closes it if its end would be trimmed away.
    /// </summary>
    public static string Guard(string name) =>
        name.Length == 0 || char.IsWhiteSpace(name[^1]) ? $"'{name}'"
        : name[0] is '=' or '+' or '-' or '@' or '[' or '\'' or '\uFEFF' || char.IsWhiteSpace(name[0])
            ? $"'{name}{(name[^1] == '\'' ? "'" : "")}"
        : name;

    /// <summary>Undoes <see cref="Guard"/>, and leaves any other text as it is.</summary>
    public static string Unguard(string cell) =>
        cell is not ['\'', .. var rest] ? cell
        : rest is [.. var closed, '\''] && Guard(closed) == cell ? closed
        : Guard(rest) == cell ? rest
        : cell;
}
