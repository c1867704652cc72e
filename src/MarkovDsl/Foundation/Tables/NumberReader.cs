using System.Globalization;
using System.Text.RegularExpressions;

namespace MarkovDsl.Foundation.Tables;

/// <summary>Reads the numbers of one table, with a decimal point or comma, as percentages or as fractions.</summary>
/// <param name="source">The table.</param>
/// <param name="areSmall">True if no number can reach 1,000, so that neither mark can be one for thousands.</param>
internal sealed partial class NumberReader(TableSource source, bool areSmall = false)
{
    // Where semicolons part the cells, a point may mark thousands; elsewhere a comma may.
    private bool commaIsDecimal = areSmall || source.Separator == ';';
    private bool pointIsDecimal = areSmall || source.Separator != ';';
    private long? pointAt;
    private long? commaAt;
    private (long Line, string Cell)? doubtful;

    /// <summary>Whether a cell is a number in any spelling, even one that <see cref="Parse"/> refuses as ambiguous.</summary>
    public static bool IsNumber(string cell) => Value(cell) is not null || Grouped().IsMatch(cell);

    /// <summary>The value of a cell, taking a comma as a decimal mark; null if it is not a finite number.</summary>
    public static double? Value(string cell)
    {
        if (cell.Length == 0 || char.IsLetter(cell[0]))
        {
            return null;
        }

        string plain = cell.Replace('\u2212', '-').Replace(',', '.');
        double? value;
        if (plain is [.. var percent, '%'])
        {
            // Moving the exponent gives the same double as the decimal does; dividing by 100 need not.
            value = Decimal(percent.TrimEnd() + "e-2") ?? Decimal(percent) / 100;
        }
        else if (plain.Contains('/'))
        {
            value = plain.Split('/') is [var above, var below] ? Decimal(above) / Decimal(below) : null;
        }
        else
        {
            value = Decimal(plain);
        }

        return value is { } number && double.IsFinite(number) ? number : null;
    }

    /// <summary>The value of the last printed digit of a number: 0.01 for 0.25 and for 25%, and 0 for a fraction.</summary>
    public static double LastDigit(string cell)
    {
        if (cell.Contains('/'))
        {
            return 0;
        }

        var digits = cell.AsSpan().TrimEnd('%').TrimEnd();
        double exponent = cell.EndsWith('%') ? -2 : 0;
        int letter = digits.IndexOfAny('e', 'E');
        if (letter >= 0)
        {
            exponent += Decimal(digits[(letter + 1)..]) ?? 0;
            digits = digits[..letter];
        }

        int mark = digits.IndexOfAny('.', ',');
        return Math.Pow(10, mark < 0 ? exponent : exponent - (digits.Length - mark - 1));
    }

    public double Parse(long line, string cell)
    {
        double? value = Value(cell);
        if (cell.Contains(',') && cell.Contains('.') && IsNumber(cell))
        {
            throw TwoMarks(line, $"{CellText.Quote(cell)} holds both a point and a comma.");
        }

        if (value is null)
        {
            string hint = IsNumber(cell) ? " Write it with no mark for thousands." : "";
            throw source.Fault(line, $"{CellText.Quote(cell)} is not a number.{hint}");
        }

        if (cell.Contains(','))
        {
            commaAt ??= line;
            doubtful ??= (line, cell);
            commaIsDecimal = commaIsDecimal || !Thousands().IsMatch(cell);
        }
        else if (cell.Contains('.'))
        {
            pointAt ??= line;
            doubtful ??= (line, cell);
            pointIsDecimal = pointIsDecimal || !Thousands().IsMatch(cell);
        }

        if (pointAt is not null && commaAt is not null)
        {
            throw TwoMarks(
                line,
                $"numbers hold a point on line {pointAt} and a comma on line {commaAt}, so {CellText.Quote(cell)} could be read in two ways."
            );
        }

        return value.Value;
    }

    /// <summary>Refuses a table whose only commas or points in numbers could as well mark thousands.</summary>
    public void Finish()
    {
        if (!(commaAt is null ? pointIsDecimal : commaIsDecimal) && doubtful is var (line, cell))
        {
            throw source.Fault(
                line,
                $"in {CellText.Quote(cell)} the {(commaAt is null ? "point" : "comma")} could mark decimals or thousands. "
                    + "Write it with the other mark, or with none."
            );
        }
    }

    private static double? Decimal(ReadOnlySpan<char> number) =>
        double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    [GeneratedRegex(@"^[-\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^-?[0-9]{1,3}([.,'\u2019\u00A0\u202F ][0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex Grouped();

    private ChainFormatException TwoMarks(long line, string cause) =>
        source.Fault(line, cause + " Use one decimal mark, and none for thousands.");
}
