using System.Runtime.CompilerServices;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>Explored states held as keys, eight bytes each, in the order of the keys.</summary>
internal sealed class PackedStates<TState>(KeyLayout<TState> layout, KeySet set) : StateSpace<TState>
    where TState : notnull
{
    private const int Batch = 256;

    private readonly ulong[] keys = set.Sort();

    public override int Count => keys.Length;

    public override bool IsExplored => true;

    public override TState this[int index]
    {
        get
        {
            TState state = default!;
            CopyTo(index, new(ref state));
            return state;
        }
    }

    public override int IndexOf(TState state) => set.RankOf(layout.Pack(state));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void IndicesOf(ReadOnlySpan<TState> states, Span<int> indices)
    {
        Span<ulong> packed = stackalloc ulong[Batch];
        var ranks = set;
        for (int first = 0; first < states.Length; first += Batch)
        {
            int count = Math.Min(Batch, states.Length - first);
            layout.Pack(states.Slice(first, count), packed);
            for (int i = 0; i < count; i++)
            {
                indices[first + i] = ranks.RankOf(packed[i]);
            }
        }
    }

    public override void CopyTo(int first, Span<TState> states) =>
        layout.Unpack(keys.AsSpan(first, states.Length), states);

    public override IEnumerator<TState> GetEnumerator()
    {
        var batch = new TState[Batch];
        for (int index = 0; index < Count; index++)
        {
            if (index % Batch == 0)
            {
                CopyTo(index, batch.AsSpan(0, Math.Min(Batch, Count - index)));
            }

            yield return batch[index % Batch];
        }
    }
}
