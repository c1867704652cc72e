using System.Xml.Linq;
using MarkovDsl.Features.Fitting;
using MarkovDsl.Features.Studies;
using MarkovDsl.Solvers;
using MarkovDsl.Studies;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MarkovDsl.Reports.Pictures;

/// <summary>The plot of each kind of study. A figure that is infinite is left out of it.</summary>
internal static class StudyPlots
{
    private const int MostBars = 20;
    private const int Bins = 40;

    /// <param name="result">The study's result.</param>
    /// <param name="figure">What was studied, for its axis; null for the plain word.</param>
    /// <param name="context">For a fit, which is solved again.</param>
    public static XElement Of(StudyResult result, string? figure, SolveContext context) =>
        result switch
        {
            SweepResult sweep => Sweep(sweep, figure ?? "Figure"),
            Tornado tornado => Swings(tornado, figure ?? "Figure"),
            DrawnValues values => Histogram(values, figure ?? values.Name, 340),
            IDraws draws => Svg.Stack(
                "Drawn parameters",
                [.. draws.Parameters.Select(each => ((string?)null, Histogram(each, each.Name, 200)))]
            ),
            Comparison comparison => ComparisonPlots.Plane(comparison, figure ?? "Effect"),
            StateShares shares => Shares(shares),
            _ => Shares(((IFit)result).Shares(null, context.Options, context.CancellationToken)),
        };

    /// <summary>A bar from 0 for each of the first few of some named numbers.</summary>
    public static XElement Ranking(string axis, IEnumerable<(string Name, double Value)> ranked)
    {
        var shown = ranked.Where(each => double.IsFinite(each.Value)).Take(MostBars).ToList();
        return Rows(axis, axis, [.. shown.Select(each => each.Name)])
            .Bars(null, 0, shown.Select((each, row) => Bar(row, 0, each.Value)))
            .Mark(0)
            .Draw();
    }

    public static XElement Elasticities(Effects effects, string? figure) =>
        Ranking(
            $"Elasticity{(figure is null ? "" : $" of {figure}")}: the change in % for 1 % more",
            from effect in effects
            where effect.KnownElasticity is not null
            select effect.OneMore is { } change
                ? ($"{effect.Name}, by one more", effect.ElasticityOf(change))
                : (effect.Name, effect.Elasticity)
        );

    private static Chart Rows(string title, string axis, string[] names) =>
        new(title, Axes.Linear(AxisPosition.Bottom, axis), Axes.Names(names.Length == 0 ? ["none"] : names))
        {
            Height = 90 + (28 * Math.Max(2, names.Length)),
        };

    private static RectangleBarItem Bar(int row, double from, double to, double half = 0.33) =>
        new(from, -row - half, to, -row + half);

    /// <summary>The figure against the parameter with the most values, and a line for each setting of the others.</summary>
    private static XElement Sweep(SweepResult sweep, string figure)
    {
        int along = Enumerable.Range(0, sweep.Axes.Count).MaxBy(axis => sweep.Axes[axis].Values.Count);
        var lines = sweep
            .Values.Select((value, index) => (Point: SweepResult.PointAt(sweep.Axes, index), Value: value))
            .Where(each => double.IsFinite(each.Value) && double.IsFinite(each.Point[along]))
            .GroupBy(
                each =>
                    string.Join(
                        ", ",
                        sweep
                            .Axes.Select((axis, i) => axis.Parameter.Describe(each.Point[i]))
                            .Where((_, i) => i != along)
                    ),
                each => new DataPoint(each.Point[along], each.Value)
            )
            .ToList();
        var all = lines.SelectMany(line => line).ToList();
        string parameter = sweep.Axes[along].Parameter.Heading;
        var chart = new Chart(
            $"{figure} against {parameter}",
            Scale(AxisPosition.Bottom, parameter, all.Select(point => point.X)),
            Scale(AxisPosition.Left, figure, all.Select(point => point.Y))
        );

        // Of too many lines, some are taken at equal distances, from the first to the last.
        int shown = Math.Min(lines.Count, Chart.MostSeries);
        for (int look = 0; look < shown; look++)
        {
            var line = lines[look * (lines.Count - 1) / Math.Max(1, shown - 1)];
            chart.Line(
                line.Key == "" ? null : line.Key,
                look,
                line.OrderBy(point => point.X),
                isMarked: line.Count() <= 30
            );
        }

        return chart.Draw();
    }

    /// <summary>Logarithmic for values that are positive and span several decades.</summary>
    private static Axis Scale(AxisPosition position, string title, IEnumerable<double> values)
    {
        double[] all = [.. values.DefaultIfEmpty()];
        return all.Min() > 0 && all.Max() >= 300 * all.Min()
            ? Axes.Logarithmic(position, title, all.Min(), all.Max())
            : Axes.Linear(position, title);
    }

    private static XElement Swings(Tornado tornado, string figure)
    {
        var sweeps = tornado
            .Sweeps.Where(sweep => double.IsFinite(tornado.Figure) && sweep.Values.All(double.IsFinite))
            .Take(MostBars)
            .ToList();
        string[] names =
        [
            .. from sweep in sweeps
            let axis = sweep.Axes[0]
            select $"{axis.Parameter.Heading}: {StudyResult.Text(axis.Values.Min())} to {StudyResult.Text(axis.Values.Max())}",
        ];
        var points = sweeps.ConvertAll(sweep => sweep.Axes[0].Values.Zip(sweep.Values).Order().ToList());

        // The thin line behind shows the whole swing, which the ends miss if the figure turns between them.
        return Rows("Tornado", figure, names)
            .Bars(null, 7, sweeps.Select((sweep, row) => Bar(row, sweep.Values.Min(), sweep.Values.Max(), 0.05)))
            .Bars("At the least value", 0, points.Select((each, row) => Bar(row, tornado.Figure, each[0].Second)))
            .Bars(
                "At the greatest value",
                1,
                points.Select((each, row) => Bar(row, tornado.Figure, each[^1].Second, 0.24))
            )
            .Mark(tornado.Figure)
            .Draw();
    }

    /// <summary>The draws in equal bins, with lines at the mean and around the central 95 %. Far outliers are cut off.</summary>
    private static XElement Histogram(DrawnValues values, string name, int height)
    {
        double[] finite = [.. values.Values.Where(double.IsFinite).Order()];
        var (least, most) =
            finite.Length == 0 ? (0, 0) : (finite[finite.Length / 500], finite[^(1 + (finite.Length / 500))]);
        double width = most > least ? (most - least) / Bins : Math.Max(Math.Abs(least), 1) / Bins;
        var counts = finite
            .Where(value => value >= least && value <= most)
            .CountBy(value => Math.Min(Bins - 1, (int)((value - least) / width)))
            .ToList();
        var vertical = Axes.FromZero("Draws", counts.Select(bin => bin.Value).DefaultIfEmpty().Max());
        var chart = new Chart($"Draws of {name}", Axes.Linear(AxisPosition.Bottom, name), vertical) { Height = height };
        chart.Bars(
            null,
            5,
            counts.Select(bin => new RectangleBarItem(
                least + (bin.Key * width),
                0,
                least + ((bin.Key + 1) * width),
                bin.Value
            ))
        );
        return finite.Length < values.Values.Count
            ? chart.Draw()
            : chart.Mark(values.Mean).Mark(values.Low, LineStyle.Dash).Mark(values.High, LineStyle.Dash).Draw();
    }

    /// <summary>The share in each state: as points where observed, and as a line where fitted.</summary>
    private static XElement Shares(StateShares shares)
    {
        var time = Axes.Time(shares.Unit, shares.IsDiscrete, shares.Times.Min(), shares.Times.Max());
        var chart = new Chart(
            "Observed and fitted shares",
            time,
            Axes.FromZero("Share: observed (points) and fitted (lines)", 1)
        );
        foreach (var (look, state) in shares.States.Take(Chart.MostSeries).Index())
        {
            chart
                .Line(state, look, Points(shares.Fitted(state)))
                .Points(null, look, Points(shares.Observed(state)), 3.5);
        }

        return chart.Draw();

        IEnumerable<DataPoint> Points(IEnumerable<double> values) =>
            shares.Times.Zip(values, (t, value) => new DataPoint(t, value)).OrderBy(point => point.X);
    }
}
