using MarkovDsl.Foundation;

namespace MarkovDsl.Studies;

/// <summary>One option of a decision, beside the others. With draws, its cost and effect are means. Immutable.</summary>
public sealed class Strategy
{
    private readonly Comparison comparison;

    internal Strategy(Comparison comparison, string name, double[] costs, double[] effects)
    {
        (this.comparison, Name) = (comparison, name);
        (Costs, Effects) = (new("Cost", costs), new("Effect", effects));
    }

    /// <summary>The strategy's name.</summary>
    public string Name { get; }

    /// <summary>Its expected cost.</summary>
    public double Cost => Costs.Mean;

    /// <summary>Its expected effect.</summary>
    public double Effect => Effects.Mean;

    /// <summary>Its cost in each draw.</summary>
    public DrawnValues Costs { get; }

    /// <summary>Its effect in each draw.</summary>
    public DrawnValues Effects { get; }

    /// <summary>True if it is the best at no price: it is dominated, strictly or by extension.</summary>
    public bool IsDominated => !comparison.Frontier.Contains(this);

    /// <summary>True if no single strategy beats it in both cost and effect, but a mix of two others does.</summary>
    public bool IsDominatedByExtension => IsDominated && Dominator is null;

    /// <summary>
    /// The next cheaper strategy that is not dominated, against which <see cref="Icer"/> is taken. Null for the cheapest
    /// and for one that is strictly dominated, which have no ICER.
    /// </summary>
    public Strategy? Comparator =>
        Dominator is null ? comparison.Frontier.LastOrDefault(other => Exceeds(Cost, other.Cost)) : null;

    /// <summary>The incremental cost-effectiveness ratio: the added cost for each unit of added effect.</summary>
    /// <exception cref="ModelException">It has no <see cref="Comparator"/>.</exception>
    public double Icer => Comparator is { } cheaper ? RatioTo(cheaper) : throw NoIcer();

    /// <summary>The cheapest strategy that costs no more and gives no less, and is better in one of the two.</summary>
    internal Strategy? Dominator =>
        comparison.FirstOrDefault(other => other.IsNoWorseThan(this) && !IsNoWorseThan(other));

    internal string Status
    {
        get
        {
            if (Dominator is { } better)
            {
                return $"dominated by {better.Name}";
            }

            return IsDominated ? "dominated by extension" : "on the frontier";
        }
    }

    /// <summary>The net monetary benefit: the effect times its price, less the cost.</summary>
    /// <param name="price">What one unit of effect is worth, known as the willingness to pay.</param>
    public double NetBenefit(double price) => (Comparison.Price(price) * Effect) - Cost;

    /// <summary>The share of the draws in which this strategy has the highest net benefit. Strategies that tie share a draw.</summary>
    /// <inheritdoc cref="NetBenefit"/>
    public double Acceptability(double price) => comparison.Acceptabilities(price)[comparison.IndexOf(this)];

    /// <summary>The name, the cost, the effect and the place in the comparison.</summary>
    public override string ToString() =>
        $"{Name}: cost {TextTable.Number(Cost)}, effect {TextTable.Number(Effect)}, "
        + (Comparator is null ? Status : $"ICER {TextTable.Number(Icer)}, {Status}");

    /// <summary>Whether one figure is above another by more than the rounding of two routes to the same number.</summary>
    internal static bool Exceeds(double figure, double other) =>
        figure - other > 1e-13 * Math.Max(Math.Abs(figure), Math.Abs(other));

    internal double RatioTo(Strategy cheaper) => (Cost - cheaper.Cost) / (Effect - cheaper.Effect);

    private bool IsNoWorseThan(Strategy other) => !Exceeds(Cost, other.Cost) && !Exceeds(other.Effect, Effect);

    private ModelException NoIcer() =>
        new(
            $"'{Name}' has no ICER, since it is {(Dominator is null ? "the cheapest strategy" : Status)}. Its Comparator is null."
        );
}
