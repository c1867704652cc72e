using System.Globalization;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Features.Fitting;

/// <summary>Reads the times of visits, which are all numbers or all dates, as the first is.</summary>
/// <param name="table">The table.</param>
/// <param name="dateFormat">How dates are written, or null to find out.</param>
internal sealed class TimeColumn(Table table, string? dateFormat)
{
    private readonly List<double> numbers = [];
    private readonly TextColumn dates = new("");
    private (long Line, string Cell)? first;

    /// <summary>Whether every number so far could as well be a date such as 20240131.</summary>
    private bool couldBeDates = true;

    public bool HasDates { get; private set; }

    public void Add(string cell, long line)
    {
        if (first is null)
        {
            first = (line, cell);
            HasDates = dateFormat is not null || DateReader.LooksLikeDate(cell);
        }

        if (HasDates)
        {
            dates.Cells.Add(dates.Code(cell, line));
            return;
        }

        numbers.Add(table.Numbers.Parse(line, cell));
        couldBeDates =
            couldBeDates
            && DateOnly.TryParseExact(cell, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            && date.Year is >= 1900 and <= 2100;
    }

    /// <summary>The times in the order in which they came; dates as days since the earliest.</summary>
    public double[] Finish()
    {
        if (HasDates)
        {
            var moments = DateReader.Read(dates, dateFormat, table.Source);
            var earliest = moments.Min();
            return [.. dates.Cells.Select(code => (moments[code] - earliest).TotalDays)];
        }

        if (couldBeDates && first is var (line, cell))
        {
            throw table.Source.Fault(
                line,
                $"{CellText.Quote(cell)} could be a number or a date. For dates, pass dateFormat: \"yyyyMMdd\"."
            );
        }

        table.Numbers.Finish();
        return [.. numbers];
    }
}
