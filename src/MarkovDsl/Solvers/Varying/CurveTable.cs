using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>The course of a rate over a panel, scaled to a largest value of 1. Its errors are on the same scale.</summary>
/// <param name="Series">Its Legendre coefficients.</param>
/// <param name="Allowed">How far the rate may be from it at any time, without that being news.</param>
internal sealed record Curve(double[] Series, double Allowed)
{
    /// <summary>The curve of a constant.</summary>
    public static Curve Flat { get; } = new([1], 0);

    /// <summary>A mean error that is beyond the tolerance of a fit, and counts for as much mass as meets it.</summary>
    public double Doubt { get; init; }

    /// <summary>For a noisy rate, the standard error of the curve's mean.</summary>
    public double Noise { get; init; }
}

/// <summary>A term's value over a panel: a factor times one of the panel's curves.</summary>
internal readonly record struct FittedTerm(Term Term, double Factor, int Curve);

/// <summary>
/// The curves of one panel. A large model has many transitions but few laws, so terms whose samples are in proportion
/// share a curve, which is then fitted, kept and evaluated once.
/// </summary>
internal sealed class CurveTable
{
    /// <summary>The number of <see cref="Curve.Flat"/>.</summary>
    public const int Flat = 0;

    private const int MostShared = 4096;

    private readonly List<Curve> curves = [Curve.Flat];
    private readonly Dictionary<long, (int Curve, double[] Shape)> shared = [];

    public int Count => curves.Count;

    /// <summary>True if some curve has a doubt or noise.</summary>
    public bool HasDoubts { get; private set; }

    public Curve this[int index] => curves[index];

    public void Clear()
    {
        curves.RemoveRange(1, curves.Count - 1);
        shared.Clear();
        HasDoubts = false;
    }

    public int Add(Curve curve)
    {
        HasDoubts |= curve.Doubt > 0 || curve.Noise > 0;
        curves.Add(curve);
        return curves.Count - 1;
    }

    /// <summary>Adds a curve that later terms with the same samples may share.</summary>
    public int Add(Curve curve, ReadOnlySpan<double> samples, double largest)
    {
        if (shared.Count < MostShared)
        {
            var shape = new double[samples.Length];
            for (int i = 0; i < shape.Length; i++)
            {
                shape[i] = samples[i] / largest;
            }

            shared[Hash(samples, largest)] = (curves.Count, shape);
        }

        return Add(curve);
    }

    /// <summary>The curve of which these samples are a multiple, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? Find(ReadOnlySpan<double> samples, double largest)
    {
        if (!shared.TryGetValue(Hash(samples, largest), out var known))
        {
            return null;
        }

        for (int i = 0; i < samples.Length; i++)
        {
            if (!(Math.Abs(samples[i] - (largest * known.Shape[i])) <= 16 * Rounding.Unit * largest))
            {
                return null;
            }
        }

        return known.Curve;
    }

    private static long Hash(ReadOnlySpan<double> samples, double largest)
    {
        long hash = 0;
        for (int i = 1; i < samples.Length; i += 5)
        {
            hash = (hash * 1_000_000_007) + (long)(samples[i] / largest * 1e11);
        }

        return hash;
    }
}
