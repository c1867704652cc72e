using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Sampling;

/// <summary>Draws the events of one path after another. One thread at a time.</summary>
/// <typeparam name="TPlace">What tells where it is: the number of a listed state, or the state itself.</typeparam>
internal abstract class Walker<TPlace>
{
    /// <summary>What is fired in a step that stays put by the part of its row that is not written.</summary>
    public const int Nothing = -1;

    /// <summary>For each of the walker's transitions, the index of its name, or -1; null if that is its own number.</summary>
    public int[]? Flows { get; protected init; }

    /// <summary>For each reward, what one firing of each transition earns, or null for nothing. It may be short.</summary>
    public double[]?[] Rewards { get; protected init; } = [];

    /// <summary>The index of the name of what was fired, or -1 if it has none.</summary>
    public int FlowOf(int fired) => fired < 0 || Flows is null ? fired : Flows[fired];

    /// <summary>The mean rates between numbered places in runs of a given length, if they are known.</summary>
    public virtual RateMatrix? MeanRates(double span) => null;

    /// <summary>Draws the next event and gives its time. Past the horizon, the place and the transition mean nothing.</summary>
    /// <param name="place">Where the path is, and then where it goes.</param>
    /// <param name="now">When it came there.</param>
    /// <param name="horizon">When the path ends.</param>
    /// <param name="random">The run's stream.</param>
    /// <param name="fired">The number of the transition, or <see cref="Nothing"/>.</param>
    public abstract double Next(ref TPlace place, double now, double horizon, SeededRandom random, out int fired);

    /// <summary>The wait for an event of a given rate or, in steps, of a given chance a step.</summary>
    protected static double Wait(double total, bool isDiscrete, SeededRandom random)
    {
        if (!isDiscrete)
        {
            return Ziggurat.Exponential(random) / total;
        }

        return total >= 1 ? 1 : 1 + Math.Floor(Ziggurat.Exponential(random) / Math.Abs(NearZero.Log1p(-total)));
    }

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
