using System.Globalization;
using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Studies;

/// <summary>What the results of studies share: each prints as a table and saves as CSV. Immutable.</summary>
public abstract class StudyResult
{
    private const int MostPrintedRows = 100;

    private protected StudyResult() { }

    internal abstract string[] Headings { get; }

    /// <summary>Cells that are numbers, texts, or null for a blank.</summary>
    internal abstract IEnumerable<object?[]> Rows { get; }

    /// <summary>Saves every row as CSV, with every digit.</summary>
    /// <param name="path">The file, which is replaced only once the new one is complete.</param>
    public void Save(string path) => CsvOutput.Save(path, Headings, Rows);

    /// <summary>An aligned table; of the first rows only, when there are many.</summary>
    public override string ToString() => Tabulate(Headings, Rows).ToString();

    private protected static TextTable Tabulate(string[] headings, IEnumerable<object?[]> rows)
    {
        var table = new TextTable(headings);
        foreach (var (index, row) in rows.Index())
        {
            if (index == MostPrintedRows)
            {
                return table.Add("... and more rows, which Save writes");
            }

            table.Add(Array.ConvertAll(row, Text));
        }

        return table;
    }

    internal static string Text(object? cell) =>
        cell is double number
            ? number.ToString(Math.Abs(number) is >= 1e7 and < 1e12 ? "0" : "g7", CultureInfo.InvariantCulture)
            : Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
}
