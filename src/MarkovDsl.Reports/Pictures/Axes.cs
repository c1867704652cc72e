using System.Globalization;
using MarkovDsl.Edges.Files;
using MarkovDsl.Reports.Subjects;
using OxyPlot.Axes;

namespace MarkovDsl.Reports.Pictures;

/// <summary>The axes that plots share.</summary>
internal static class Axes
{
    public static LinearAxis Time(TimeUnit unit, bool isDiscrete, double from, double to)
    {
        string title =
            isDiscrete ? "Step"
            : unit == TimeUnit.None ? "Time"
            : $"Time ({Subject.UnitsOf(unit, isDiscrete)})";
        var axis = Linear(AxisPosition.Bottom, title);
        (axis.Minimum, axis.Maximum, axis.MinimumMajorStep) = (from, to > from ? to : from + 1, isDiscrete ? 1 : 0);
        return axis;
    }

    public static LinearAxis Linear(AxisPosition position, string? title) =>
        new()
        {
            Position = position,
            Title = title is null ? null : AsText(title),
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            IntervalLength = position == AxisPosition.Bottom ? 80 : 40,
            LabelFormatter = Number,
        };

    /// <summary>A vertical axis from 0 to a little above the largest value.</summary>
    public static LinearAxis FromZero(string title, double largest)
    {
        var axis = Linear(AxisPosition.Left, title);
        (axis.Minimum, axis.Maximum) = (0, largest > 1e-290 ? 1.03 * largest : 1);
        return axis;
    }

    /// <summary>Whole decades from the least value up to the largest.</summary>
    public static LogarithmicAxis Logarithmic(AxisPosition position, string title, double least, double largest)
    {
        double top = Math.Ceiling(Math.Log10(largest));
        double bottom = Math.Min(Math.Floor(Math.Log10(least)), top - 2);
        return new()
        {
            Position = position,
            Title = $"{AsText(title)} (log scale)",
            Minimum = Math.Pow(10, bottom),
            Maximum = Math.Pow(10, top + (0.03 * (top - bottom))),
            IntervalLength = 30,
            LabelFormatter = value =>
                value is > 0.9 and < 1e7 ? Number(value) : value.ToString("0e+0", CultureInfo.InvariantCulture),
        };
    }

    /// <summary>A vertical axis of names, from the top down, at 0, -1, -2 and so on.</summary>
    public static LinearAxis Names(IReadOnlyList<string> names) =>
        new()
        {
            Position = AxisPosition.Left,
            Minimum = 0.5 - names.Count,
            Maximum = 0.5,
            MajorStep = 1,
            MinorStep = 1,
            LabelFormatter = place =>
                AsText(Svg.Shortened(names[Math.Clamp((int)Math.Round(-place), 0, names.Count - 1)], 60)),
        };

    /// <summary>A name as plot text, in which a brace would otherwise begin a subscript.</summary>
    public static string AsText(string name) =>
        Svg.Shortened(Diagram.Caption(name), 110).Replace("_{", "_ {").Replace("^{", "^ {");

    private static string Number(double value) =>
        value.ToString(
            Math.Abs(value) is >= 1e9 or (< 1e-3 and > 0) ? "0.######e+0" : "#,0.##########",
            CultureInfo.InvariantCulture
        );
}
