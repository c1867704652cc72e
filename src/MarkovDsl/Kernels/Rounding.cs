namespace MarkovDsl.Kernels;

/// <summary>The limits of double precision that error bounds are written in.</summary>
internal static class Rounding
{
    /// <summary>The unit roundoff, 2^-53: the largest relative error of one operation.</summary>
    public const double Unit = 1.0 / (1L << 53);

    /// <summary>Values below this carry no promise of relative accuracy.</summary>
    public const double Negligible = 1e-290;
}
