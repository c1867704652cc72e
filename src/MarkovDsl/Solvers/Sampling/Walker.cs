using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Sampling;

/// <summary>Draws the events of one path after another. One thread at a time.</summary>
/// <typeparam name="TPlace">What tells where it is: the number of a listed state, or the state itself.</typeparam>
internal abstract class Walker<TPlace>
{
    /// <summary>Draws the next event and gives its time. Past the horizon, the place and the flow mean nothing.</summary>
    /// <param name="place">Where the path is, and then where it goes.</param>
    /// <param name="now">When it came there.</param>
    /// <param name="horizon">When the path ends.</param>
    /// <param name="random">The run's stream.</param>
    /// <param name="flow">The index of the transition's name, or -1 if it has none.</param>
    public abstract double Next(ref TPlace place, double now, double horizon, SeededRandom random, out int flow);

    /// <summary>The wait for an event of a given rate or, in steps, of a given chance a step.</summary>
    protected static double Wait(double total, bool isDiscrete, SeededRandom random) =>
        !isDiscrete ? Ziggurat.Exponential(random) / total
        : total >= 1 ? 1
        : 1 + Math.Floor(Ziggurat.Exponential(random) / Math.Abs(NearZero.Log1p(-total)));

    /// <summary>An index, drawn in proportion to weights that sum to the total.</summary>
    protected static int Choose(ReadOnlySpan<double> weights, double total, SeededRandom random)
    {
        double left = random.NextDouble() * total;
        int chosen = 0;
        for (int i = 0; i < weights.Length && left >= 0; left -= weights[i++])
        {
            chosen = weights[i] > 0 ? i : chosen;
        }

        return chosen;
    }
}
