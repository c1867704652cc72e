using System.Xml.Linq;
using MarkovDsl.Studies;
using OxyPlot;
using OxyPlot.Axes;

namespace MarkovDsl.Reports.Pictures;

/// <summary>The plots of a cost-effectiveness analysis.</summary>
internal static class ComparisonPlots
{
    private const int MostPoints = 400;
    private const int Prices = 100;

    /// <summary>The cost-effectiveness plane: each strategy's mean, the first of its draws, and the frontier.</summary>
    public static XElement Plane(Comparison comparison, string effect)
    {
        var chart = new Chart(
            "Cost-effectiveness plane",
            Axes.Linear(AxisPosition.Bottom, effect),
            Axes.Linear(AxisPosition.Left, "Cost")
        )
        {
            Height = 420,
        };
        foreach (var (look, strategy) in comparison.Index().Where(_ => comparison.DrawCount > 1))
        {
            var draws = strategy.Effects.Values.Zip(strategy.Costs.Values, (x, y) => new DataPoint(x, y));
            chart.Points(null, look, draws.Take(MostPoints), 1.8);
        }

        chart.Line("Frontier", 4, comparison.Frontier.Select(Mean), thickness: 1.2);
        foreach (var (look, strategy) in comparison.Index())
        {
            chart.Points(strategy.Name, look, [Mean(strategy)], 6);
        }

        return chart.Draw();
    }

    /// <summary>For each price of a unit of effect, each strategy's chance of being the best.</summary>
    public static XElement Acceptability(Comparison comparison, double? highestPrice)
    {
        double[] prices = PricesOf(comparison, highestPrice, Prices);
        double[][] chances = Array.ConvertAll(prices, comparison.Acceptabilities);
        var horizontal = Axes.Linear(AxisPosition.Bottom, "Price of a unit of effect");
        (horizontal.Minimum, horizontal.Maximum) = (0, prices[^1]);
        var chart = new Chart("Acceptability curves", horizontal, Axes.FromZero("Chance of being the best", 1));
        foreach (var (index, strategy) in comparison.Index())
        {
            chart.Line(strategy.Name, index, prices.Zip(chances, (price, each) => new DataPoint(price, each[index])));
        }

        return chart.Draw();
    }

    /// <summary>Prices at equal steps from 0. Unless given, the highest is a round one well past the last ICER.</summary>
    public static double[] PricesOf(Comparison comparison, double? highestPrice, int steps)
    {
        var ratios = comparison.Frontier.Where(each => each.Comparator is not null).Select(each => each.Icer).ToList();
        double costs = comparison.Max(each => each.Costs.High) - comparison.Min(each => each.Costs.Low);
        double effects = comparison.Max(each => each.Effects.High) - comparison.Min(each => each.Effects.Low);
        double reach = 1.5 * (ratios.Count > 0 ? ratios.Max() : costs / effects);
        double decade = Math.Pow(10, Math.Floor(Math.Log10(reach)));
        double highest = highestPrice
            ?? (reach > 0 && double.IsFinite(reach) ? Math.Ceiling(reach / decade) * decade : 1);
        return [.. Enumerable.Range(0, steps + 1).Select(step => highest * step / steps)];
    }

    private static DataPoint Mean(Strategy strategy) => new(strategy.Effect, strategy.Cost);
}
