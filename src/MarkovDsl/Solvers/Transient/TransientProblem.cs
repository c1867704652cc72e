using System.Numerics.Tensors;
using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.Transient;

/// <summary>A question about a constant-rate chain over finite time. It has one solution for each horizon.</summary>
/// <param name="Rates">The rates or, in discrete time, the probabilities of changing state.</param>
/// <param name="Stay">In discrete time, each state's chance of staying put. Null in continuous time.</param>
/// <param name="Start">The distribution at time 0. It sums to 1.</param>
/// <param name="Horizons">Finite, non-negative and ascending; at least one.</param>
internal sealed record TransientProblem(RateMatrix Rates, double[]? Stay, double[] Start, Horizon[] Horizons)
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
    public IReadOnlyList<PaletteVector<double>> Functionals { get; init; } = [];

    /// <summary>An absolute error must be small beside this too, for the sake of figures at later times.</summary>
    public double FigureCeiling { get; init; } = double.PositiveInfinity;

    /// <summary>The largest exit rate.</summary>
    public double FastestRate => TensorPrimitives.Max<double>(Rates.ExitRates);

    /// <summary>The rate r for which the weight of time t, or of step t, is exp(-r t).</summary>
    public double Discount
    {
        get
        {
            double rate = Accumulate ? DiscountRate : 0;
            return IsDiscrete ? NearZero.Log1p(rate) : rate;
        }
    }

    /// <summary>A weighted sum over its largest weight.</summary>
    public static double Figure(ReadOnlySpan<double> values, PaletteVector<double> weights)
    {
        double sum = Sum.OfProducts(values, weights);
        return sum > 0 ? sum / TensorPrimitives.Max<double>(weights.Values) : 0;
    }

    /// <summary>Each state's rate into absorbing states, weighted.</summary>
    public double[] Absorbed(Func<int, double> weight) =>
        Rates.Apply(Rates.ExitRates.Select((exit, state) => exit == 0 ? weight(state) : 0).ToArray());

    /// <summary>The sum of the occupancy up to a time.</summary>
    public double DiscountedSpan(double time)
    {
        if (Discount * time < 1e-20)
        {
            return time;
        }

        return NearZero.Expm1(-Discount * time) / (IsDiscrete ? NearZero.Expm1(-Discount) : -Discount);
    }

    /// <summary>
    /// The least figure of a solution, over its largest weight, or the solution's sum if that is less. An absolute
    /// error must be small beside this. Figures that weigh no reachable state are exactly 0, and do not count.
    /// </summary>
    public double LeastFigure(ReadOnlySpan<double> values)
    {
        bool[]? reachable = null;
        double least = Sum.Of(values) * Math.Min(1, FigureCeiling);
        foreach (var figure in Functionals)
        {
            double sum = Figure(values, figure);
            if (sum > 0)
            {
                least = Math.Min(least, sum);
                continue;
            }

            reachable ??= Reachability.From(Rates, Start);
            if (reachable.Where((isReached, state) => isReached && figure[state] > 0).Any())
            {
                return 0;
            }
        }

        return least;
    }

    /// <summary>Refuses horizons whose vectors do not fit in the memory beside the chain.</summary>
    /// <param name="copies">The vectors that a method keeps for each horizon.</param>
    /// <param name="other">The bytes that it needs besides.</param>
    public void RequireRoom(int copies, double other = 0)
    {
        double chain = (12.0 * Rates.EntryCount) + (64.0 * Rates.Size);
        double bytes = (Horizons.Length * ((8.0 * copies * (Rates.Size + 12)) + 300)) + other + chain;
        if (Horizons.Length > 1 && !MemoryBudget.Fits(bytes))
        {
            throw MemoryBudget.Exceeded(
                $"Finding {Horizons.Length:N0} distributions of {Rates.Size:N0} states at once",
                bytes,
                "Ask for fewer times in one call, and keep only the figures that you need of each."
            );
        }
    }
}
