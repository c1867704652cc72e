using MarkovDsl.Features.Systems.Composition;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Results;
using MarkovDsl.Foundation;

namespace MarkovDsl.Systems;

/// <summary>
/// How much a component matters. U is the system's unavailability, and U+ and U- are its values when the structure reads
/// all of the component's copies as down and as up. Immutable.
/// </summary>
public sealed class ComponentImportance
{
    private readonly ImportanceAnalysis analysis;
    private readonly Member member;
    private readonly Unavailabilities figures;

    internal ComponentImportance(ImportanceAnalysis analysis, Member member, Unavailabilities figures) =>
        (this.analysis, this.member, this.figures) = (analysis, member, figures);

    /// <summary>The component's name.</summary>
    public string Name => member.Name;

    /// <summary>U+ - U-: the chance that the system's state hangs on this component.</summary>
    public double Birnbaum => figures.Spread;

    /// <summary>1 - U- / U: the share of the unavailability that a perfect component would remove.</summary>
    /// <exception cref="ModelException">The system is never down.</exception>
    public double Criticality => figures.Gain / Unavailability;

    /// <summary>U+ / U: the factor by which the unavailability grows while the component is down.</summary>
    /// <exception cref="ModelException">The system is never down.</exception>
    public double AchievementWorth => figures.IfDown / Unavailability;

    /// <summary>U / U-: the factor by which a perfect component would cut it; infinite if it would remove it all.</summary>
    /// <exception cref="ModelException">The system is never down.</exception>
    public double ReductionWorth => Unavailability / figures.IfUp;

    /// <summary>What they are ranked by, which is the criticality wherever there is one.</summary>
    internal (double, double) Rank => (figures.Gain, figures.Spread);

    /// <summary>Each of a list's components, from one solution; for any other member, itself.</summary>
    internal ComponentImportance[] Entries =>
        field ??= member.IsList
            ? Of(analysis, [.. member.Components.Select((_, index) => ComposedSystem.Entry(member, index))], out _)
            : [this];

    private double Unavailability =>
        figures.Actual > 0
            ? figures.Actual
            : throw new ModelException(
                $"The unavailability is 0, so '{Name}' has no share in it. Only Birnbaum has a value."
            );

    /// <summary>The importance of one of a list of unlike components.</summary>
    /// <param name="index">Its place in the list, from 0.</param>
    public ComponentImportance this[int index] => Of(analysis, [ComposedSystem.Entry(member, index)], out _)[0];

    /// <summary>Its name, Birnbaum importance and criticality.</summary>
    public override string ToString() =>
        $"{Name}: Birnbaum {TextTable.Number(Birnbaum)}, criticality {TextTable.NumberIfKnown(() => Criticality)}";

    internal static ComponentImportance[] Of(ImportanceAnalysis analysis, Member[] members, out Accuracy accuracy)
    {
        (var all, accuracy) = analysis.Of(members);
        return [.. members.Zip(all, (each, own) => new ComponentImportance(analysis, each, own))];
    }
}
