using System.Globalization;
using System.Numerics;

namespace MarkovDsl.Foundation;

/// <summary>Rows of text, aligned in columns.</summary>
internal sealed class TextTable(params string[] header)
{
    private readonly List<string[]> rows = [header];

    /// <summary>A number to ten significant digits, which is what every default method stands behind.</summary>
    public static string Number(double value) => value.ToString("g10", CultureInfo.InvariantCulture);

    /// <summary>Such as "-1.5 + 0.5i". A part too small to show in ten digits of the other is left out.</summary>
    public static string Number(Complex value)
    {
        double least = 1e-12 * value.Magnitude;
        return Math.Abs(value.Imaginary) <= least ? Number(value.Real + 0.0)
            : Math.Abs(value.Real) <= least ? $"{Number(value.Imaginary)}i"
            : $"{Number(value.Real)} {(value.Imaginary < 0 ? '-' : '+')} {Number(Math.Abs(value.Imaginary))}i";
    }

    /// <summary>A number to four significant digits, for labels.</summary>
    public static string Brief(double value) =>
        value.ToString(value is >= 1e4 and < 1e6 ? "0" : "g4", CultureInfo.InvariantCulture);

    /// <summary>A value in its own words, which are the same in every culture.</summary>
    public static string Invariant<T>(T value)
        where T : notnull
    {
        var culture = CultureInfo.CurrentCulture;
        try
        {
            // A record prints its fields in the current culture and offers no way to pass another.
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            return value.ToString() ?? string.Empty;
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    /// <summary>A table shows what it can, so a figure that is refused does not take the rest with it.</summary>
    public static string NumberIfKnown(Func<double> value)
    {
        try
        {
            return Number(value());
        }
        catch (MarkovException)
        {
            return "undefined";
        }
    }

    public TextTable Add(params string[] cells)
    {
        rows.Add(cells);
        return this;
    }

    public TextTable Add(string name, double value) => Add(name, Number(value));

    /// <summary>Adds an empty line and a new header.</summary>
    public TextTable Section(params string[] cells) => Add().Add(cells);

    public override string ToString()
    {
        int[] widths =
        [
            .. Enumerable
                .Range(0, rows.Max(row => row.Length))
                .Select(column => rows.Max(row => column < row.Length - 1 ? row[column].Length : 0)),
        ];
        return string.Join(
            Environment.NewLine,
            rows.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd())
        );
    }
}
