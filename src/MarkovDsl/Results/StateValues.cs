using System.Collections;
using MarkovDsl.Foundation;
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

    /// <summary>The value for a state; 0 for a state that a model's rules never reach.</summary>
    /// <param name="state">The state.</param>
    /// <exception cref="ArgumentException">The chain's states are listed, and this is not one of them.</exception>
    public double this[TState state] => Space.Find(state, nameof(state)) is >= 0 and int index ? Values[index] : 0;

    /// <summary>Each state with its value.</summary>
    public IEnumerator<KeyValuePair<TState, double>> GetEnumerator() =>
        Space.Zip(Values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>An aligned table; of the largest values only, when there are many states.</summary>
    public override string ToString() => Tabulate("Probability").ToString();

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
}
