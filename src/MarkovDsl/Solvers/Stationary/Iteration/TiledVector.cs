using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MarkovDsl.Kernels;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Stationary.Iteration;

/// <summary>Passes over the vector of a relaxation, on every core and without the tiles that are empty.</summary>
internal sealed unsafe class TiledVector(Relaxation relaxation)
{
    private const int Width = InflowSegment.Width;

    private readonly Tiles tiles = relaxation.Tiles;
    private readonly ExitTable exits = relaxation.Exits;
    private readonly PaddedVector vector = relaxation.Vector;

    public double Mass() => Total(tile => Sum.Of(Values(tile)));

    /// <summary>The sum of the flows through all states.</summary>
    public double Flow() => Total(FlowOf);

    public double Weigh(PaletteVector<double> weights) => Total(tile => Weigh(tile, weights));

    /// <summary>The number of states that hold mass.</summary>
    public int Support() => (int)Total(tile => Values(tile).Length - Values(tile).Count(0));

    public void Scale(double factor) => ForEach(tile => Scale(tile, factor));

    /// <summary>Gives every state a flow that changes evenly with its number, by the factor <paramref name="tilt"/> in all.</summary>
    public void Spread(double tilt) => ForEach(tile => Spread(tile, tilt));

    /// <summary>Multiplies each value by a random factor.</summary>
    public void Scatter(uint seed) => ForEach(tile => Scatter(tile, seed));

    /// <summary>
    /// How far apart this vector and another are, each over its mass: in probability and in flow, which shows a fast
    /// part that holds little of the former. After a global relaxation, it is at least 1 while any state that is not at
    /// the floor differs by half.
    /// </summary>
    public double Gap(TiledVector other)
    {
        double scale = 1 / Mass();
        double otherScale = 1 / other.Mass();
        var flowGaps = new double[tiles.Count];
        double mass = tiles.Sum(tile =>
            MayHoldMass(tile) || other.MayHoldMass(tile)
                ? Gap(tile, scale, other.vector, otherScale, out flowGaps[tile])
                : 0
        );
        return Math.Max(mass, Sum.Of(flowGaps) / (scale * Flow()));
    }

    /// <summary>A number from 0.2 to 1.2 that looks random, by the finaliser of SplitMix64 (Steele, Lea and Flood, 2014).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Noise(ulong seed)
    {
        ulong mixed = (seed + 1) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return 0.2 + ((int)(mixed >> 40) / (double)(1 << 24));
    }

    private bool MayHoldMass(int tile) => relaxation.MayHoldMass(tile);

    private Span<double> Values(int tile)
    {
        var (first, count) = tiles.States(tile);
        return vector.Values.Slice(first, count);
    }

    private double Total(Func<int, double> part) => tiles.Sum(tile => MayHoldMass(tile) ? part(tile) : 0);

    private void ForEach(Action<int> work) =>
        tiles.ForEach(tile =>
        {
            if (MayHoldMass(tile))
            {
                work(tile);
            }
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FlowOf(int tile)
    {
        var (first, count) = tiles.Blocks(tile);
        Vector512<double> flow = default;
        for (int block = first; block < first + count; block++)
        {
            flow += Vector512.Load(vector.Pointer + ((nint)block * Width)) * exits.OfBlock(block);
        }

        return Vector512.Sum(flow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weigh(int tile, PaletteVector<double> weights)
    {
        const int Batch = 64;
        var (first, count) = tiles.States(tile);
        double* x = vector.Pointer;
        Sum sum = default;
        for (int start = first; start < first + count; start += Batch)
        {
            double part = 0;
            for (int state = start, end = Math.Min(first + count, start + Batch); state < end; state++)
            {
                part += x[state] * weights[state];
            }

            sum.Add(part);
        }

        return sum.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scale(int tile, double factor)
    {
        var (first, count) = tiles.Blocks(tile);
        for (double* x = vector.Pointer + ((nint)first * Width); count > 0; count--, x += Width)
        {
            (Vector512.Load(x) * factor).Store(x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int tile, double tilt)
    {
        var (first, count) = tiles.States(tile);
        double slope = (tilt - 1) / tiles.Size;
        for (int state = first; state < first + count; state++)
        {
            vector.Pointer[state] = (1 + (slope * state)) * (exits.Slowest / exits[state]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(int tile, uint seed)
    {
        var (first, count) = tiles.States(tile);
        for (int state = first; state < first + count; state++)
        {
            vector.Pointer[state] *= Noise(((ulong)seed << 32) | (uint)state);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gap(int tile, double scale, PaddedVector other, double otherScale, out double flowGap)
    {
        var (first, count) = tiles.Blocks(tile);
        Vector512<double> mass = default;
        Vector512<double> flow = default;
        Vector512<double> isApart = default;
        for (int block = first; block < first + count; block++)
        {
            var own = Vector512.Load(vector.Pointer + ((nint)block * Width)) * scale;
            var others = Vector512.Load(other.Pointer + ((nint)block * Width)) * otherScale;
            var gap = Vector512.Abs(own - others);
            mass += gap;
            flow += gap * exits.OfBlock(block);
            isApart |=
                Vector512.GreaterThan(gap, Vector512.Create(1e-250)) & Vector512.GreaterThan(gap * 5, own + others);
        }

        flowGap = Vector512.Sum(flow);
        return relaxation.IsGlobal && isApart.AsInt64() != Vector512<long>.Zero ? 1 : Vector512.Sum(mass);
    }
}
