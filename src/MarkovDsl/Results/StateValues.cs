using System.Collections;
using System.Runtime.InteropServices;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;

namespace MarkovDsl;

/// <summary>A number for each state of a chain. Immutable.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public class StateValues<TState> : IEnumerable<KeyValuePair<TState, double>>
    where TState : notnull
{
    /// <summary>A table shows at most this many states.</summary>
    private const int MostRows = 20;

    internal StateValues(StateSpace<TState> space, double[] values)
    {
        Space = space;
        Values = values;
    }

    /// <summary>The states, in the order of enumeration.</summary>
    public IReadOnlyList<TState> States => Space;

    internal StateSpace<TState> Space { get; }

    internal double[] Values { get; }

    /// <summary>What the values are, as a table's heading.</summary>
    internal string Heading { get; init; } = "Probability";

    /// <summary>True if each value is for a start in its state, so that 0 is no answer for a state that is not held.</summary>
    internal bool IsByStart { get; init; }

    /// <summary>
    /// The value for a state. For one that a model's rules never reach it is 0, but a passage from there is refused.
    /// </summary>
    /// <param name="state">The state.</param>
    /// <exception cref="ArgumentException">The chain's states are listed, and this is not one of them.</exception>
    public double this[TState state] =>
        Space.Find(state, nameof(state)) is >= 0 and int index ? Values[index]
        : !IsByStart ? 0
        : throw new ArgumentException(
            $"The chain never reaches {StateSpace<TState>.Describe(state)}, so it holds no passage from there. Use StartingIn to explore from it.",
            nameof(state)
        );

    /// <summary>
    /// The values summed over the states that share a key, such as one field of a structured state. A key that no state
    /// has gives 0.
    /// </summary>
    /// <typeparam name="TKey">The type of the keys. They come in their own order, if they have one.</typeparam>
    /// <param name="key">The group that a state belongs to.</param>
    public StateValues<TKey> By<TKey>(Func<TState, TKey> key)
        where TKey : notnull
    {
        ArgumentNullException.ThrowIfNull(key);
        var sums = new Dictionary<TKey, Sum>();
        foreach (var (state, value) in this)
        {
            var group = key(state)
                ?? throw new ArgumentException(
                    $"The key of {StateSpace<TState>.Describe(state)} is null.",
                    nameof(key)
                );
            CollectionsMarshal.GetValueRefOrAddDefault(sums, group, out _).Add(value);
        }

        TKey[] keys = [.. sums.Keys];
        if (keys is [IComparable, ..])
        {
            keys = InOrder(keys);
        }

        return new(new ListedStates<TKey>(keys, isExplored: true), Array.ConvertAll(keys, group => sums[group].Value))
        {
            Heading = Heading,
        };
    }

    /// <summary>Each state with its value.</summary>
    public IEnumerator<KeyValuePair<TState, double>> GetEnumerator() =>
        Space.Zip(Values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>An aligned table; of the largest values only, when there are many states.</summary>
    public override string ToString() => Tabulate(Heading).ToString();

    private protected TextTable Tabulate(string heading)
    {
        var table = new TextTable("State", heading);
        var indices = Enumerable.Range(0, Values.Length);
        foreach (
            int index in Values.Length <= MostRows ? indices : indices.OrderByDescending(i => Values[i]).Take(MostRows)
        )
        {
            table.Add(Space.NameOf(index), Values[index]);
        }

        return Values.Length <= MostRows
            ? table
            : table.Add(FormattableString.Invariant($"... and {Values.Length - MostRows:N0} more states"));
    }

    private static TKey[] InOrder<TKey>(TKey[] keys)
    {
        try
        {
            // Text is put in the same order in every culture.
            return [.. keys.Order(StringComparer.Ordinal as IComparer<TKey>)];
        }
        catch (InvalidOperationException)
        {
            // A tuple claims an order even where its parts have none.
            return keys;
        }
    }
}
