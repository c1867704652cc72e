using System.Collections;
using System.ComponentModel;
using MarkovDsl.Modelling;

namespace MarkovDsl.CompilerServices;

/// <summary>The base of generated results: all that they offer besides the model's own names.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedResult<TState> : IEnumerable<KeyValuePair<TState, double>>
    where TState : notnull
{
    private readonly Result<TState> values;

    private protected TypedResult(Result<TState> values) => this.values = values;

    /// <inheritdoc cref="Result{TState}.Accuracy"/>
    public Accuracy Accuracy => values.Accuracy;

    /// <inheritdoc cref="StateValues{TState}.States"/>
    public IReadOnlyList<TState> States => values.States;

    /// <inheritdoc cref="StateValues{TState}.this"/>
    public double this[TState state] => values[state];

    /// <inheritdoc cref="Result{TState}.Expect(Func{TState, double})"/>
    public double Expect(Func<TState, double> reward) => values.Expect(reward);

    /// <inheritdoc cref="Result{TState}.Expect(Func{TState, bool})"/>
    public double Expect(Func<TState, bool> condition) => values.Expect(condition);

    /// <inheritdoc cref="StateValues{TState}.By"/>
    public StateValues<TKey> By<TKey>(Func<TState, TKey> key)
        where TKey : notnull => values.By(key);

    /// <inheritdoc cref="StateValues{TState}.GetEnumerator"/>
    public IEnumerator<KeyValuePair<TState, double>> GetEnumerator() => values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>An aligned table of the states, the largest only when there are many, and of the figures.</summary>
    public override string ToString() => values.ToString();
}

/// <summary>The base of a generated <c>Distribution</c>.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="untyped">The result.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedDistribution<TState>(Distribution<TState> untyped)
    : TypedResult<TState>(untyped),
        IComputedDistribution
    where TState : notnull
{
    /// <summary>The result without its generated accessors, where a model's name hides none of its members.</summary>
    public Distribution<TState> Untyped { get; } = untyped;
}

/// <summary>The base of generated <c>Totals</c>.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="untyped">The result.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedTotals<TState>(Totals<TState> untyped) : TypedResult<TState>(untyped)
    where TState : notnull
{
    /// <inheritdoc cref="TypedDistribution{TState}.Untyped"/>
    public Totals<TState> Untyped { get; } = untyped;
}
