using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>
/// One change to a vector. Seven digits of it are plenty, so it is kept as floats, in a unit near its size. A few of
/// these are most of an iteration's memory, so they are held outside the heap, to be freed at once.
/// </summary>
internal sealed unsafe class ChangeRecord(Tiles tiles) : IDisposable
{
    private const int Width = InflowSegment.Width;

    private readonly bool[] isWritten = new bool[tiles.Count];
    private float* store = (float*)NativeMemory.Alloc((nuint)tiles.Count << tiles.Shift, sizeof(float));

    public double Unit { get; private set; } = 1;

    /// <summary>Drops what is too small for a float, since subnormal floats are slow to work with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Narrow(Vector512<double> change)
    {
        var narrow = Vector256.Narrow(change.GetLower(), change.GetUpper());
        return narrow & Vector256.GreaterThan(Vector256.Abs(narrow), Vector256.Create(1e-30f));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Widen(float* change)
    {
        var (lower, upper) = Vector256.Widen(Vector256.Load(change));
        return Vector512.Create(lower, upper);
    }

    /// <summary>Makes the change 0.</summary>
    /// <param name="unit">About the 1-norm of the change to come.</param>
    public void Clear(double unit)
    {
        Unit = unit;
        Array.Clear(isWritten);
    }

    /// <summary>A tile's change, in the unit; null if it is 0.</summary>
    public float* Read(int tile) => isWritten[tile] ? store + ((nint)tile << tiles.Shift) : null;

    /// <summary>A tile's change, to be added to.</summary>
    public float* Write(int tile)
    {
        if (!isWritten[tile])
        {
            isWritten[tile] = true;
            NativeMemory.Clear(Read(tile), (nuint)sizeof(float) << tiles.Shift);
        }

        return Read(tile);
    }

    /// <summary>Adds the change in some blocks of one tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int firstBlock, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        int tile = (firstBlock * Width) >> tiles.Shift;
        float* change = Write(tile) + ((firstBlock - tiles.Blocks(tile).First) * Width);
        var inverse = Vector512.Create(1 / Unit);
        fixed (
            double* old = before,
                now = after
        )
        {
            for (nint i = 0; i < after.Length; i += Width)
            {
                var difference = Narrow((Vector512.Load(now + i) - Vector512.Load(old + i)) * inverse);
                (Vector256.Load(change + i) + difference).Store(change + i);
            }
        }
    }

    /// <summary>The 1-norm of a tile's change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Norm(int tile)
    {
        float* change = Read(tile);
        Vector256<float> norm = default;
        for (nint i = 0, length = change is null ? 0 : tiles.Blocks(tile).Count * Width; i < length; i += Width)
        {
            norm += Vector256.Abs(Vector256.Load(change + i));
        }

        return Vector256.Sum(norm) * Unit;
    }

    /// <summary>The product of two changes in a tile, each in its own unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Dot(ChangeRecord other, int tile)
    {
        float* left = Read(tile);
        float* right = other.Read(tile);
        Vector512<double> sum = default;
        for (
            nint i = 0, length = left is null || right is null ? 0 : tiles.Blocks(tile).Count * Width;
            i < length;
            i += Width
        )
        {
            sum = Vector512.MultiplyAddEstimate(Widen(left + i), Widen(right + i), sum);
        }

        return Vector512.Sum(sum);
    }

    public void Dispose()
    {
        NativeMemory.Free(store);
        store = null;
    }
}
