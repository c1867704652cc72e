using System.Buffers;
using System.Globalization;
using System.Text;

namespace MarkovDsl.Foundation.Tables;

/// <summary>Writes CSV in which every number reads back exactly and no text is taken for a formula.</summary>
internal static class CsvOutput
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Saves a table, replacing the file only once the new one is complete.</summary>
    /// <param name="path">The file.</param>
    /// <param name="headings">The headings, as plain text.</param>
    /// <param name="rows">
    /// Cells that are numbers, booleans, null for a blank, or anything else as its text. They are enumerated twice.
    /// </param>
    public static void Save(string path, IReadOnlyList<string> headings, IEnumerable<IEnumerable<object?>> rows) =>
        AtomicFile.Write(path, writer =>
        {
            Begin(writer, headings.Concat(rows.SelectMany(row => row.Where(IsText).Select(Cell))));
            Row(writer, headings.Select(Text));
            foreach (var row in rows)
            {
                Row(writer, row.Select(Cell));
            }
        });

    /// <summary>Writes the byte-order mark that spreadsheets need, if any of the file's text is not ASCII.</summary>
    public static void Begin(TextWriter writer, IEnumerable<string> texts) =>
        writer.Write(texts.All(text => Ascii.IsValid(text)) ? "" : "\uFEFF");

    /// <summary>Writes cells that are ready as they are.</summary>
    public static void Row(TextWriter writer, IEnumerable<string> cells) => writer.WriteLine(string.Join(',', cells));

    /// <summary>A user's text as a cell.</summary>
    public static string Text(string text) => Quoted(CellText.Guard(text));

    public static string Quoted(string cell) =>
        cell.AsSpan().ContainsAny(NeedQuotes) ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;

    private static bool IsText(object? value) => value is not (null or double or float or decimal or int or long);

    private static string Cell(object? value)
    {
        string text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        return IsText(value) ? Text(text) : text;
    }
}
