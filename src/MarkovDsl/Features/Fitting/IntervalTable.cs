using System.Runtime.InteropServices;

namespace MarkovDsl.Features.Fitting;

/// <summary>The intervals that make the same move in the same circumstances, and differ only in length.</summary>
/// <param name="From">The number of the first state, among those observed.</param>
/// <param name="To">The number of the last.</param>
/// <param name="Sighting">What is known of the way.</param>
/// <param name="Entries">Where their distinct lengths are in the table, in ascending order.</param>
/// <param name="Count">The number of intervals.</param>
/// <param name="Exposure">The sum of their lengths.</param>
internal readonly record struct ObservedMove(
    int From,
    int To,
    Sighting Sighting,
    Range Entries,
    double Count,
    double Exposure
);

/// <summary>All intervals, grouped by circumstances and then by move, with equal ones counted. Immutable.</summary>
internal sealed class IntervalTable
{
    private readonly List<ObservedMove> moves = [];
    private readonly List<int> groupStarts = [];
    private readonly List<double> lengths = [];
    private readonly List<double> counts = [];
    private readonly List<int> rows = [];

    /// <param name="intervals">The intervals, which are sorted in place.</param>
    public IntervalTable(Span<Interval> intervals)
    {
        intervals.Sort();
        while (!intervals.IsEmpty)
        {
            int alike = 1;
            while (alike < intervals.Length && intervals[alike].IsSameMove(intervals[0]))
            {
                alike++;
            }

            AddMove(intervals[..alike]);
            intervals = intervals[alike..];
        }

        groupStarts.Add(moves.Count);
    }

    public List<Circumstances> Groups { get; } = [];

    /// <summary>The moves of a group, sorted by their first state.</summary>
    public ReadOnlySpan<ObservedMove> MovesOf(int group) =>
        CollectionsMarshal.AsSpan(moves)[groupStarts[group]..groupStarts[group + 1]];

    public ReadOnlySpan<double> Lengths(ObservedMove move) => CollectionsMarshal.AsSpan(lengths)[move.Entries];

    /// <summary>How many intervals have each length.</summary>
    public ReadOnlySpan<double> Counts(ObservedMove move) => CollectionsMarshal.AsSpan(counts)[move.Entries];

    /// <summary>For each length, the row at the end of one such interval.</summary>
    public ReadOnlySpan<int> Rows(ObservedMove move) => CollectionsMarshal.AsSpan(rows)[move.Entries];

    private void AddMove(ReadOnlySpan<Interval> alike)
    {
        var first = alike[0];
        if (Groups.Count == 0 || Groups[^1] != first.Circumstances)
        {
            Groups.Add(first.Circumstances);
            groupStarts.Add(moves.Count);
        }

        int start = lengths.Count;
        Kernels.Sum exposure = default;
        foreach (var interval in alike)
        {
            exposure.Add(interval.Length);
            if (lengths.Count == start || lengths[^1] != interval.Length)
            {
                lengths.Add(interval.Length);
                counts.Add(0);
                rows.Add(interval.Row);
            }

            counts[^1]++;
        }

        moves.Add(new(first.From, first.To, first.Sighting, start..lengths.Count, alike.Length, exposure.Value));
    }
}
