using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>
/// Packs states into 63-bit keys, giving each field only the bits that its values so far need. The widest field takes
/// the low bits: in the order of the keys, the transitions of neighbouring states then run in parallel for as long as
/// possible, which is what the sparse step is fast on. Above it, narrow fields come below wide ones, so that the
/// phases between two values of a counter lie between them and a sweep carries mass through all. Immutable.
/// </summary>
internal sealed class KeyLayout<TState>
{
    /// <summary>This bit is set in the key of a state that does not fit.</summary>
    public const ulong Misfit = 1UL << 63;

    private readonly Slot[] slots;

    /// <summary>The layout that holds just one state.</summary>
    public KeyLayout(StoredField[] fields, TState first)
        : this(Array.ConvertAll(fields, field => new Slot(field, field.Read(first), 0, 0))) { }

    private KeyLayout(Slot[] slots)
    {
        this.slots = slots;
        int shift = 0;
        foreach (int i in FromLowToHigh(slots))
        {
            slots[i] = slots[i] with { Shift = shift };
            shift += slots[i].Bits;
        }
    }

    /// <summary>A layout that holds all that this one does and a state too, or null if 63 bits cannot.</summary>
    public KeyLayout<TState>? Widened(TState state)
    {
        var wider = new Slot[slots.Length];
        for (int i = 0; i < wider.Length; i++)
        {
            var slot = slots[i];
            long value = slot.Field.Read(state);
            Int128 low = slot.Least,
                high = low + (Int128.One << slot.Bits) - 1;
            int bits = 128 - (int)Int128.LeadingZeroCount(Int128.Max(high, value) - Int128.Min(low, value));

            // The spare values go on the side that grew.
            Int128 least = value < low ? Int128.Max(high + 1 - (Int128.One << bits), long.MinValue) : low;
            wider[i] = slot with { Least = (long)least, Bits = bits };
        }

        return wider.Sum(slot => slot.Bits) < 64 ? new(wider) : null;
    }

    public ulong Pack(TState state)
    {
        ulong key = 0;
        Pack(new(in state), new(ref key));
        return key;
    }

    /// <summary>Packs many states, a field at a time, so that the inner loop has no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(ReadOnlySpan<TState> states, Span<ulong> keys)
    {
        keys = keys[..states.Length];
        keys.Clear();
        foreach (ref readonly var slot in slots.AsSpan())
        {
            switch (slot.Field.Size, slot.Field.IsSigned)
            {
                case (1, true):
                    PackField<sbyte>(slot, states, keys);
                    break;
                case (1, false):
                    PackField<byte>(slot, states, keys);
                    break;
                case (2, true):
                    PackField<short>(slot, states, keys);
                    break;
                case (2, false):
                    PackField<ushort>(slot, states, keys);
                    break;
                case (4, true):
                    PackField<int>(slot, states, keys);
                    break;
                case (4, false):
                    PackField<uint>(slot, states, keys);
                    break;
                default:
                    PackField<long>(slot, states, keys);
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(ReadOnlySpan<ulong> keys, Span<TState> states)
    {
        states = states[..keys.Length];
        foreach (ref readonly var slot in slots.AsSpan())
        {
            switch (slot.Field.Size)
            {
                case 1:
                    UnpackField<byte>(slot, keys, states);
                    break;
                case 2:
                    UnpackField<short>(slot, keys, states);
                    break;
                case 4:
                    UnpackField<int>(slot, keys, states);
                    break;
                default:
                    UnpackField<long>(slot, keys, states);
                    break;
            }
        }
    }

    private static List<int> FromLowToHigh(Slot[] slots)
    {
        // Runs are long enough once the lowest fields have this many bits between them.
        const int BitsOfRun = 6;

        var order = new List<int>(Enumerable.Range(0, slots.Length));
        order.Sort((a, b) => slots[a].Bits != slots[b].Bits ? slots[b].Bits - slots[a].Bits : b - a);
        int lowest = 0;
        for (int bits = 0; bits < BitsOfRun && lowest < order.Count; lowest++)
        {
            bits += slots[order[lowest]].Bits;
        }

        CollectionsMarshal
            .AsSpan(order)[lowest..]
            .Sort((a, b) => slots[a].Bits != slots[b].Bits ? slots[a].Bits - slots[b].Bits : b - a);
        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void PackField<T>(Slot slot, ReadOnlySpan<TState> states, Span<ulong> keys)
        where T : unmanaged, IBinaryInteger<T>
    {
        ref byte first = ref slot.Field.In(ref MemoryMarshal.GetReference(states));
        var (least, shift, largest) = (slot.Least, slot.Shift, (1UL << slot.Bits) - 1);
        for (int i = 0; i < keys.Length; i++)
        {
            ulong value = (ulong)(
                long.CreateTruncating(
                    Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref first, (nint)i * Unsafe.SizeOf<TState>()))
                ) - least
            );
            keys[i] |= value > largest ? Misfit : value << shift;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void UnpackField<T>(Slot slot, ReadOnlySpan<ulong> keys, Span<TState> states)
        where T : unmanaged, IBinaryInteger<T>
    {
        ref byte first = ref slot.Field.In(ref MemoryMarshal.GetReference(states));
        var (least, shift, largest) = (slot.Least, slot.Shift, (1UL << slot.Bits) - 1);
        for (int i = 0; i < keys.Length; i++)
        {
            Unsafe.WriteUnaligned(
                ref Unsafe.Add(ref first, (nint)i * Unsafe.SizeOf<TState>()),
                T.CreateTruncating((long)((keys[i] >> shift) & largest) + least)
            );
        }
    }

    /// <summary>A field's place in the key, which holds its value less <paramref name="Least"/>.</summary>
    private readonly record struct Slot(StoredField Field, long Least, int Bits, int Shift);
}
