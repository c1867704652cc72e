using System.Globalization;
using System.Xml.Linq;
using MarkovDsl.Edges.Files;
using MarkovDsl.Solvers.Stationary.Elimination;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MarkovDsl.Reports;

/// <summary>The look that all plots share. Lines differ in dash as well as colour, so they can be told apart in print.</summary>
internal static class Axes
{
    private const int Width = 860,
        Height = 340;

    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart, and a grey.</summary>
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#E69F00",
        "#009E73",
        "#CC79A7",
        "#000000",
        "#56B4E9",
        "#D55E00",
        "#777777",
    ];

    private static readonly double[]?[] Dashes =
    [
        null,
        [4, 2],
        [1, 1.5],
        [6, 1.5, 1, 1.5],
        [2.5, 2.5],
        null,
        [8, 3],
        [4, 1.5, 1, 1.5, 1, 1.5],
    ];

    public static int MostLines => Colours.Length;

    public static string UnitOf(TimeUnit unit, bool isDiscrete) =>
        isDiscrete ? "steps"
        : unit == TimeUnit.None ? "time units"
        : unit.ToString().ToLowerInvariant();

    public static LinearAxis Time(TimeUnit unit, bool isDiscrete, double from, double to) =>
        new()
        {
            Position = AxisPosition.Bottom,
            Title =
                isDiscrete ? "Step"
                : unit == TimeUnit.None ? "Time"
                : $"Time ({UnitOf(unit, isDiscrete)})",
            Minimum = from,
            Maximum = to > from ? to : from + 1,
            MinimumMajorStep = isDiscrete ? 1 : 0,
            IntervalLength = 80,
            LabelFormatter = value =>
                value.ToString(
                    value >= 1e7 || (value < 1e-3 && value > 0) ? "0.###e+0" : "#,0.######",
                    CultureInfo.InvariantCulture
                ),
        };

    public static LinearAxis Linear(AxisPosition position, string? title) =>
        new()
        {
            Position = position,
            Title = title,
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            IntervalLength = 40,
            StringFormat = "g6",
        };

    /// <summary>Whole decades from the least value up to the largest.</summary>
    public static LogarithmicAxis Logarithmic(double least, double largest)
    {
        double top = Math.Ceiling(Math.Log10(largest)),
            bottom = Math.Min(Math.Floor(Math.Log10(least)), top - 2);
        return new()
        {
            Position = AxisPosition.Left,
            Title = "Probability (log scale)",
            Minimum = Math.Pow(10, bottom),
            Maximum = Math.Pow(10, top + (0.03 * (top - bottom))),
            IntervalLength = 30,
            LabelFormatter = value =>
                Math.Abs(value - 1) < 1e-9 ? "1" : value.ToString("0e+0", CultureInfo.InvariantCulture),
        };
    }

    /// <summary>A name as plot text, in which a brace would otherwise begin a subscript.</summary>
    public static string Plain(string name) =>
        Html.Shortened(Diagram.Caption(name), 110).Replace("_{", "_ {").Replace("^{", "^ {");

    public static string Plot(
        string title,
        Axis horizontal,
        Axis vertical,
        IReadOnlyList<(string? Name, IEnumerable<DataPoint> Points)> lines
    )
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new(10, 14, 28, 8),
            Axes = { horizontal, vertical },
        };
        (vertical.MajorGridlineStyle, vertical.MajorGridlineColor, vertical.AxisTitleDistance) = (
            LineStyle.Solid,
            OxyColor.Parse("#e4e4e4"),
            10
        );
        foreach (var (index, (name, points)) in lines.Index())
        {
            var series = new LineSeries
            {
                Title = name is null ? null : Plain(name),
                Color = OxyColor.Parse(Colours[index]),
                Dashes = Dashes[index],
                StrokeThickness = name is null ? 1.2 : 2,
                MinimumSegmentLength = 0.5,
                LineJoin = LineJoin.Round,
            };
            series.Points.AddRange(points);
            model.Series.Add(series);
        }

        bool isLong = lines.Any(line => line.Name?.Length > 22);
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = isLong ? LegendPosition.BottomLeft : LegendPosition.RightTop,
                LegendSymbolLength = 36,
                LegendLineSpacing = 5,
            }
        );
        int height = Height + (isLong ? 20 * lines.Count : 0);
        var picture = XElement.Parse(
            SvgExporter.ExportToString(model, Width, height, isDocument: false, new TextMeasure())
        );
        picture.SetAttributeValue("width", Width);
        picture.SetAttributeValue("height", height);
        picture.SetAttributeValue("viewBox", $"0 0 {Width} {height}");
        picture.SetAttributeValue("role", "img");
        picture.AddFirst(new XElement(picture.Name.Namespace + "title", title));

        // Several plots share one page, where ids must differ.
        string suffix = string.Concat(title.Where(char.IsAsciiLetter));
        foreach (
            var reference in picture
                .Descendants()
                .Attributes()
                .Where(attribute => attribute.Name == "id" || attribute.Name == "clip-path")
        )
        {
            reference.Value = reference.Value.Replace("clipPath", "clip" + suffix);
        }

        return picture.ToString();
    }
}
