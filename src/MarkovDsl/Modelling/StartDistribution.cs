using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Modelling;

/// <summary>Checks a start and lays it out over a chain's states.</summary>
internal static class StartDistribution
{
    public static void Check<TState>(IReadOnlyList<(TState State, double Probability)> start)
        where TState : notnull
    {
        if (start.Count == 0)
        {
            throw new ModelException("The model has no initial state. Give one with Initial.");
        }

        Sum total = default;
        foreach (var (state, probability) in start)
        {
            if (!(probability >= 0 && double.IsFinite(probability)))
            {
                throw new ModelException(
                    $"The start gives state {StateSpace<TState>.Describe(state)} the probability {Validation.Exact(probability)}; "
                        + "it must lie between 0 and 1."
                );
            }

            total.Add(probability);
        }

        // Shares are often computed, as by a binomial formula, and so carry more than one rounding each.
        if (Math.Abs(total.Value - 1) > 16 * ProbabilitySum.Slack(start.Count))
        {
            throw new ModelException(
                $"The start's probabilities sum to {Validation.Exact(total.Value)}, not 1: "
                    + string.Join(
                        ", ",
                        start
                            .Take(8)
                            .Select(mass =>
                                $"{StateSpace<TState>.Describe(mass.State)} {Validation.Exact(mass.Probability)}"
                            )
                    )
                    + (start.Count > 8 ? " and more." : ".")
            );
        }
    }

    public static (TState State, double Probability)[] Checked<TState>(
        IEnumerable<(TState, double)> start,
        string parameter
    )
        where TState : notnull
    {
        (TState, double)[] masses = [.. start ?? throw new ArgumentNullException(parameter)];
        Check(masses);
        return masses;
    }

    /// <summary>A computed distribution sums to 1 only within its accuracy, so it is rescaled before the check.</summary>
    public static IEnumerable<(TState State, double Probability)> Rescaled<TState>(
        IEnumerable<KeyValuePair<TState, double>> start
    )
    {
        ArgumentNullException.ThrowIfNull(start);
        double total = start is IComputedDistribution ? Sum.Of([.. start.Select(pair => pair.Value)]) : 1;
        return start.Select(pair => (pair.Key, Math.Abs(total - 1) < 1e-3 ? pair.Value / total : pair.Value));
    }

    public static double[] Over<TState>(StateSpace<TState> space, IEnumerable<(TState State, double Probability)> start)
        where TState : notnull
    {
        var masses = new double[space.Count];
        foreach (var (state, probability) in start.Where(mass => mass.Probability > 0))
        {
            int index = space.IndexOf(state);
            if (index < 0)
            {
                throw new ModelException(
                    $"The start is in {StateSpace<TState>.Describe(state)}, which is not a state of the model."
                );
            }

            masses[index] += probability;
        }

        return masses;
    }
}
