namespace MarkovDsl.Kernels;

/// <summary>The limits of double precision that error bounds are written in.</summary>
internal static class Rounding
{
    /// <summary>The unit roundoff, 2^-53: the largest relative error of one operation.</summary>
    public const double Unit = 1.0 / (1L << 53);

    /// <summary>Values below this carry no promise of relative accuracy.</summary>
    public const double Negligible = 1e-290;

    /// <summary>The likely sum of errors along a long path. They are of either sign, so grow like the root of their number.</summary>
    public static double Typical(double worst) => Math.Min(worst, 64 * Math.Sqrt(worst * Unit));
}
