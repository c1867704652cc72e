namespace MarkovDsl.Solvers.Varying;

/// <summary>Transitions whose rates, or probabilities, are functions of time.</summary>
/// <param name="Size">The number of states.</param>
/// <param name="From">Each transition's source.</param>
/// <param name="To">Each transition's target, which may be its source.</param>
/// <param name="Read">Writes every rate at a time, and throws unless all are valid.</param>
/// <param name="Probe">Gives one rate at a time, valid or not.</param>
/// <param name="Varying">The transitions whose rates are not constants.</param>
/// <param name="Breakpoints">The times, ascending, at which a rate may jump.</param>
internal sealed record VaryingMatrix(
    int Size,
    int[] From,
    int[] To,
    Action<double, double[]> Read,
    Func<int, double, double> Probe,
    int[] Varying,
    double[] Breakpoints
)
{
    public int Count => From.Length;

    /// <summary>Whether some mass is in a state with a way out. If none is, the rates no longer matter.</summary>
    public bool CanMove(double[] mass)
    {
        foreach (int source in From)
        {
            if (mass[source] > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The first breakpoint after a time, or infinity.</summary>
    public double BreakAfter(double time)
    {
        int index = Array.BinarySearch(Breakpoints, time) is var found && found < 0 ? ~found : found + 1;
        return index < Breakpoints.Length ? Breakpoints[index] : double.PositiveInfinity;
    }
}
