using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace MarkovDsl.Solvers;

/// <summary>
/// One run of a relaxation from a start of its own. After every few rounds it jumps to the combination of the latest
/// iterates that changes least (reduced rank extrapolation; Eddy, 1979), which removes the slowest errors.
/// </summary>
internal sealed class Lane
{
    public const int RoundsPerCycle = 6;

    private readonly IReadOnlyList<Coded<double>> figures;
    private readonly double[] previous;

    /// <summary>The change in each round of this cycle, over its size. Seven digits of a change are plenty.</summary>
    private readonly float[][] changes;
    private readonly double[] sizes = new double[RoundsPerCycle];
    private int round;

    /// <summary>Half of the start lies in one state, and half is spread at random over all, so that no part is left empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lane(Relaxation relaxation, IReadOnlyList<Coded<double>> figures, Index heaviest, uint seed)
    {
        (Relaxation, this.figures) = (relaxation, figures);
        var x = Values;
        foreach (ref double value in x)
        {
            seed = (seed * 1664525) + 1013904223;
            value = ((seed >> 8) + 1.0) / (1 << 24) / x.Length;
        }

        x[heaviest] += 0.5;
        previous = x.ToArray();
        changes = new float[RoundsPerCycle][];
        Figures = new double[figures.Count];
        Array.Fill(Figures, 1);
        relaxation.Restart();
    }

    public Relaxation Relaxation { get; }

    public Span<double> Values => Relaxation.Vector.Values;

    /// <summary>The figures when they were last measured.</summary>
    public double[] Figures { get; }

    /// <summary>How much the last round changed the vector in the 1-norm or, if more, a figure relatively.</summary>
    public double Change { get; private set; } = 2;

    /// <summary>The latest ratio of one round's change to that of the round before.</summary>
    public double Ratio { get; private set; } = 1;

    public void Round(bool measure, CancellationToken cancellationToken)
    {
        if (round == RoundsPerCycle)
        {
            Extrapolate();
            Relaxation.Restart();
            round = 0;
        }

        Relaxation.Round(Figures.Append(1).Min(), cancellationToken);
        var x = Values;
        TensorPrimitives.Multiply(x, 1 / TensorPrimitives.Sum<double>(x), x);
        TensorPrimitives.Subtract(x, previous, previous);
        Change = sizes[round] = TensorPrimitives.SumOfMagnitudes<double>(previous);
        Ratio = round > 0 && sizes[round - 1] > 0 ? Change / sizes[round - 1] : Ratio;
        for (int i = 0; (measure || round == RoundsPerCycle - 1) && i < Figures.Length; i++)
        {
            Figures[i] = Sum.OfProducts(x, figures[i]);
            Change = Math.Max(Change, measure ? Math.Abs(Sum.OfProducts(previous, figures[i])) / Math.Max(Figures[i], Rounding.Negligible) : 0);
        }

        Keep(x, changes[round] ??= GC.AllocateUninitializedArray<float>(x.Length), sizes[round] > 0 ? 1 / sizes[round] : 0);
        round++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(Span<double> x, float[] change, double scale)
    {
        for (int first = 0; first < x.Length; first += 1024)
        {
            var part = previous.AsSpan(first, Math.Min(1024, x.Length - first));
            for (int i = 0; i < part.Length; i++)
            {
                // What is too small for a float is dropped here, since subnormal floats are slow to work with.
                double scaled = part[i] * scale;
                change[first + i] = Math.Abs(scaled) < 1e-18 ? 0 : (float)scaled;
            }

            x.Slice(first, part.Length).CopyTo(part);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extrapolate()
    {
        // While mass is still on its way, the changes are no sum of a few fading terms.
        if (!(sizes[^1] < 0.05 && sizes[^1] > 1e-15 && sizes[^1] < sizes[0]))
        {
            return;
        }

        var (gram, x) = (Matrix<double>.Build.Dense(RoundsPerCycle, RoundsPerCycle), previous);
        const int Part = 512;
        var parts = new double[RoundsPerCycle * Part];
        for (int first = 0; first < x.Length; first += Part)
        {
            int length = Math.Min(Part, x.Length - first);
            for (int i = 0; i < RoundsPerCycle; i++)
            {
                TensorPrimitives.ConvertChecked<float, double>(changes[i].AsSpan(first, length), parts.AsSpan(i * Part));
                for (int j = 0; j <= i; j++)
                {
                    gram[i, j] = gram[j, i] += TensorPrimitives.Dot<double>(parts.AsSpan(i * Part, length), parts.AsSpan(j * Part, length));
                }
            }
        }

        // The weights sum to 1, and weigh the iterates that the changes led to.
        gram.SetDiagonal(gram.Diagonal() * (1 + 1e-13));
        var inverse = Vector<double>.Build.Dense(RoundsPerCycle, i => sizes[^1] / sizes[i]);
        var weights = gram.Solve(inverse).PointwiseMultiply(inverse);
        weights /= weights.Sum();
        if (!(weights.L1Norm() < 1e9))
        {
            return;
        }

        var values = Values;
        for (int first = 0; first < x.Length; first += Part)
        {
            var part = x.AsSpan(first, Math.Min(Part, x.Length - first));
            double undone = 0;
            for (int i = 1; i < RoundsPerCycle; i++)
            {
                TensorPrimitives.ConvertChecked<float, double>(changes[i].AsSpan(first, part.Length), parts);
                TensorPrimitives.MultiplyAdd(parts.AsSpan(0, part.Length), -(undone += weights[i - 1]) * sizes[i], part, part);
            }

            // A jump may take most of a value away, but not all of it, and revives none.
            for (int i = 0; i < part.Length; i++)
            {
                double value = values[first + i];
                values[first + i] = part[i] = value == 0 ? 0 : part[i] > 0.01 * value ? part[i] : 0.01 * value;
            }
        }

        double scale = 1 / TensorPrimitives.Sum<double>(x);
        TensorPrimitives.Multiply(x, scale, x);
        x.CopyTo(values);
    }
}
