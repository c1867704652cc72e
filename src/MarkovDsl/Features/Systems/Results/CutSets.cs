using System.Collections;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Logic;

namespace MarkovDsl.Systems;

/// <summary>A system's minimal cut sets, from the lowest order up. Immutable.</summary>
public sealed class CutSets : IReadOnlyList<CutSet>
{
    private const int MostSets = 1_000_000;
    private const int MostPrinted = 50;

    private readonly CutSet[] sets;

    internal CutSets(SystemDefinition system, int maxOrder, CancellationToken cancellationToken)
    {
        var components = system.Components;
        var family = new CutSetFamily(system.Works, number => components[number].Count, cancellationToken);
        if (family.Count > MostSets && (maxOrder == int.MaxValue || family.UpTo(maxOrder).Skip(MostSets).Any()))
        {
            throw new SolverException(
                FormattableString.Invariant(
                    $"The system has {family.Count:G3} minimal cut sets, and at most {MostSets:N0} are listed. Ask for those up to a lower maxOrder."
                )
            );
        }

        sets =
        [
            .. family
                .UpTo(maxOrder)
                .Select(set => set.Order().ToArray())
                .Order(Comparer<(int, int)[]>.Create((first, second) => first.AsSpan().SequenceCompareTo(second)))
                .Select(set => new CutSet([
                    .. set.Select(each => (components[each.Item1].Name, each.Item2, components[each.Item1].Count)),
                ]))
                .OrderBy(set => set.Order),
        ];
    }

    /// <summary>The number of sets.</summary>
    public int Count => sets.Length;

    /// <summary>One of the sets.</summary>
    /// <param name="index">Its place, from 0.</param>
    public CutSet this[int index] => sets[index];

    /// <summary>The sets, from the lowest order up.</summary>
    public IEnumerator<CutSet> GetEnumerator() => sets.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The sets in words; the first only, when there are many.</summary>
    public override string ToString() =>
        string.Join(", ", sets.Take(MostPrinted))
        + (Count > MostPrinted ? FormattableString.Invariant($" and {Count - MostPrinted:N0} more") : "");
}
