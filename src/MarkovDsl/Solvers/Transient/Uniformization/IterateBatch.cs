using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using MarkovDsl.Kernels.Inflows;

namespace MarkovDsl.Solvers.Transient.Uniformization;

/// <summary>
/// Keeps the last few iterates, and adds them to the sums of many horizons at once. One iterate at a time, each sum
/// would pass through memory at every step, and a curve of 200 points would cost far more than the steps themselves.
/// </summary>
internal sealed class IterateBatch
{
    /// <summary>The iterates that are kept. A tile of each fits in the nearest cache.</summary>
    private const int Depth = 32;
    private const int Tile = 128;
    private const int TilesPerWindow = Inflows.Window / Tile;
    private const int FewestHorizons = 12;

    private readonly Stepper stepper;
    private readonly SolveContext context;
    private readonly int size;

    /// <summary>For each tile of states that has held mass, its values in one iterate after another.</summary>
    private readonly double[]?[] tiles;

    /// <summary>For each tile, a bit for each iterate that has been written to it.</summary>
    private readonly uint[] written;
    private readonly Dictionary<double[], Term> terms = [];
    private readonly FaintTerms? faint;
    private Term? plainSum;
    private int count;

    private IterateBatch(int size, Stepper stepper, FaintTerms? faint, SolveContext context)
    {
        (this.size, this.stepper, this.faint, this.context) = (size, stepper, faint, context);
        tiles = new double[((size - 1) / Tile) + 1][];
        written = new uint[tiles.Length];
    }

    public bool IsEmpty => count == 0;

    public static double Bytes(TransientProblem problem) => Pays(problem) ? 8.0 * (Depth + 1) * problem.Rates.Size : 0;

    /// <summary>Null where few horizons weigh each iterate.</summary>
    public static IterateBatch? For(
        TransientProblem problem,
        Stepper stepper,
        FaintTerms? faint,
        SolveContext context
    ) => Pays(problem) ? new(problem.Rates.Size, stepper, faint, context) : null;

    /// <summary>Sees to it that the stepper's present vector is added to each sum with its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(List<(double[] Sum, double Weight)> weighted)
    {
        if (weighted.Count == 0 && IsEmpty)
        {
            return;
        }

        foreach (var (sum, weight) in weighted)
        {
            if (!terms.TryGetValue(sum, out var term))
            {
                term = new(sum, new double[Depth]);
                terms.Add(sum, term);
            }

            term.Weights[count] = weight;
        }

        stepper.Team.Run(KeepShare);
        if (++count == Depth)
        {
            Flush();
        }
    }

    /// <summary>Brings the sums up to date.</summary>
    public void Flush()
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        Term[] all = [.. terms.Values];
        if (faint is not null && all.Length >= FewestHorizons)
        {
            var ones = plainSum ??= new(new double[size], [.. Enumerable.Repeat(1.0, Depth)]);
            Array.Clear(ones.Sum);
            AddTiles([ones]);
            faint.BeginBatch(ones.Sum);
            all = [.. all.Where(term => !faint.Skips(term.Sum, term.Weights.Take(count).Min(), term.Weights.Max()))];
        }

        AddTiles(all);
        Array.Clear(written);
        terms.Clear();
        count = 0;
    }

    private static bool Pays(TransientProblem problem) =>
        problem.Horizons.Length >= FewestHorizons && (problem.Accumulate || !problem.IsDiscrete);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void AddWhole(double* sum, double* iterates, double[] weights, double* next)
    {
        int width = Vector<double>.Count;
        for (int at = 0; at < Tile; at += 8 * width)
        {
            // The sums of many horizons do not fit in the cache, so a later one arrives while these products are found.
            for (int line = 0; Sse.IsSupported && line < 8 * width; line += 8)
            {
                Sse.Prefetch0(next + at + line);
            }

            Vector<double> a = default,
                b = default,
                c = default,
                d = default;
            Vector<double> e = default,
                f = default,
                g = default,
                h = default;
            double* from = iterates + at;
            foreach (double each in weights)
            {
                var weight = new Vector<double>(each);
                a = Vector.MultiplyAddEstimate(Vector.Load(from), weight, a);
                b = Vector.MultiplyAddEstimate(Vector.Load(from + width), weight, b);
                c = Vector.MultiplyAddEstimate(Vector.Load(from + (2 * width)), weight, c);
                d = Vector.MultiplyAddEstimate(Vector.Load(from + (3 * width)), weight, d);
                e = Vector.MultiplyAddEstimate(Vector.Load(from + (4 * width)), weight, e);
                f = Vector.MultiplyAddEstimate(Vector.Load(from + (5 * width)), weight, f);
                g = Vector.MultiplyAddEstimate(Vector.Load(from + (6 * width)), weight, g);
                h = Vector.MultiplyAddEstimate(Vector.Load(from + (7 * width)), weight, h);
                from += Tile;
            }

            var into = (Vector<double>*)(sum + at);
            into[0] += a;
            into[1] += b;
            into[2] += c;
            into[3] += d;
            into[4] += e;
            into[5] += f;
            into[6] += g;
            into[7] += h;
        }
    }

    private void AddTiles(Term[] all)
    {
        int[] held = [.. Enumerable.Range(0, tiles.Length).Where(tile => written[tile] != 0)];
        stepper.Team.Run(worker =>
        {
            var (first, end) = stepper.Team.Share(worker, held.Length);
            for (int i = first; i < end && !context.CancellationToken.IsCancellationRequested; i++)
            {
                AddTile(held[i], all);
            }
        });
        context.CancellationToken.ThrowIfCancellationRequested();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepShare(int worker)
    {
        var (first, last) = stepper.Team.Share(worker, stepper.AwakeWindows.Length);
        foreach (int window in stepper.AwakeWindows[first..last])
        {
            int end = Math.Min(tiles.Length, (window + 1) * TilesPerWindow);
            for (int tile = window * TilesPerWindow; tile < end; tile++)
            {
                Keep(tile);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int tile)
    {
        var values = stepper.Current.Slice(tile * Tile, Math.Min(Tile, size - (tile * Tile)));
        if (values.ContainsAnyExcept(0))
        {
            tiles[tile] ??= GC.AllocateArray<double>(Depth * Tile, pinned: true);
            values.CopyTo(tiles[tile].AsSpan(count * Tile));
            written[tile] |= 1u << count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void AddTile(int tile, Term[] all)
    {
        double[] iterates = tiles[tile]!;
        for (uint stale = ~written[tile]; stale != 0; stale &= stale - 1)
        {
            iterates.AsSpan(BitOperations.TrailingZeroCount(stale) * Tile, Tile).Clear();
        }

        Span<double> padded = stackalloc double[Tile];
        for (int index = 0; index < all.Length; index++)
        {
            var (sum, weights) = all[index];
            var part = sum.AsSpan(tile * Tile, Math.Min(Tile, size - (tile * Tile)));
            bool isShort = part.Length < Tile;
            if (isShort)
            {
                part.CopyTo(padded);
            }

            fixed (
                double* into = isShort ? padded : part,
                    from = iterates,
                    next = &all[Math.Min(index + 2, all.Length - 1)].Sum[tile * Tile]
            )
            {
                AddWhole(into, from, weights, next);
            }

            if (isShort)
            {
                padded[..part.Length].CopyTo(part);
            }
        }
    }

    /// <summary>A sum, and the weight in it of each iterate.</summary>
    private readonly record struct Term(double[] Sum, double[] Weights);
}
