using System.Globalization;
using System.Text.RegularExpressions;
using MarkovDsl.Solvers.Stationary.Elimination;

namespace MarkovDsl.Edges.Files.Csv;

/// <summary>Reads the numbers of one file, with a decimal point or comma, as percentages or as fractions.</summary>
/// <param name="text">The file.</param>
/// <param name="commaIsDecimal">True if that is certain whatever the cells hold.</param>
/// <param name="pointIsDecimal">Likewise. Where semicolons part the cells, a point may mark thousands.</param>
internal sealed partial class CsvNumbers(SourceText text, bool commaIsDecimal, bool pointIsDecimal)
{
    private long? pointAt,
        commaAt;
    private (long Line, string Cell)? doubtful;

    public double Parse(long line, string cell)
    {
        string plain = cell.Replace('\u2212', '-');
        if (plain.Contains(','))
        {
            commaAt ??= line;
            doubtful ??= (line, cell);
            commaIsDecimal |= !Thousands().IsMatch(plain);
            plain = plain.Replace(',', '.');
        }

        if (cell.Contains('.'))
        {
            pointAt ??= line;
            doubtful ??= (line, cell);
            pointIsDecimal = pointIsDecimal || !Thousands().IsMatch(plain);
        }

        if (pointAt is not null && commaAt is not null)
        {
            throw text.Fault(
                line,
                (
                    cell.Contains(',') && cell.Contains('.')
                        ? $"{SourceText.Quote(cell)} holds both a point and a comma. "
                        : $"numbers hold a point on line {pointAt} and a comma on line {commaAt}, so {SourceText.Quote(cell)} could be read in two ways. "
                ) + "Use one decimal mark, and none for thousands."
            );
        }

        // Moving the exponent gives the same double as the decimal does; dividing by 100 need not.
        double? value =
            plain is [.. var percent, '%'] ? Plain(percent.TrimEnd() + "e-2") ?? Plain(percent) / 100
            : plain.Contains('/') && plain.Split('/') is [var above, var below] ? Plain(above) / Plain(below)
            : Plain(plain);
        return value is { } number && double.IsFinite(number)
            ? number
            : throw text.Fault(line, $"{SourceText.Quote(cell)} is not a number.");
    }

    /// <summary>Refuses a file whose only commas or points in numbers could as well mark thousands.</summary>
    public void Finish()
    {
        if (!(commaAt is null ? pointIsDecimal : commaIsDecimal) && doubtful is var (line, cell))
        {
            throw text.Fault(
                line,
                $"in {SourceText.Quote(cell)} the {(commaAt is null ? "point" : "comma")} could mark decimals or thousands. "
                    + "Write it with the other mark, or with none."
            );
        }
    }

    private static double? Plain(string number) =>
        double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();
}
