using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace MarkovDsl.Kernels;

/// <summary>C += A B for blocks that lie inside larger row-major matrices, with no padding or copying.</summary>
internal static unsafe class BlockProduct
{
    private const int TileRows = 4;

    /// <summary>A is rows by inner and B is inner by columns. A stride is the distance from a row to the next.</summary>
    public static void Add(
        ReadOnlySpan<double> a,
        int aStride,
        ReadOnlySpan<double> b,
        int bStride,
        Span<double> c,
        int cStride,
        int rows,
        int inner,
        int columns
    )
    {
        int tileColumns = 2 * Vector<double>.Count,
            row = 0;

        // Slicing checks the bounds once, for all the pointer work below.
        fixed (
            double* left = a[..(((rows - 1) * aStride) + inner)],
                right = b[..(((inner - 1) * bStride) + columns)]
        )
        fixed (double* sums = c[..(((rows - 1) * cStride) + columns)])
        {
            for (; row + TileRows <= rows && columns >= tileColumns; row += TileRows)
            {
                for (int column = 0; column < columns; column += tileColumns)
                {
                    // The last tile is moved back to fit, and skips the columns that are done.
                    int at = Math.Min(column, columns - tileColumns);
                    AddTile(
                        left + (row * aStride),
                        aStride,
                        right + at,
                        bStride,
                        sums + (row * cStride) + at,
                        cStride,
                        inner,
                        column - at
                    );
                }
            }
        }

        for (; row < rows; row++)
        {
            var target = c.Slice(row * cStride, columns);
            for (int k = 0; k < inner; k++)
            {
                TensorPrimitives.MultiplyAddEstimate(
                    b.Slice(k * bStride, columns),
                    a[(row * aStride) + k],
                    target,
                    target
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile(
        double* a,
        nint aStride,
        double* b,
        nint bStride,
        double* c,
        nint cStride,
        int inner,
        int skipped
    )
    {
        int width = Vector<double>.Count;
        Vector<double> c00 = default,
            c01 = default,
            c10 = default,
            c11 = default;
        Vector<double> c20 = default,
            c21 = default,
            c30 = default,
            c31 = default;
        for (double* end = a + inner; a < end; a++, b += bStride)
        {
            Vector<double> b0 = Vector.Load(b),
                b1 = Vector.Load(b + width);
            Accumulate(a[0], b0, b1, ref c00, ref c01);
            Accumulate(a[aStride], b0, b1, ref c10, ref c11);
            Accumulate(a[2 * aStride], b0, b1, ref c20, ref c21);
            Accumulate(a[3 * aStride], b0, b1, ref c30, ref c31);
        }

        var keep0 = Vector.GreaterThanOrEqual<double>(Vector<double>.Indices, new(skipped));
        var keep1 = Vector.GreaterThanOrEqual<double>(Vector<double>.Indices, new(skipped - width));
        Store(c, c00 & keep0, c01 & keep1);
        Store(c + cStride, c10 & keep0, c11 & keep1);
        Store(c + (2 * cStride), c20 & keep0, c21 & keep1);
        Store(c + (3 * cStride), c30 & keep0, c31 & keep1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        double a,
        Vector<double> b0,
        Vector<double> b1,
        ref Vector<double> c0,
        ref Vector<double> c1
    )
    {
        c0 = Vector.MultiplyAddEstimate(new(a), b0, c0);
        c1 = Vector.MultiplyAddEstimate(new(a), b1, c1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double* c, Vector<double> first, Vector<double> second)
    {
        (Vector.Load(c) + first).Store(c);
        (Vector.Load(c + Vector<double>.Count) + second).Store(c + Vector<double>.Count);
    }
}
