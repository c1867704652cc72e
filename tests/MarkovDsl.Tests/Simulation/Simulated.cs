namespace MarkovDsl.Tests;

/// <summary>Assertions on simulated figures.</summary>
internal static class Simulated
{
    /// <summary>Holds an estimate to about four standard errors, and its interval to a share of the value.</summary>
    public static void Agrees(double exact, Estimate found, double widest = 0.1, string what = "")
    {
        double width = found.High - found.Low;
        Near.Absolute(exact, found.Mean, width, what);
        Assert.True(width <= widest * Math.Abs(exact), $"{what} {found} is too wide to say anything of {exact}");
    }
}
