using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Stationary.Iteration;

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
        double* x = current.Pointer,
            before = previous.Pointer;
        Vector512<double> norm = default;
        units[round] = unit;
        fixed (float* change = changes[round] ??= GC.AllocateUninitializedArray<float>(length))
        {
            for (nint i = 0; i < length; i += Width)
            {
                Vector512<double> value = Vector512.Load(x + i) * scale,
                    difference = value - Vector512.Load(before + i);
                value.Store(x + i);
                value.Store(before + i);
                norm += Vector512.Abs(difference);

                // What is too small for a float is dropped here, since subnormal floats are slow to work with.
                difference =
                    (difference & Vector512.GreaterThan(Vector512.Abs(difference), Vector512.Create(1e-30 * unit)))
                    * (1 / unit);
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
        double last = gram[Rounds - 1, Rounds - 1],
            total = 0,
            size = 0;
        var (inverse, multiples) = (Array.ConvertAll(units, unit => units[^1] / unit), new double[Rounds]);
        var weights = Solve(gram, [.. inverse]);
        for (int i = 0; i < Rounds; i++)
        {
            multiples[i] = -units[i] * total;
            (total, size) = (total + (weights[i] * inverse[i]), size + Math.Abs(weights[i] * inverse[i]));
        }

        if (!(total > 0 && 1 / total < share * share * last && size < 1e7 * total))
        {
            return false;
        }

        Jump(Array.ConvertAll(multiples, multiple => multiple / total));
        current.Normalize();
        current.Values.CopyTo(previous.Values);
        return true;
    }

    /// <summary>Gauss-Jordan elimination of a positive definite system. Loading MathNet for it would take longer than many solves do.</summary>
    private static double[] Solve(double[,] matrix, double[] right)
    {
        for (int k = 0; k < Rounds; k++)
        {
            matrix[k, k] *= 1 + 1e-13;
        }

        for (int cell = 0; cell < Rounds * Rounds; cell++)
        {
            var (k, i) = Math.DivRem(cell, Rounds);
            double factor = i == k ? 0 : matrix[i, k] / matrix[k, k];
            right[i] -= factor * right[k];
            for (int j = k; j < Rounds; j++)
            {
                matrix[i, j] -= factor * matrix[k, j];
            }
        }

        return [.. right.Select((value, k) => value / matrix[k, k])];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Widen(float[] change, int at)
    {
        var (lower, upper) = Vector256.Widen(Vector256.LoadUnsafe(ref change[at]));
        return Vector512.Create(lower, upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[,] Gram()
    {
        const int Part = 64;
        var sums = new double[Rounds, Rounds];
        Span<Vector512<double>> part = stackalloc Vector512<double>[Rounds * Part];
        for (int first = 0; first < length; first += Part * Width)
        {
            for (int i = 0; i < Rounds; i++)
            {
                var left = part.Slice(i * Part, Part);
                for (int k = 0; k < Part; k++)
                {
                    left[k] = first + (k * Width) < length ? Widen(changes[i], first + (k * Width)) : default;
                }

                for (int j = 0; j <= i; j++)
                {
                    var right = part.Slice(j * Part, Part);
                    Vector512<double> even = default,
                        odd = default;
                    for (int k = 0; k < Part; k += 2)
                    {
                        even = Vector512.MultiplyAddEstimate(left[k], right[k], even);
                        odd = Vector512.MultiplyAddEstimate(left[k + 1], right[k + 1], odd);
                    }

                    sums[j, i] = sums[i, j] += Vector512.Sum(even + odd);
                }
            }
        }

        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(double[] multiples)
    {
        double* x = current.Pointer;
        for (int at = 0; at < length; at += Width)
        {
            Vector512<double> value = Vector512.Load(x + at),
                jumped = value;
            for (int i = 1; i < Rounds; i++)
            {
                jumped = Vector512.MultiplyAddEstimate(Widen(changes[i], at), Vector512.Create(multiples[i]), jumped);
            }

            // A jump may take most of a value away, but not all of it, and revives none.
            (Vector512.MaxNative(jumped, value * 0.01) & Vector512.GreaterThan(value, default)).Store(x + at);
        }
    }
}
