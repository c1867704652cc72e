using System.Globalization;
using System.Text.RegularExpressions;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Features.Fitting;

/// <summary>
/// Reads a column of dates. Each order of day, month and year is tried on the whole column, and the column is refused
/// if two orders fit it and disagree. The machine's culture plays no part.
/// </summary>
internal static partial class DateReader
{
    private static readonly string[] Separators = ["-", "/", ".", " ", ". "];

    /// <summary>Not <c>AllowInnerWhite</c>: it makes a format's spaces optional, so that 101012 would be a date.</summary>
    private const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;

    /// <summary>The formats that mean the same in every country.</summary>
    private static readonly string[] Plain =
    [
        .. Separated("yyyy-M-d", "d-MMM-yyyy", "d-MMM-yy", "yyyy-MMM-d"),
        "d MMMM yyyy",
        "d. MMMM yyyy",
        "dMMMyyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "MMM yyyy",
        "yyyy-MM",
        "M/yyyy",
    ];

    private static readonly (string Name, string[] Formats)[] Orders =
    [
        ("day first", [.. Separated("d-M-yyyy", "d-M-yy")]),
        ("month first", [.. Separated("M-d-yyyy", "M-d-yy")]),
        ("year first", ["yy-M-d"]),
    ];

    public static bool LooksLikeDate(string cell) => Orders.Any(order => Parse(cell, order.Formats) is not null);

    /// <summary>The moment that each distinct text of a column stands for.</summary>
    public static DateTime[] Read(TextColumn column, string? format, TableSource source)
    {
        (string Name, string[] Formats)[] orders = format is null ? Orders : [(format, [format])];
        var readings = orders
            .Select(order => (order.Name, Dates: ReadWhilePossible(column, order.Formats)))
            .OrderByDescending(reading => reading.Dates.Length)
            .ToList();
        var (name, dates) = readings[0];
        if (dates.Length < column.Texts.Count)
        {
            string wanted = format is null ? "written like those above it" : $"in the format {CellText.Quote(format)}";
            throw source.Fault(
                column.FirstLines[dates.Length],
                $"{CellText.Quote(column.Texts[dates.Length])} is not a date {wanted}."
            );
        }

        foreach (var rival in readings.Where(reading => reading.Dates.Length == dates.Length))
        {
            int code = dates.AsSpan().CommonPrefixLength(rival.Dates);
            if (code < dates.Length)
            {
                throw source.Fault(
                    column.FirstLines[code],
                    $"the date {CellText.Quote(column.Texts[code])} could be read in two ways, and no other date settles it: "
                        + FormattableString.Invariant($"{name} as {dates[code]:d MMMM yyyy}, ")
                        + FormattableString.Invariant($"or {rival.Name} as {rival.Dates[code]:d MMMM yyyy}. ")
                        + "Pass a dateFormat such as \"d/M/yyyy\", or write dates as 2024-01-31."
                );
            }
        }

        return dates;
    }

    private static IEnumerable<string> Separated(params string[] formats) =>
        from format in formats
        from separator in Separators
        select format.Replace("-", separator);

    private static DateTime[] ReadWhilePossible(TextColumn column, string[] formats) =>
        [
            .. column
                .Texts.Select(text => Parse(text, formats))
                .TakeWhile(date => date is not null)
                .Select(date => date!.Value),
        ];

    /// <summary>A date, with its time of day if it has one; null if the cell is none.</summary>
    private static DateTime? Parse(string cell, string[] formats)
    {
        cell = string.Join(' ', cell.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
        if (ParseWhole(cell, formats) is { } whole)
        {
            return whole;
        }

        var clock = TimeOfDay().Match(cell);
        string day = clock.Success ? cell[..clock.Index] : cell;
        var date = ParseWhole(day, Plain) ?? ParseWhole(day, formats);
        if (date is null || !clock.Success)
        {
            return date;
        }

        string moment = FormattableString.Invariant($"{date:yyyy-MM-dd} {clock.Groups[1].Value}");
        return DateTime.TryParse(moment, CultureInfo.InvariantCulture, Styles, out var parsed) ? parsed : null;
    }

    private static DateTime? ParseWhole(string text, string[] formats) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, Styles, out var date) ? date : null;

    [GeneratedRegex("(?:T|,? +)([0-9]{1,2}:[0-9]{2}.*)$")]
    private static partial Regex TimeOfDay();
}
