using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>
/// Anderson mixing (1965). Round i changes the vector by f(i) and leaves g(i). After it, the weights w of sum 1 that
/// minimise |sum of w(i) f(i)| over the last few rounds are found, and the vector jumps to the sum of w(i) g(i), which
/// removes the slowest errors. No g is stored: each is the one before it, plus a jump, plus a change.
/// </summary>
internal sealed unsafe class AndersonMixing : IDisposable
{
    /// <summary>The most rounds that are mixed. A fourth saves a twentieth of the sweeps, for two more vectors.</summary>
    private const int Depth = 3;
    private const int Width = InflowSegment.Width;

    private readonly Tiles tiles;

    /// <summary>The changes of the rounds, oldest first.</summary>
    private readonly ChangeRecord[] changes = new ChangeRecord[Depth];

    /// <summary>The jump that followed each of those rounds but the last.</summary>
    private readonly ChangeRecord[] jumps = new ChangeRecord[Depth - 1];

    /// <summary>The product of each change with each other, in their own units.</summary>
    private readonly double[][] products = new double[Depth][];
    private readonly double[] parts;

    /// <summary>The number of rounds on record, which are the last so many.</summary>
    private int count;
    private bool hasJumped;

    public AndersonMixing(Tiles tiles)
    {
        this.tiles = tiles;
        parts = new double[tiles.Count * Depth];
        for (int i = 0; i < Depth; i++)
        {
            changes[i] = new(tiles);
            products[i] = new double[Depth];
        }

        for (int i = 0; i < Depth - 1; i++)
        {
            jumps[i] = new(tiles);
        }
    }

    /// <summary>Forgets the rounds so far, since the next will be of another kind or on another vector.</summary>
    public void Forget() => count = 0;

    /// <summary>Begins a round, and gives the record for its change.</summary>
    /// <param name="unit">About the 1-norm of that change.</param>
    public ChangeRecord Begin(double unit)
    {
        if (!hasJumped)
        {
            Rotate(jumps).Clear(unit);
        }

        (count, hasJumped) = (Math.Min(count + 1, Depth), false);
        Rotate(products);
        foreach (double[] row in products)
        {
            Array.Copy(row, 1, row, 0, Depth - 1);
        }

        Rotate(changes).Clear(unit);
        return changes[^1];
    }

    /// <summary>Ends a round, and gives the 1-norm of its change.</summary>
    /// <param name="mayMix">False if this round will never be mixed, which spares the products.</param>
    public double End(bool mayMix)
    {
        count = mayMix ? count : 0;
        double norm = tiles.Sum(Measure);
        for (int i = Depth - count; i < Depth; i++)
        {
            products[i][^1] = products[^1][i] = Sum.Of(parts.AsSpan(i * tiles.Count, tiles.Count));
        }

        return norm;
    }

    /// <summary>Jumps, if that promises to leave less than a share of the last change. The vector keeps its sum roughly.</summary>
    public bool TryJump(PaddedVector vector, double share)
    {
        if (count < 2 || Weights(share) is not { } weights)
        {
            return false;
        }

        // Each step from one g to the next is taken back by the weights of those before it.
        var terms = new List<(ChangeRecord Record, double Multiple)>();
        double earlier = 0;
        for (int i = Depth - count; i < Depth - 1; i++)
        {
            earlier += weights[i - (Depth - count)];
            terms.Add((jumps[i], -earlier * jumps[i].Unit));
            terms.Add((changes[i + 1], -earlier * changes[i + 1].Unit));
        }

        // The oldest change has now served, so its place takes the new jump.
        var jump = changes[0];
        jump.Clear(changes[^1].Unit);
        tiles.ForEach(tile => Jump(tile, vector, terms, jump));
        changes[0] = Rotate(jumps);
        jumps[^1] = jump;
        return hasJumped = true;
    }

    public void Dispose()
    {
        Array.ForEach(changes, record => record.Dispose());
        Array.ForEach(jumps, record => record.Dispose());
    }

    /// <summary>Moves the first item to the end, and gives it.</summary>
    private static T Rotate<T>(T[] items)
        where T : class
    {
        var first = items[0];
        Array.Copy(items, 1, items, 0, items.Length - 1);
        return items[^1] = first;
    }

    /// <summary>Gauss-Jordan elimination of a positive definite system. Loading MathNet for it would take longer than many solves do.</summary>
    private static void Solve(double[][] matrix, double[] right)
    {
        for (int k = 0; k < right.Length; k++)
        {
            for (int i = 0; i < right.Length; i++)
            {
                double factor = i == k ? 0 : matrix[i][k] / matrix[k][k];
                right[i] -= factor * right[k];
                for (int j = k; j < right.Length; j++)
                {
                    matrix[i][j] -= factor * matrix[k][j];
                }
            }
        }

        for (int k = 0; k < right.Length; k++)
        {
            right[k] /= matrix[k][k];
        }
    }

    private double Measure(int tile)
    {
        for (int i = Depth - count; i < Depth; i++)
        {
            parts[(i * tiles.Count) + tile] = changes[^1].Dot(changes[i], tile);
        }

        return changes[^1].Norm(tile);
    }

    /// <summary>The weights of the rounds on record, or null if they promise too little or cancel too much.</summary>
    private double[]? Weights(double share)
    {
        int first = Depth - count;
        var matrix = new double[count][];
        var scales = new double[count];
        for (int i = 0; i < count; i++)
        {
            matrix[i] = products[first + i].AsSpan(first).ToArray();
            matrix[i][i] *= 1 + 1e-13;
            scales[i] = changes[^1].Unit / changes[first + i].Unit;
        }

        double[] weights = [.. scales];
        Solve(matrix, weights);
        double total = 0;
        double size = 0;
        for (int i = 0; i < count; i++)
        {
            weights[i] *= scales[i];
            total += weights[i];
            size += Math.Abs(weights[i]);
        }

        foreach (ref double weight in weights.AsSpan())
        {
            weight /= total;
        }

        // The least square of a mixed change is 1 over the total.
        return total > 0 && 1 / total < share * share * products[^1][^1] && size < 1e6 * total ? weights : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void Jump(
        int tile,
        PaddedVector vector,
        List<(ChangeRecord Record, double Multiple)> terms,
        ChangeRecord jump
    )
    {
        if (changes[^1].Read(tile) is null)
        {
            return;
        }

        float** sources = stackalloc float*[terms.Count];
        float* multiples = stackalloc float[terms.Count];
        int used = 0;
        foreach (var (record, multiple) in terms)
        {
            sources[used] = record.Read(tile);
            multiples[used] = (float)(multiple / jump.Unit);
            used += sources[used] is null ? 0 : 1;
        }

        var (first, blocks) = tiles.Blocks(tile);
        double* x = vector.Pointer + ((nint)first * Width);
        float* taken = jump.Write(tile);
        var (unit, inverse) = (Vector512.Create(jump.Unit), Vector512.Create(1 / jump.Unit));
        for (nint at = 0; at < blocks * Width; at += Width)
        {
            Vector256<float> step = default;
            for (int term = 0; term < used; term++)
            {
                step = Vector256.MultiplyAddEstimate(
                    Vector256.Load(sources[term] + at),
                    Vector256.Create(multiples[term]),
                    step
                );
            }

            // A jump may take most of a value away, but not all of it, and revives none.
            var (lower, upper) = Vector256.Widen(step);
            var value = Vector512.Load(x + at);
            var jumped = Vector512.MaxNative(value + (Vector512.Create(lower, upper) * unit), value * 0.01);
            jumped &= Vector512.GreaterThan(value, default);
            jumped.Store(x + at);
            ChangeRecord.Narrow((jumped - value) * inverse).Store(taken + at);
        }
    }
}
