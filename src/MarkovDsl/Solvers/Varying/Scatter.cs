namespace MarkovDsl.Solvers.Varying;

/// <summary>Offsets that keep readings from falling into step with each other, or with a period of the rates.</summary>
internal static class Scatter
{
    private const double GoldenShare = 0.6180339887498949;

    /// <summary>A share from 0 to 1. Those of consecutive numbers are spread evenly.</summary>
    public static double Share(long number)
    {
        double turns = number * GoldenShare;
        return turns - Math.Floor(turns);
    }
}
