using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Sampling;

/// <summary>
/// Exponential times without a logarithm (Marsaglia and Tsang, "The ziggurat method for generating random variables",
/// 2000). The density is covered by layers of equal area, and 98 draws in 100 fall where a layer lies wholly under it.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 256;

    /// <summary>Where the tail begins. For this value the layers end exactly at the density's top.</summary>
    private const double Tail = 7.69711747013104972;

    private static readonly double[] Widths = FindWidths();

    /// <summary>A time of mean 1, never 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exponential(SeededRandom random)
    {
        ulong bits = random.NextBits();
        int layer = (byte)bits;
        double time = (long)((bits >> 11) | 1) * Rounding.Unit * Widths[layer];
        return time < Widths[layer + 1] ? time : AtEdge(layer, time, random);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double AtEdge(int layer, double time, SeededRandom random)
    {
        if (layer == 0)
        {
            return Tail + Exponential(random);
        }

        double height = double.Lerp(Math.Exp(-Widths[layer]), Math.Exp(-Widths[layer + 1]), random.NextDouble());
        return height < Math.Exp(-time) ? time : Exponential(random);
    }

    private static double[] FindWidths()
    {
        var widths = new double[Layers + 1];
        (widths[0], widths[1]) = (Tail + 1, Tail);
        for (int layer = 1; layer < Layers - 1; layer++)
        {
            widths[layer + 1] = -Math.Log((widths[0] * Math.Exp(-Tail) / widths[layer]) + Math.Exp(-widths[layer]));
        }

        return widths;
    }
}
