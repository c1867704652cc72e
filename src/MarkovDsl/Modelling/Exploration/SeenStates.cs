using System.Runtime.CompilerServices;
using MarkovDsl.CompilerServices;
using MarkovDsl.Solvers;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>The states found so far: as packed keys while those fit, and in an ordinary hash set from then on.</summary>
internal sealed class SeenStates<TState>
    where TState : notnull
{
    private const int Batch = 256;

    private readonly StateCodec<TState>? codec;
    private KeyLayout<TState>? layout;
    private KeySet keys = new();
    private HashSet<TState> unpacked = [];

    public SeenStates(StateCodec<TState>? codec, TState first)
    {
        this.codec = codec;
        layout =
            codec is { IsComplete: true } && StoredField.Locate(codec.Fields) is { } stored ? new(stored, first) : null;
    }

    public int Count => layout is null ? unpacked.Count : keys.Count;

    public long Bytes =>
        layout is null ? unpacked.Count * (48L + (4 * Unsafe.SizeOf<TState>())) : keys.Bytes + (8L * keys.Count);

    /// <summary>Appends the states that have not been seen to a list. Thread-safe while nothing is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sift(ReadOnlySpan<TState> states, Unseen unseen)
    {
        unseen.Use(layout);
        var packed = unseen.Scratch;
        var set = keys;
        for (int first = 0; first < states.Length; first += Batch)
        {
            var batch = states.Slice(first, Math.Min(Batch, states.Length - first));
            layout?.Pack(batch, packed);
            for (int i = 0; i < batch.Length; i++)
            {
                if (!(layout is null ? unpacked.Contains(batch[i]) : set.Contains(packed[i])))
                {
                    unseen.Add(batch[i], layout is null ? KeyLayout<TState>.Misfit : packed[i]);
                }
            }
        }
    }

    /// <summary>Empties a list into the set, and queues each state that is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Unseen unseen, Queue<TState> queue)
    {
        for (int i = 0; i < unseen.Count; i++)
        {
            ulong key = unseen.Keys[i];
            if (
                layout is not null && layout == unseen.Layout && key < KeyLayout<TState>.Misfit
                    ? keys.Add(key)
                    : Add(unseen.States[i])
            )
            {
                queue.Enqueue(unseen.States[i]);
            }
        }

        unseen.Count = 0;
    }

    /// <summary>Numbers the states. A chain small enough to be read has them sorted by their fields in declared order.</summary>
    public StateSpace<TState> Freeze()
    {
        var packed = layout is null ? null : new PackedStates<TState>(layout, keys) { Codec = codec };
        if (packed?.Count > SolveContext.SmallChain)
        {
            return packed;
        }

        var sorted = (packed ?? unpacked.AsEnumerable()).OrderBy(_ => 0);
        return new ListedStates<TState>(
            [.. (codec?.Fields ?? []).Aggregate(sorted, (states, field) => states.ThenBy(field.Read))],
            isExplored: true
        )
        {
            Codec = codec,
        };
    }

    private bool Add(TState state)
    {
        if (layout is not null && layout.Pack(state) >= KeyLayout<TState>.Misfit)
        {
            Repack(layout, layout.Widened(state));
        }

        return layout is null ? unpacked.Add(state) : keys.Add(layout.Pack(state));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Repack(KeyLayout<TState> narrow, KeyLayout<TState>? wide)
    {
        var old = new PackedStates<TState>(narrow, keys);
        (layout, keys) = (wide, new());
        if (wide is null)
        {
            unpacked = [.. old];
            return;
        }

        var states = new TState[Batch];
        Span<ulong> packed = stackalloc ulong[Batch];
        for (int first = 0; first < old.Count; first += Batch)
        {
            var batch = states.AsSpan(0, Math.Min(Batch, old.Count - first));
            old.CopyTo(first, batch);
            wide.Pack(batch, packed);
            foreach (ulong key in packed[..batch.Length])
            {
                keys.Add(key);
            }
        }
    }

    /// <summary>One thread's states that were not in the set when it looked, with their keys at that time.</summary>
    internal sealed class Unseen
    {
        /// <summary>Recent keys, plus 1. A new state is met from each of its neighbours, and need be listed only once.</summary>
        private readonly ulong[] recent = new ulong[4096];

        public TState[] States { get; private set; } = new TState[16];

        public ulong[] Keys { get; private set; } = new ulong[16];

        public int Count { get; set; }

        public ulong[] Scratch { get; } = new ulong[Batch];

        public KeyLayout<TState>? Layout { get; private set; }

        public void Use(KeyLayout<TState>? layout)
        {
            if (layout != Layout)
            {
                Layout = layout;
                Array.Clear(recent);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in TState state, ulong key)
        {
            ref ulong slot = ref recent[(key * 0x9E3779B97F4A7C15) >> 52];
            if (slot == key + 1 && key < KeyLayout<TState>.Misfit)
            {
                return;
            }

            if (Count == Keys.Length)
            {
                Grow();
            }

            (slot, States[Count], Keys[Count++]) = (key + 1, state, key);
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private void Grow() => (States, Keys) = ([.. States, .. States], [.. Keys, .. Keys]);
    }
}
