using System.Collections;
using MarkovDsl.Foundation;

namespace MarkovDsl;

/// <summary>How a figure responds to each parameter, ranked from the largest elasticity down. Immutable.</summary>
public class Effects : IEnumerable<Effect>
{
    private readonly Effect[] ranked;

    /// <summary>For generated code: the same effects.</summary>
    /// <param name="effects">The effects.</param>
    protected Effects(Effects effects)
        : this(effects.Figure, effects.ranked) { }

    internal Effects(double figure, IEnumerable<Effect> effects) =>
        (Figure, ranked) = (figure, [.. effects.OrderByDescending(effect => effect.Rank)]);

    /// <summary>The figure at the model's own parameters.</summary>
    public double Figure { get; }

    /// <summary>The effect of a parameter.</summary>
    /// <param name="name">The parameter's name.</param>
    public Effect this[string name] =>
        Array.Find(ranked, effect => effect.Name == name)
        ?? throw new KeyNotFoundException($"The model has no numeric parameter named '{name}'.");

    /// <summary>The effects, from the largest elasticity down.</summary>
    public IEnumerator<Effect> GetEnumerator() => ranked.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>An aligned table, from the largest elasticity down.</summary>
    public override string ToString() =>
        ranked
            .Aggregate(new TextTable("Parameter", "Value", "Elasticity", "Derivative"), (table, each) =>
                table.Add(
                    each.Name,
                    TextTable.Number(each.Value),
                    each.Text(() => each.Elasticity),
                    each.Text(() => each.Derivative)
                )
            )
            .ToString();
}
