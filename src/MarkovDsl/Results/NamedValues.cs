using System.Collections;
using MarkovDsl.Foundation;

namespace MarkovDsl.Results;

/// <summary>The rewards or flows of a result, by name and in declared order.</summary>
internal sealed class NamedValues<T>(string kind, string[] names, Func<int, T> valueAt) : IReadOnlyDictionary<string, T>
    where T : struct
{
    public int Count => names.Length;

    public IEnumerable<string> Keys => names.AsReadOnly();

    public IEnumerable<T> Values => Enumerable.Range(0, Count).Select(valueAt);

    public T this[string key] =>
        TryGetValue(key, out var value)
            ? value
            : throw new KeyNotFoundException(
                $"The model has no {kind} named '{key}'. It has {(Count == 0 ? "none" : string.Join(", ", names))}."
            );

    public bool ContainsKey(string key) => names.Contains(key);

    public bool TryGetValue(string key, out T value)
    {
        int index = Array.IndexOf(names, key);
        value = index < 0 ? default : valueAt(index);
        return index >= 0;
    }

    public IEnumerator<KeyValuePair<string, T>> GetEnumerator() =>
        names.Zip(Values, KeyValuePair.Create).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() =>
        this.Aggregate(new TextTable(char.ToUpperInvariant(kind[0]) + kind[1..], "Value"), (table, pair) =>
                table.Add(pair.Key, pair.Value is double number ? TextTable.Number(number) : $"{pair.Value}")
            )
            .ToString();
}
