using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MarkovDsl.Reports.Pictures;

/// <summary>A plot in the look that all share. Series differ in dash or shape as well as colour, to be told apart in print.</summary>
internal sealed class Chart
{
    /// <summary>The number of looks. Further series repeat them.</summary>
    public const int MostSeries = 8;

    private const int Width = 860;

    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart, and a grey.</summary>
    private static readonly (string Colour, double[]? Dashes, MarkerType Marker)[] Looks =
    [
        ("#0072B2", null, MarkerType.Circle),
        ("#E69F00", [4, 2], MarkerType.Square),
        ("#009E73", [1, 1.5], MarkerType.Triangle),
        ("#CC79A7", [6, 1.5, 1, 1.5], MarkerType.Diamond),
        ("#000000", [2.5, 2.5], MarkerType.Cross),
        ("#56B4E9", null, MarkerType.Plus),
        ("#D55E00", [8, 3], MarkerType.Star),
        ("#777777", [4, 1.5, 1, 1.5, 1, 1.5], MarkerType.Circle),
    ];

    private readonly string title;
    private readonly PlotModel model;

    public Chart(string title, Axis horizontal, Axis vertical)
    {
        this.title = title;
        vertical.MajorGridlineStyle = LineStyle.Solid;
        vertical.MajorGridlineColor = OxyColor.Parse("#e4e4e4");
        vertical.AxisTitleDistance = 10;
        model = new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new(10, 14, 28, 8),
            Axes = { horizontal, vertical },
        };
    }

    public int Height { get; init; } = 340;

    public Chart Line(
        string? name,
        int look,
        IEnumerable<DataPoint> points,
        double thickness = 2,
        bool isMarked = false
    )
    {
        var series = new LineSeries
        {
            Color = ColourOf(look),
            Dashes = Looks[look % MostSeries].Dashes,
            StrokeThickness = thickness,
            MinimumSegmentLength = 0.5,
            LineJoin = LineJoin.Round,
            MarkerType = isMarked ? Looks[look % MostSeries].Marker : MarkerType.None,
            MarkerFill = ColourOf(look),
            MarkerStroke = ColourOf(look),
        };
        series.Points.AddRange(points);
        return Add(name, series);
    }

    /// <summary>Points with no line. Small ones are faint, so that a cloud shows where it is dense.</summary>
    public Chart Points(string? name, int look, IEnumerable<DataPoint> points, double size)
    {
        var colour = OxyColor.FromAColor(size < 3 ? (byte)70 : byte.MaxValue, ColourOf(look));
        var series = new ScatterSeries
        {
            MarkerType = Looks[look % MostSeries].Marker,
            MarkerSize = size,
            MarkerFill = colour,
            MarkerStroke = size < 3 ? colour : OxyColors.Black,
            MarkerStrokeThickness = 0.7,
        };
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return Add(name, series);
    }

    public Chart Bars(string? name, int look, IEnumerable<RectangleBarItem> bars)
    {
        var series = new RectangleBarSeries
        {
            FillColor = ColourOf(look),
            StrokeColor = OxyColors.White,
            StrokeThickness = 0.5,
            LabelFormatString = null,
        };
        Array.ForEach([.. bars], series.Items.Add);
        return Add(name, series);
    }

    /// <summary>A vertical line across the plot.</summary>
    public Chart Mark(double x, LineStyle style = LineStyle.Solid)
    {
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = x,
                Color = OxyColors.Black,
                LineStyle = style,
            }
        );
        return this;
    }

    public XElement Draw()
    {
        string[] names = [.. model.Series.Select(series => series.Title).OfType<string>()];
        bool isLong = Array.Exists(names, name => name.Length > 26);
        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = isLong ? LegendPosition.BottomLeft : LegendPosition.RightTop,
                LegendSymbolLength = 36,
                LegendLineSpacing = 5,
            }
        );
        int height = Height + (isLong ? 20 * names.Length : 0);

        // The workaround places text by itself, since some viewers ignore dominant-baseline.
        string text = SvgExporter.ExportToString(
            model,
            Width,
            height,
            isDocument: false,
            new TextMeasure(),
            useVerticalTextAlignmentWorkaround: true
        );
        var picture = XElement.Parse(text);

        // Several plots share one page, where ids must differ.
        string id = "clip" + Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 4);
        foreach (
            var reference in picture
                .Descendants()
                .Attributes()
                .Where(each => each.Name == "id" || each.Name == "clip-path")
        )
        {
            reference.Value = reference.Value.Replace("clipPath", id);
        }

        return Svg.Picture(title, Width, height, picture.Elements());
    }

    private static OxyColor ColourOf(int look) => OxyColor.Parse(Looks[look % MostSeries].Colour);

    private Chart Add(string? name, Series series)
    {
        series.Title = name is null ? null : Axes.AsText(name);
        model.Series.Add(series);
        return this;
    }
}
