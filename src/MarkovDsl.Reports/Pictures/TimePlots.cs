using System.Globalization;
using System.Xml.Linq;
using MarkovDsl.Core;
using MarkovDsl.Reports.Subjects;
using OxyPlot;
using OxyPlot.Axes;

namespace MarkovDsl.Reports.Pictures;

/// <summary>Plots over time. Each comes on a linear axis and then, if a curve is too small to read there, on a logarithmic one.</summary>
internal sealed class TimePlots(History history)
{
    /// <summary>A curve that stays below this cannot be read on a linear axis.</summary>
    private const double Tiny = 0.02;

    private Subject Subject => history.Subject;

    /// <summary>The one picture that shows a kind best.</summary>
    public XElement Best(PlotKind kind) =>
        kind switch
        {
            PlotKind.States when history.Answers[^1].Groupings is [] => throw new ArgumentException(
                "A system's joint states are not listed. Plot its reliability or unavailability, or the states of its Expand().",
                nameof(kind)
            ),
            PlotKind.States => Svg.Stack(
                "State probabilities",
                [.. history.Answers[^1].Groupings.Select(each => ((string?)null, States(each).Last()))]
            ),
            PlotKind.Reliability => Reliability().Last(),
            PlotKind.Unavailability => Unavailability(),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "There is no such plot."),
        };

    /// <summary>The probability of each group or, of a number with many values, its mean and range.</summary>
    public IEnumerable<XElement> States(Grouping grouping)
    {
        var shares = history.Shares(grouping);
        if (grouping is { Count: > Chart.MostSeries, Numbers: { } numbers })
        {
            yield return Spread(grouping.Field ?? "Value", numbers, shares);
            yield break;
        }

        string title = grouping.Field is null ? "State probabilities" : $"Probabilities by {grouping.Field}";
        (string, double[] Values)[] curves =
        [
            .. grouping
                .Largest(shares, Chart.MostSeries)
                .Select(group => (grouping.NameOf(group), Array.ConvertAll(shares, each => each[group]))),
        ];
        yield return Linear(title, "Probability", curves).Draw();
        if (HasTiny(curves))
        {
            yield return Logarithmic(title, curves);
        }
    }

    public IEnumerable<XElement> Reliability()
    {
        double[] reliability = Array.ConvertAll(history.Survival, each => each.Reliability);
        (string, double[] Values)[] complements =
        [
            ("Unavailability", Of(each => each.Down)),
            ("Unreliability", Array.ConvertAll(history.Survival, each => each.Unreliability)),
        ];

        // Lines that hug 1 show nothing.
        if (reliability[^1] < 0.95 || !HasTiny(complements))
        {
            (string, double[])[] curves = [("Availability", Of(each => each.Up)), ("Reliability", reliability)];
            yield return Linear("Availability and reliability", "Probability", curves).Draw();
        }

        if (HasTiny(complements))
        {
            yield return Logarithmic("Unavailability and unreliability", complements);
        }
    }

    /// <summary>The unavailability, with its mean as a level line: the saw-tooth of a tested system.</summary>
    public XElement Unavailability()
    {
        double mean = Subject.MeanOver(history.Horizon, CycleCounting.Start).Measures.Down;
        return Linear("Unavailability over time", "Unavailability", [("At each time", Of(each => each.Down))])
            .Line(
                $"Mean, {mean.ToString("g3", CultureInfo.InvariantCulture)}",
                1,
                [new(Subject.Origin, mean), new(history.Horizon, mean)]
            )
            .Draw();
    }

    private static bool HasTiny((string, double[] Values)[] curves) =>
        Array.Exists(curves, curve => curve.Values.Max() is > 0 and < Tiny);

    /// <summary>The least of some ascending numbers at or below which a share of the probability lies.</summary>
    private static double Quantile(double[] numbers, double[] shares, double share)
    {
        int index = 0;
        for (double below = shares[0]; below < share && index < numbers.Length - 1; below += shares[index])
        {
            index++;
        }

        return numbers[index];
    }

    private double[] Of(Func<Measures, double> measure) =>
        Array.ConvertAll(history.Answers, answer => measure(answer.Measures));

    private XElement Spread(string name, double[] numbers, double[][] shares) =>
        new Chart($"{name} over time", TimeAxis(), Axes.Linear(AxisPosition.Left, name))
            .Line("Mean", 0, Points(shares.Select(each => each.Zip(numbers).Sum(pair => pair.First * pair.Second))))
            .Line("95 % at or below", 1, Points(shares.Select(each => Quantile(numbers, each, 0.95))), thickness: 1.2)
            .Line("5 % at or below", 2, Points(shares.Select(each => Quantile(numbers, each, 0.05))), thickness: 1.2)
            .Draw();

    private Chart Linear(string title, string axis, (string Name, double[] Values)[] curves) =>
        Lines(title, Axes.FromZero(axis, curves.Max(curve => curve.Values.Max())), curves);

    private XElement Logarithmic(string title, (string Name, double[] Values)[] curves)
    {
        double[] peaks = [.. curves.Select(curve => curve.Values.Max()).Where(peak => peak > 0)];
        var axis = Axes.Logarithmic(AxisPosition.Left, "Probability", Math.Max(peaks.Min() / 100, 1e-300), peaks.Max());

        // A line breaks at an undefined point.
        var positive = curves.Select(curve =>
            (curve.Name, Array.ConvertAll(curve.Values, value => value > 0 ? value : double.NaN))
        );
        return Lines($"{title}, log scale", axis, positive).Draw();
    }

    private Chart Lines(string title, Axis vertical, IEnumerable<(string Name, double[] Values)> curves) =>
        curves
            .Index()
            .Aggregate(new Chart(title, TimeAxis(), vertical), (chart, curve) =>
                chart.Line(curve.Item.Name, curve.Index, Points(curve.Item.Values))
            );

    private IEnumerable<DataPoint> Points(IEnumerable<double> values) =>
        history.Times.Zip(values, (t, value) => new DataPoint(t, value));

    private LinearAxis TimeAxis() => Axes.Time(Subject.Info.Unit, Subject.IsDiscrete, Subject.Origin, history.Horizon);
}
