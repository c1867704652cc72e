using System.Globalization;

namespace MarkovDsl.Modelling;

/// <summary>One stored value of a structured state.</summary>
/// <param name="Name">Its name, with dots for inner structs.</param>
/// <param name="Read">Reads it as a number: a bool as 0 or 1, an enum as its underlying value.</param>
internal sealed record StateField<TState>(string Name, Func<TState, long> Read)
{
    /// <summary>True for a bool.</summary>
    public bool IsFlag { get; init; }

    /// <summary>The values of a bool or an enum with their words. Empty for a number.</summary>
    public (long Value, string Word)[] Words { get; init; } = [];

    /// <summary>The field of a state as it is printed.</summary>
    public string Word(TState state) => WordFor(Read(state));

    public string WordFor(long value) =>
        Array.Find(Words, entry => entry.Value == value).Word ?? value.ToString(CultureInfo.InvariantCulture);
}
