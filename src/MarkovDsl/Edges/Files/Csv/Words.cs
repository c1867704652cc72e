using System.Text.RegularExpressions;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>The words and marks with which people annotate a table.</summary>
internal static partial class Words
{
    /// <summary>The words of a heading in lower case, without any unit in brackets: from and state for "FromState".</summary>
    public static string[] Of(string heading) =>
        heading.Length > 80
            ? []
            : [.. Word().Matches(Bracketed().Replace(heading, " ")).Select(word => word.Value.ToLowerInvariant())];

    public static bool Has(string heading, string[] words) => Of(heading).Any(words.Contains);

    /// <summary>Whether a cell of a matrix says that there is no such transition.</summary>
    public static bool IsBlank(string cell) => cell is "" or "-" or "--" or "\u2013" or "\u2014" or "." or "\u00B7";

    /// <summary>Whether a cell is a program's mark for a missing number.</summary>
    public static bool IsMissing(string cell) => cell is "NA" or "N/A" or "n/a" or "NaN" or "nan";

    /// <summary>Whether a cell is part of the line that Markdown draws below a header.</summary>
    public static bool IsRule(string cell) => cell.Length >= 3 && !cell.AsSpan().ContainsAnyExcept("-:");

    public static bool IsDitto(string cell) => cell is "\"" or "\u3003" or "\u201D" or "\u201C";

    /// <summary>Whether a cell is meant as an entry of a matrix, and not as a name or a note.</summary>
    public static bool IsEntry(string cell) =>
        IsBlank(cell) || IsMissing(cell) || NumberReader.IsNumber(cell) || CellText.IsFailedFormula(cell);

    /// <summary>Whether the cells count up by one from 0 or 1.</summary>
    public static bool CountUp(IEnumerable<string> cells)
    {
        double?[] values = [.. cells.Select(NumberReader.Value)];
        return values is [0 or 1, _, ..] && values.Index().All(each => each.Item == values[0] + each.Index);
    }

    /// <summary>Whether a heading or a row's name is that of a sum.</summary>
    public static bool IsTotal(string cell) => Total().IsMatch(cell);

    /// <summary>Whether a row opens as a footnote does, so that a year in it is no rate. <c>*Up</c> is a name.</summary>
    public static bool IsFootnote(TableRow row) => Footnote().IsMatch(row[row.First]);

    /// <summary>A name's letters and digits alone, in lower case, without the X that R puts before a digit.</summary>
    public static string Loose(string name)
    {
        string plain = string.Concat(CellText.Canonical(name).Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return plain is ['x', >= '0' and <= '9', ..] ? plain[1..] : plain;
    }

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|[0-9]+|%")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=\S.*)(\(.*\)|\[.*\])")]
    private static partial Regex Bracketed();

    [GeneratedRegex(
        @"^((row|col|column|grand)[ _.]?)?(totals?|totale|sums?|summe|somme|suma|soma|gesamt|all|check|\u03A3)([ _.]?(%|\(.*\)))?:?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Total();

    [GeneratedRegex(
        @"^((sources?|notes?|references?|quelle|fuente|nb)\s*:|[*\u2020\u2021]+(\s+\p{L}|\p{L}\S*\s+\S+\s))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Footnote();
}
