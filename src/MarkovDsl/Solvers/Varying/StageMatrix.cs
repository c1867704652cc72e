using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MarkovDsl.Solvers.Varying;

/// <summary>A matrix that acts on the eight stages of a step, held by columns.</summary>
[InlineArray(Radau.Stages)]
internal struct StageMatrix
{
    private const int Size = Radau.Stages;

    private Vector512<double> column;

    public static StageMatrix Of(Func<int, int, double> entry)
    {
        StageMatrix matrix = default;
        var entries = Entries(ref matrix);
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] = entry(i % Size, i / Size);
        }

        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Times(in StageMatrix matrix, in Vector512<double> vector)
    {
        // The halves are summed apart, which is what processors without 512-bit registers need to be quick.
        ref var half = ref Unsafe.As<StageMatrix, Vector256<double>>(ref Unsafe.AsRef(in matrix));
        ref double factors = ref Unsafe.As<Vector512<double>, double>(ref Unsafe.AsRef(in vector));
        Vector256<double> lower = default;
        Vector256<double> upper = default;
        for (int j = 0; j < Size; j++)
        {
            var factor = Vector256.Create(Unsafe.Add(ref factors, j));
            lower += Unsafe.Add(ref half, 2 * j) * factor;
            upper += Unsafe.Add(ref half, (2 * j) + 1) * factor;
        }

        return Vector512.Create(lower, upper);
    }

    /// <summary>sum += left right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(ref StageMatrix sum, in StageMatrix left, in StageMatrix right)
    {
        for (int j = 0; j < Size; j++)
        {
            sum[j] += Times(left, right[j]);
        }
    }

    public static void AddDiagonal(ref StageMatrix matrix, Vector512<double> diagonal)
    {
        var entries = Entries(ref matrix);
        for (int j = 0; j < Size; j++)
        {
            entries[j * (Size + 1)] += diagonal[j];
        }
    }

    /// <summary>The inverse, by Gauss-Jordan elimination on the columns with partial pivoting. The matrix is used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static StageMatrix Invert(ref StageMatrix matrix)
    {
        StageMatrix inverse = default;
        AddDiagonal(ref inverse, Vector512<double>.One);
        var entries = Entries(ref matrix);
        for (int row = 0; row < Size; row++)
        {
            int pivot = row;
            for (int j = row + 1; j < Size; j++)
            {
                pivot = Math.Abs(entries[(j * Size) + row]) > Math.Abs(entries[(pivot * Size) + row]) ? j : pivot;
            }

            double scale = 1 / entries[(pivot * Size) + row];
            var (unit, unitOfInverse) = (matrix[pivot] * scale, inverse[pivot] * scale);
            (matrix[pivot], inverse[pivot]) = (matrix[row], inverse[row]);
            for (int j = 0; j < Size; j++)
            {
                double factor = entries[(j * Size) + row];
                matrix[j] -= unit * factor;
                inverse[j] -= unitOfInverse * factor;
            }

            (matrix[row], inverse[row]) = (unit, unitOfInverse);
        }

        return inverse;
    }

    private static Span<double> Entries(ref StageMatrix matrix) =>
        MemoryMarshal.Cast<Vector512<double>, double>((Span<Vector512<double>>)matrix);
}
