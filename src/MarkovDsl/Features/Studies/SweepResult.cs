namespace MarkovDsl.Studies;

/// <summary>A figure at every point of a sweep. Immutable.</summary>
public sealed class SweepResult : StudyResult
{
    internal SweepResult(SweepAxis[] axes, double[] values) =>
        (Axes, Values) = (axes.AsReadOnly(), values.AsReadOnly());

    /// <summary>The parameters with their values, in the order in which they were varied.</summary>
    public IReadOnlyList<SweepAxis> Axes { get; }

    /// <summary>The figures. In a grid the last parameter changes fastest, as in nested loops.</summary>
    public IReadOnlyList<double> Values { get; }

    internal override string[] Headings => [.. Axes.Select(axis => axis.Parameter.Heading), "Figure"];

    internal override IEnumerable<object?[]> Rows =>
        Values.Select((value, index) => (object?[])[.. PointAt(Axes, index), value]);

    /// <summary>The figure at one point.</summary>
    /// <param name="places">For each parameter, the place of its value in its list, from 0.</param>
    public double this[params int[] places]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(places);
            if (places.Length != Axes.Count)
            {
                throw new ArgumentException(
                    $"Give one place for each of {string.Join(", ", Axes.Select(axis => axis.Name))}.",
                    nameof(places)
                );
            }

            int index = 0;
            foreach (var (axis, place) in Axes.Zip(places))
            {
                ArgumentOutOfRangeException.ThrowIfNegative(place, nameof(places));
                ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(place, axis.Values.Count, nameof(places));
                index = (index * axis.Values.Count) + place;
            }

            return Values[index];
        }
    }

    internal static double[] PointAt(IReadOnlyList<SweepAxis> axes, int index)
    {
        var point = new double[axes.Count];
        for (int i = point.Length - 1; i >= 0; i--)
        {
            point[i] = axes[i].Values[index % axes[i].Values.Count];
            index /= axes[i].Values.Count;
        }

        return point;
    }
}
