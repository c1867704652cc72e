using System.Numerics.Tensors;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Transient;

/// <summary>A question about a constant-rate chain over finite time. It has one solution for each horizon.</summary>
/// <param name="Moves">The rates or, in discrete time, the probabilities of changing state.</param>
/// <param name="Stay">In discrete time, each state's chance of staying put. Null in continuous time.</param>
/// <param name="Start">The distribution at time 0. It sums to 1.</param>
/// <param name="Horizons">Finite, non-negative and ascending; at least one.</param>
internal sealed record TransientProblem(RateMatrix Moves, double[]? Stay, double[] Start, Horizon[] Horizons)
{
    public bool IsDiscrete => Stay is not null;

    /// <summary>
    /// False for the distribution at each horizon t. True for the occupancy: the time spent in each state during
    /// [0, t], or the visits at steps 0 to t - 1.
    /// </summary>
    public bool Accumulate { get; init; }

    /// <summary>Occupancy at time s is weighted by exp(-rate s), and at step k by (1 + rate)^-k. Not negative.</summary>
    public double DiscountRate { get; init; }

    /// <summary>
    /// Non-negative weights on the states. The weighted sum of a solution under each must be within the tolerance
    /// relatively, however small it is (down to <see cref="Rounding.Negligible"/>).
    /// </summary>
    public IReadOnlyList<Coded<double>> Figures { get; init; } = [];

    /// <summary>
    /// The least figure of a solution, over its largest weight, or the solution's sum if that is less. An absolute
    /// error must be small beside this. Figures that weigh no reachable state are exactly 0, and do not count.
    /// </summary>
    public double LeastFigure(double[] values)
    {
        bool[]? reachable = null;
        double least = Sum.Of(values);
        foreach (var figure in Figures)
        {
            double sum = Sum.OfProducts(values, figure);
            if (
                sum > 0
                || (reachable ??= Reachability.From(Moves, Start))
                    .Where((isReached, state) => isReached && figure[state] > 0)
                    .Any()
            )
            {
                least = Math.Min(least, sum / TensorPrimitives.Max<double>(figure.Values));
            }
        }

        return least;
    }
}
