using MarkovDsl.CompilerServices;
using MarkovDsl.Edges.Files;
using MarkovDsl.Modelling;

namespace MarkovDsl.Reports.Subjects;

/// <summary>States sorted into groups that a reader can tell apart: by a field, by the user's key, or one each.</summary>
/// <param name="count">The number of groups.</param>
/// <param name="nameOf">Names a group.</param>
/// <param name="groupOf">Each state's group; null if each state is its own.</param>
internal sealed class Grouping(int count, Func<int, string> nameOf, int[]? groupOf)
{
    private const int MostFields = 6;

    /// <summary>The field by which the states are sorted, if it is one.</summary>
    public string? Field { get; private init; }

    /// <summary>Each group's value, ascending, if they are numbers.</summary>
    public double[]? Numbers { get; private init; }

    public int Count => count;

    public static Grouping OfStates(int count, Func<int, string> nameOf) =>
        new(count, state => Diagram.Caption(nameOf(state)), null);

    /// <summary>The user's grouping; or else one for each of the first fields that vary; or else the states themselves.</summary>
    public static Grouping[] Of<TState>(StateSpace<TState> space, StateCodec<TState>? codec, Func<TState, object>? by)
        where TState : notnull
    {
        if (by is not null)
        {
            return [ByKey(space, by)];
        }

        Grouping[] fields =
        [
            .. (codec?.Fields ?? [])
                .Select(field => ByField(space, field))
                .Where(grouping => grouping.Count > 1)
                .Take(MostFields),
        ];
        return fields.Length > 0 ? fields : [OfStates(space.Count, space.NameOf)];
    }

    public string NameOf(int group) => nameOf(group);

    /// <summary>Each group's sum of a value for each state.</summary>
    public double[] Sum(double[] values)
    {
        if (groupOf is null)
        {
            return values;
        }

        var sums = new double[count];
        for (int state = 0; state < groupOf.Length; state++)
        {
            sums[groupOf[state]] += values[state];
        }

        return sums;
    }

    /// <summary>The groups that hold the most over some sums, in their own order.</summary>
    public int[] Largest(IReadOnlyList<double[]> sums, int most) =>
        [.. Enumerable.Range(0, count).OrderByDescending(group => sums.Sum(each => each[group])).Take(most).Order()];

    private static Grouping ByField<TState>(StateSpace<TState> space, StateField<TState> field)
        where TState : notnull
    {
        long[] read = [.. space.Select(field.Read)];
        long[] values = [.. read.Distinct().Order()];
        int[] groups = Array.ConvertAll(read, value => Array.BinarySearch(values, value));
        bool isNumber = field.Words.Length == 0;
        string prefix = isNumber || field.IsFlag ? $"{field.Name} = " : "";
        return new(values.Length, group => prefix + field.WordFor(values[group]), groups)
        {
            Field = field.Name,
            Numbers = isNumber ? Array.ConvertAll(values, value => (double)value) : null,
        };
    }

    private static Grouping ByKey<TState>(StateSpace<TState> space, Func<TState, object> by)
        where TState : notnull
    {
        object[] read = [.. space.Select(state => by(state) ?? "null")];
        object[] keys = [.. read.Distinct()];
        if (keys[0] is IComparable and not string && Array.TrueForAll(keys, key => key.GetType() == keys[0].GetType()))
        {
            Array.Sort(keys);
        }

        var places = keys.Index().ToDictionary(each => each.Item, each => each.Index);
        bool areNumbers = Array.TrueForAll(keys, key =>
            key is int or long || (key is double real && double.IsFinite(real))
        );
        return new(
            keys.Length,
            group => Diagram.Caption(StateSpace<object>.Describe(keys[group])),
            Array.ConvertAll(read, key => places[key])
        )
        {
            Numbers = areNumbers ? Array.ConvertAll(keys, key => ((IConvertible)key).ToDouble(null)) : null,
        };
    }
}
