using System.Collections;
using MarkovDsl.Features.Systems.Results;
using MarkovDsl.Foundation;

namespace MarkovDsl.Systems;

/// <summary>How much each of a system's components matters, ranked from the largest criticality down. Immutable.</summary>
public class SystemImportance : IEnumerable<ComponentImportance>
{
    private readonly ImportanceAnalysis analysis;
    private readonly ComponentImportance[] ranked;

    /// <summary>For generated code: the same figures.</summary>
    /// <param name="importance">The figures.</param>
    protected SystemImportance(SystemImportance importance) =>
        (analysis, ranked, Accuracy) = (importance.analysis, importance.ranked, importance.Accuracy);

    internal SystemImportance(ImportanceAnalysis analysis)
    {
        this.analysis = analysis;
        var all = ComponentImportance.Of(analysis, analysis.System.Definition.Members, out var accuracy);
        ranked = [.. all.OrderByDescending(each => each.Rank)];
        Accuracy = accuracy;
    }

    /// <summary>The accuracy of the unavailabilities behind the figures.</summary>
    public Accuracy Accuracy { get; }

    /// <summary>The importance of a component.</summary>
    /// <param name="component">Its name, such as <c>Pumps</c> or <c>Units[3]</c>.</param>
    /// <exception cref="KeyNotFoundException">The system has none of that name.</exception>
    public ComponentImportance this[string component] =>
        Array.Find(ranked, each => each.Name == component)
        ?? ComponentImportance.Of(analysis, [analysis.System.Find(component)], out _)[0];

    /// <summary>The components, from the largest criticality down.</summary>
    public IEnumerator<ComponentImportance> GetEnumerator() => ranked.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>An aligned table, from the largest criticality down.</summary>
    public override string ToString()
    {
        var table = new TextTable("Component", "Birnbaum", "Criticality", "AchievementWorth", "ReductionWorth");
        foreach (var each in ranked)
        {
            table.Add(
                each.Name,
                TextTable.Number(each.Birnbaum),
                TextTable.NumberIfKnown(() => each.Criticality),
                TextTable.NumberIfKnown(() => each.AchievementWorth),
                TextTable.NumberIfKnown(() => each.ReductionWorth)
            );
        }

        return table.ToString();
    }
}
