using System.Runtime.InteropServices;
using MarkovDsl.CompilerServices;

namespace MarkovDsl.Modelling;

/// <summary>The states that one question has met so far, numbered in the order of meeting. Not thread-safe.</summary>
internal sealed class GrowingStates<TState>(StateCodec<TState>? codec)
    where TState : notnull
{
    private readonly Dictionary<TState, int> indices = [];
    private TState[] states = new TState[16];

    public int Count { get; private set; }

    public TState this[int index] => states[index];

    public bool Contains(TState state) => indices.ContainsKey(state);

    /// <summary>A state's number, which is the next free one if the state is new.</summary>
    public int Number(TState state)
    {
        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(indices, state, out bool isKnown);
        if (!isKnown)
        {
            if (Count == states.Length)
            {
                Array.Resize(ref states, 2 * Count);
            }

            states[Count] = state;
            index = Count++;
        }

        return index;
    }

    /// <summary>The first states, which later growth leaves as they are.</summary>
    public StateSpace<TState> First(int count) =>
        new ListedStates<TState>(states[..count], isExplored: true) { Codec = codec };

    /// <summary>The fields whose range is wider now than among the first half of the states, widest first.</summary>
    public IEnumerable<(string Name, long Least, long Most)> GrowingFields()
    {
        return (codec?.Fields ?? [])
            .Select(field => (Early: RangeOf(field, (Count + 1) / 2), Now: RangeOf(field, Count)))
            .Where(ranges => ranges.Now != ranges.Early)
            .Select(ranges => ranges.Now)
            .OrderByDescending(range => (double)range.Most - range.Least);

        (string Name, long Least, long Most) RangeOf(StateField<TState> field, int count) =>
            (field.Name, states.Take(count).Min(field.Read), states.Take(count).Max(field.Read));
    }

    /// <summary>Sentences that name the fields that keep growing.</summary>
    public string DescribeGrowth()
    {
        var growing = GrowingFields()
            .Take(3)
            .Select(field =>
                FormattableString.Invariant(
                    $"The field {field.Name} keeps growing: it now runs from {field.Least} to {field.Most}. "
                )
            );
        return string.Concat(growing) + $"The newest state is {StateSpace<TState>.Describe(states[Count - 1])}.";
    }
}
