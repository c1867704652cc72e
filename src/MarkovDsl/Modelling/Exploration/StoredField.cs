using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>Where an integer, bool or enum lies within the bytes of a structured state.</summary>
internal readonly record struct StoredField(int Offset, int Size, bool IsSigned)
{
    /// <summary>
    /// Finds the fields by setting one byte at a time and seeing which of them changes, so that states can be packed
    /// and rebuilt without running their constructors. Null if the state has content that no field accounts for.
    /// </summary>
    public static StoredField[]? Locate<TState>(StateField<TState>[]? fields)
    {
        if (fields is null || RuntimeHelpers.IsReferenceOrContainsReferences<TState>())
        {
            return null;
        }

        var bytesOf = Array.ConvertAll(fields, _ => new List<int>());
        for (int offset = 0; offset < Unsafe.SizeOf<TState>(); offset++)
        {
            var probe = WithBytes<TState>(offset, 1, 1);
            int owner = Array.FindIndex(fields, field => field.Read(probe) != 0);
            if (owner >= 0)
            {
                bytesOf[owner].Add(offset);
            }
            else if (!EqualityComparer<TState>.Default.Equals(probe, default))
            {
                return null;
            }
        }

        return bytesOf.All(bytes => bytes.Count is 1 or 2 or 4 or 8 && bytes[^1] - bytes[0] == bytes.Count - 1)
            ?
            [
                .. bytesOf.Select(
                    (bytes, i) =>
                        new StoredField(
                            bytes[0],
                            bytes.Count,
                            fields[i].Read(WithBytes<TState>(bytes[0], bytes.Count, 0xFF)) < 0
                        )
                ),
            ]
            : null;
    }

    public long Read<TState>(TState state)
    {
        ref byte at = ref In(ref state);
        return (Size, IsSigned) switch
        {
            (1, true) => (sbyte)at,
            (1, false) => at,
            (2, true) => Unsafe.ReadUnaligned<short>(ref at),
            (2, false) => Unsafe.ReadUnaligned<ushort>(ref at),
            (4, true) => Unsafe.ReadUnaligned<int>(ref at),
            (4, false) => Unsafe.ReadUnaligned<uint>(ref at),
            _ => Unsafe.ReadUnaligned<long>(ref at),
        };
    }

    /// <summary>The field's first byte in a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref byte In<TState>(ref TState state) => ref Unsafe.Add(ref Unsafe.As<TState, byte>(ref state), Offset);

    private static TState WithBytes<TState>(int offset, int count, byte value)
    {
        TState state = default!;
        MemoryMarshal.CreateSpan(ref Unsafe.Add(ref Unsafe.As<TState, byte>(ref state), offset), count).Fill(value);
        return state;
    }
}
