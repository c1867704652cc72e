using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers;

/// <summary>
/// Reduced rank extrapolation (Eddy, 1979): after a few rounds, a jump to the combination of the iterates that changes
/// least, which removes the slowest errors. Changes are kept as floats, since seven digits of them are plenty.
/// </summary>
internal sealed unsafe class Extrapolation(PaddedVector current)
{
    public const int Rounds = 6;

    private const int Width = InflowSegment.Width;

    private readonly int length = (current.Values.Length + Width - 1) / Width * Width;
    private readonly PaddedVector previous = new(current.Values);
    private readonly float[][] changes = new float[Rounds][];
    private readonly double[] units = new double[Rounds];

    /// <summary>Scales the vector and keeps its change in a round, in a unit near its size. Gives that change's 1-norm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Record(int round, double scale, double unit)
    {
        double* x = current.Pointer, before = previous.Pointer;
        Vector512<double> norm = default;
        units[round] = unit;
        fixed (float* change = changes[round] ??= GC.AllocateUninitializedArray<float>(length))
        {
            for (nint i = 0; i < length; i += Width)
            {
                Vector512<double> value = Vector512.Load(x + i) * scale, difference = value - Vector512.Load(before + i);
                value.Store(x + i);
                value.Store(before + i);
                norm += Vector512.Abs(difference);

                // What is too small for a float is dropped here, since subnormal floats are slow to work with.
                difference = (difference & Vector512.GreaterThan(Vector512.Abs(difference), Vector512.Create(1e-30 * unit))) * (1 / unit);
                Vector256.Narrow(difference.GetLower(), difference.GetUpper()).Store(change + i);
            }
        }

        return Vector512.Sum(norm);
    }

    /// <summary>Jumps, if that promises to leave less than a share of the last change. The vector keeps its sum roughly.</summary>
    public bool TryJump(double share)
    {
        // The weights sum to 1, and weigh the iterates that the changes led to.
        var gram = Gram();
        var inverse = Vector<double>.Build.Dense(Rounds, i => units[^1] / units[i]);
        var weights = gram.Solve(inverse).PointwiseMultiply(inverse);
        double total = weights.Sum();
        if (!(total > 0 && 1 / total < share * share * gram[Rounds - 1, Rounds - 1] && weights.L1Norm() < 1e7 * total))
        {
            return false;
        }

        Jump([.. units.Select((unit, i) => -unit * weights.Take(i).Sum() / total)]);
        double scale = 1 / TensorPrimitives.Sum<double>(current.Values);
        TensorPrimitives.Multiply(current.Values, scale, current.Values);
        current.Values.CopyTo(previous.Values);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Widen(float[] change, int at)
    {
        var (lower, upper) = Vector256.Widen(Vector256.LoadUnsafe(ref change[at]));
        return Vector512.Create(lower, upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix<double> Gram()
    {
        const int Part = 512;
        var sums = new double[Rounds, Rounds];
        for (int first = 0; first < length; first += Part)
        {
            for (int i = 0; i < Rounds; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    var (left, right) = (changes[i], changes[j]);
                    Vector512<double> sum = default;
                    for (int at = first, end = Math.Min(first + Part, length); at < end; at += Width)
                    {
                        sum = Vector512.MultiplyAddEstimate(Widen(left, at), Widen(right, at), sum);
                    }

                    sums[j, i] = sums[i, j] += Vector512.Sum(sum);
                }
            }
        }

        return Matrix<double>.Build.Dense(Rounds, Rounds, (i, j) => sums[i, j] * (i == j ? 1 + 1e-13 : 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(double[] multiples)
    {
        double* x = current.Pointer;
        for (int at = 0; at < length; at += Width)
        {
            Vector512<double> value = Vector512.Load(x + at), jumped = value;
            for (int i = 1; i < Rounds; i++)
            {
                jumped = Vector512.MultiplyAddEstimate(Widen(changes[i], at), Vector512.Create(multiples[i]), jumped);
            }

            // A jump may take most of a value away, but not all of it, and revives none.
            (Vector512.MaxNative(jumped, value * 0.01) & Vector512.GreaterThan(value, default)).Store(x + at);
        }
    }
}
