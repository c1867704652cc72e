using System.Collections;
using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl;

/// <summary>How a figure responds to each parameter, ranked from the largest elasticity down. Immutable.</summary>
public class Effects : IEnumerable<Effect>
{
    /// <summary>The headings of each effect's cells.</summary>
    internal static readonly string[] Headings =
    [
        "Parameter",
        "Value",
        "Elasticity",
        "Derivative",
        "Error",
        "From below",
        "From above",
    ];

    private readonly Effect[] ranked;

    /// <summary>For generated code: the same effects.</summary>
    /// <param name="effects">The effects.</param>
    protected Effects(Effects effects)
        : this(effects.Figure, effects.ranked, effects.NotVaried) { }

    internal Effects(double figure, IEnumerable<Effect> effects, IReadOnlyList<string> notVaried)
    {
        Figure = figure;
        NotVaried = notVaried;
        ranked = [.. effects.OrderByDescending(effect => effect.Rank)];
    }

    /// <summary>The figure at the model's own parameters.</summary>
    public double Figure { get; }

    /// <summary>The parameters that may hold numbers but have no effect listed, such as arrays.</summary>
    public IReadOnlyList<string> NotVaried { get; }

    /// <summary>The effect of a parameter.</summary>
    /// <param name="name">The parameter's name, or its path inside a record: <c>Pump.Mtbf</c>.</param>
    public Effect this[string name] =>
        Array.Find(ranked, effect => effect.Name == name)
        ?? throw new KeyNotFoundException(
            $"The model has no numeric parameter named '{name}'. It has {string.Join(", ", ranked.Select(e => e.Name))}."
        );

    /// <summary>The effects, from the largest elasticity down.</summary>
    public IEnumerator<Effect> GetEnumerator() => ranked.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Saves the effects as CSV, with a blank for what is undefined.</summary>
    /// <param name="path">The file, which is replaced only once the new one is complete.</param>
    public void Save(string path) => CsvOutput.Save(path, Headings, ranked.Select(effect => effect.Cells));

    /// <summary>An aligned table, from the largest elasticity down, with both sides where they differ.</summary>
    public override string ToString()
    {
        string[] headings = ["Parameter", "Value", "Elasticity", "Derivative"];
        var table = new TextTable(ranked.Any(effect => effect.Sides != "") ? [.. headings, "Each side"] : headings);
        foreach (var effect in ranked)
        {
            table.Add(
                effect.Name,
                TextTable.Number(effect.Value),
                effect.ElasticityText,
                effect.DerivativeText,
                effect.Sides
            );
        }

        return (NotVaried.Count == 0 ? table : table.Add($"Not varied: {string.Join(", ", NotVaried)}")).ToString();
    }
}
