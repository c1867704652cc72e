using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Kernels.Inflows;

/// <summary>A vector that does not move, begins on a cache line, and has zeros on both sides for whole chunks to run into.</summary>
internal sealed unsafe class PaddedVector
{
    /// <summary>The number of states that are worked on, or skipped, together.</summary>
    public const int Chunk = 32;

    private readonly double[] storage;
    private readonly int start,
        length;

    public PaddedVector(int length)
    {
        this.length = length;
        storage = GC.AllocateArray<double>(length + Chunk + (3 * InflowSegment.Width), pinned: true);
        start = InflowSegment.Width + ((int)(-(nint)Unsafe.AsPointer(ref storage[0]) & 63) / sizeof(double));
        Pointer = (double*)Unsafe.AsPointer(ref storage[start]);
    }

    public PaddedVector(ReadOnlySpan<double> values)
        : this(values.Length) => values.CopyTo(Values);

    /// <summary>The first value. It is valid for as long as this object is reachable.</summary>
    public double* Pointer { get; }

    public Span<double> Values => storage.AsSpan(start, length);

    /// <summary>Divides the values by their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normalize()
    {
        double scale = 1 / Sum.Of(Values);
        for (int i = 0; i < length; i += InflowSegment.Width)
        {
            (Vector512.Load(Pointer + i) * scale).Store(Pointer + i);
        }
    }

    public Span<double> Blocks(int first, int count) =>
        storage.AsSpan(start + (first * InflowSegment.Width), count * InflowSegment.Width);
}
