using System.Collections;

namespace MarkovDsl;

/// <summary>The rewards or flows of a result, by name and in declared order.</summary>
internal sealed class NamedValues(string kind, string[] names, Func<int, double> valueAt) : IReadOnlyDictionary<string, double>
{
    public int Count => names.Length;

    public IEnumerable<string> Keys => names.AsReadOnly();

    public IEnumerable<double> Values => Enumerable.Range(0, Count).Select(valueAt);

    public double this[string key] => TryGetValue(key, out double value)
        ? value
        : throw new KeyNotFoundException(
            $"The model has no {kind} named '{key}'. It has {(Count == 0 ? "none" : string.Join(", ", names))}.");

    public bool ContainsKey(string key) => names.Contains(key);

    public bool TryGetValue(string key, out double value)
    {
        int index = Array.IndexOf(names, key);
        value = index < 0 ? 0 : valueAt(index);
        return index >= 0;
    }

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() => names.Zip(Values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => new TextTable(char.ToUpperInvariant(kind[0]) + kind[1..], "Value").AddAll(this).ToString();
}
