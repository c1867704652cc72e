using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Modelling.Timed;

/// <summary>
/// Tells whether the states that a solver meets are those of a model that explodes. States are numbered as they are met.
/// If the net rate towards later ones grows as the power p of that number, and p is over 1, the mean times of all
/// the moves have a finite sum. The nearer p is to 1, the more states must bear that out.
/// </summary>
internal static class ExplosionWatch
{
    public const int FewestStates = 256;

    private const int Halvings = 4;

    /// <param name="source">The rates, in continuous time.</param>
    /// <param name="state">A state that mass has reached. It is compared with those of half its number, and so on.</param>
    /// <param name="time">The time at which all are read.</param>
    public static bool Explodes(VaryingSource source, int state, double time)
    {
        double leastRatio = Math.Pow(2, state < 2048 ? 4 : 1.1);
        double later = Onward(source, state, time);
        for (int halving = 1; halving <= Halvings; halving++)
        {
            double earlier = Onward(source, state >> halving, time);
            if (!(earlier > 0 && double.IsFinite(later) && later > leastRatio * earlier))
            {
                return false;
            }

            later = earlier;
        }

        return true;
    }

    private static double Onward(VaryingSource source, int state, double time)
    {
        var row = new VaryingRow();
        try
        {
            source.Read(state, time, row);
        }
        catch (ModelException)
        {
            // The solver meets the fault itself, if there is mass to meet it.
            return double.NaN;
        }

        double net = 0;
        for (int i = 0; i < row.Count; i++)
        {
            net += row.Terms[i].Leaves(state) ? Math.Sign(row.Terms[i].Target - state) * row.Values[i] : 0;
        }

        return net;
    }
}
