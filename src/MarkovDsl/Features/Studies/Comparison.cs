using System.Collections;
using MarkovDsl.Kernels;

namespace MarkovDsl.Studies;

/// <summary>Strategies compared by cost and effect, from the cheapest up. Immutable.</summary>
public sealed class Comparison : StudyResult, IReadOnlyList<Strategy>
{
    private readonly Strategy[] strategies;

    /// <summary>For each strategy, its cost and its effect in each draw.</summary>
    private readonly (double[] Costs, double[] Effects)[] draws;

    internal Comparison(IEnumerable<(string Name, double[] Costs, double[] Effects)> outcomes)
    {
        var ranked = outcomes
            .Select(outcome =>
                (Strategy: new Strategy(this, outcome.Name, outcome.Costs, outcome.Effects), Outcome: outcome)
            )
            .OrderBy(each => each.Strategy.Cost)
            .ThenByDescending(each => each.Strategy.Effect)
            .ToList();
        strategies = [.. ranked.Select(each => each.Strategy)];
        draws = [.. ranked.Select(each => (each.Outcome.Costs, each.Outcome.Effects))];

        var undominated = Array.FindAll(strategies, strategy => strategy.Dominator is null);
        Frontier = [.. undominated.Where(strategy => !IsBeatenByMix(strategy, undominated))];
    }

    /// <summary>The number of strategies.</summary>
    public int Count => strategies.Length;

    /// <summary>The strategies that are not dominated, from the cheapest up. Their ICERs rise.</summary>
    public IReadOnlyList<Strategy> Frontier { get; }

    /// <summary>The number of draws; 1 if nothing is uncertain.</summary>
    internal int DrawCount => draws[0].Costs.Length;

    internal override string[] Headings =>
        ["Strategy", "Cost", "Effect", "Added cost", "Added effect", "ICER", "Status"];

    internal override IEnumerable<object?[]> Rows =>
        from strategy in strategies
        let cheaper = strategy.Comparator
        select new object?[]
        {
            strategy.Name,
            strategy.Cost,
            strategy.Effect,
            strategy.Cost - cheaper?.Cost,
            strategy.Effect - cheaper?.Effect,
            cheaper is null ? null : strategy.Icer,
            strategy.Status,
        };

    /// <summary>A strategy by its place, from the cheapest up.</summary>
    /// <param name="index">The place, from 0.</param>
    public Strategy this[int index] => strategies[index];

    /// <summary>A strategy by its name.</summary>
    /// <param name="name">The name.</param>
    public Strategy this[string name] =>
        Array.Find(strategies, strategy => strategy.Name == name)
        ?? throw new KeyNotFoundException(
            $"No strategy is named '{name}'. They are {string.Join(", ", strategies.Select(strategy => strategy.Name))}."
        );

    /// <summary>The strategy with the highest expected net benefit; of several, the cheapest.</summary>
    /// <param name="price">What one unit of effect is worth, known as the willingness to pay.</param>
    public Strategy Best(double price) => Frontier.MaxBy(strategy => strategy.NetBenefit(price))!;

    /// <summary>
    /// The expected value of perfect information: the net benefit to be gained by learning the parameters before
    /// choosing. It is 0 if nothing is uncertain.
    /// </summary>
    /// <inheritdoc cref="Best"/>
    public double ValueOfInformation(double price)
    {
        int chosen = IndexOf(Best(price));
        var benefits = new double[Count];
        Sum regret = default;
        for (int draw = 0; draw < DrawCount; draw++)
        {
            regret.Add(FillBenefits(draw, price, benefits) - benefits[chosen]);
        }

        return regret.Value / DrawCount;
    }

    /// <summary>The strategies, from the cheapest up.</summary>
    public IEnumerator<Strategy> GetEnumerator() => strategies.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal static double Price(double price) =>
        price >= 0 && double.IsFinite(price)
            ? price
            : throw new ArgumentOutOfRangeException(nameof(price), price, "A price is finite and not negative.");

    internal int IndexOf(Strategy strategy) => Array.IndexOf(strategies, strategy);

    /// <summary>For each strategy, the share of the draws in which it is the best.</summary>
    internal double[] Acceptabilities(double price)
    {
        Price(price);
        var (benefits, wins) = (new double[Count], new double[Count]);
        for (int draw = 0; draw < DrawCount; draw++)
        {
            double best = FillBenefits(draw, price, benefits);
            int winners = benefits.AsSpan().Count(best);
            for (int i = 0; i < wins.Length; i++)
            {
                wins[i] += benefits[i] == best ? 1.0 / winners : 0;
            }
        }

        return Array.ConvertAll(wins, count => count / DrawCount);
    }

    /// <summary>Whether a mix of a cheaper and a dearer strategy gives more effect for the same cost.</summary>
    private static bool IsBeatenByMix(Strategy strategy, Strategy[] others) =>
        (
            from cheaper in others
            where Strategy.Exceeds(strategy.Cost, cheaper.Cost)
            from dearer in others
            where Strategy.Exceeds(dearer.Cost, strategy.Cost)
            select cheaper.Effect + ((strategy.Cost - cheaper.Cost) / dearer.RatioTo(cheaper))
        ).Any(mixed => Strategy.Exceeds(mixed, strategy.Effect));

    /// <summary>Writes each strategy's net benefit in a draw, and returns the highest.</summary>
    private double FillBenefits(int draw, double price, double[] benefits)
    {
        double best = double.NegativeInfinity;
        for (int i = 0; i < benefits.Length; i++)
        {
            benefits[i] = (price * draws[i].Effects[draw]) - draws[i].Costs[draw];
            best = Math.Max(best, benefits[i]);
        }

        return best;
    }
}
