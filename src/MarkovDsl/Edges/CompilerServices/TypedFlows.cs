using System.Collections;
using System.ComponentModel;

namespace MarkovDsl.CompilerServices;

/// <summary>The base of generated flows.</summary>
/// <typeparam name="TValue">A number, or an estimate of one.</typeparam>
/// <param name="values">The value of each named transition.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TypedFlows<TValue>(IReadOnlyDictionary<string, TValue> values)
    : IEnumerable<KeyValuePair<string, TValue>>
{
    /// <summary>The value for a transition, also for one whose name is no identifier.</summary>
    /// <param name="name">The transition's name.</param>
    public TValue this[string name] => values[name];

    /// <summary>Each named transition with its value.</summary>
    public IEnumerator<KeyValuePair<string, TValue>> GetEnumerator() => values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>An aligned table.</summary>
    public override string? ToString() => values.ToString();
}
