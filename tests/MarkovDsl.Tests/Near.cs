namespace MarkovDsl.Tests;

/// <summary>Assertions on floating-point answers.</summary>
internal static class Near
{
    /// <summary>Holds a value to a relative tolerance. Values under 1e-290 need only come out under 1e-280.</summary>
    public static void Relative(double expected, double actual, double tolerance = 1e-12, string what = "")
    {
        bool holds =
            double.IsInfinity(expected) ? actual == expected
            : Math.Abs(expected) < 1e-290 ? Math.Abs(actual) < 1e-280
            : Math.Abs(actual - expected) <= tolerance * Math.Abs(expected);
        Assert.True(holds, $"{what} expected {expected:R}, got {actual:R} (off by {(actual / expected) - 1:E2})");
    }

    public static void Absolute(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(Math.Abs(actual - expected) <= tolerance, $"{what} expected {expected:R}, got {actual:R}");
}
