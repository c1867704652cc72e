using MarkovDsl.Features.Studies;
using MarkovDsl.Solvers;

namespace MarkovDsl.Studies;

/// <summary>The options of a decision, each a change to one model or to each of its draws. Immutable.</summary>
/// <typeparam name="TModel">The type of the model.</typeparam>
/// <typeparam name="TChain">The type of its chain.</typeparam>
public sealed class StrategySet<TModel, TChain>
{
    private readonly Variants<TModel, TChain> variants;
    private readonly (string Name, Func<TModel, TModel> Change)[] strategies;

    internal StrategySet(
        Variants<TModel, TChain> variants,
        IEnumerable<(string Name, Func<TModel, TModel> Change)> strategies
    )
    {
        ArgumentNullException.ThrowIfNull(strategies);
        (this.variants, this.strategies) = (variants, [.. strategies]);
        if (this.strategies.Length == 0 || this.strategies.Any(each => each.Name is null || each.Change is null))
        {
            throw new ArgumentException(
                "Give at least one strategy, each with a name and a change.",
                nameof(strategies)
            );
        }

        if (this.strategies.CountBy(each => each.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new ArgumentException($"Two strategies are named '{repeated}'.", nameof(strategies));
        }
    }

    /// <summary>Solves every strategy, and ranks them by cost and effect.</summary>
    /// <param name="cost">Computes the cost from a chain. With draws it is called on several threads at once.</param>
    /// <param name="effect">Computes the effect, of which more is better, such as years of life.</param>
    /// <param name="options">Threads, limits for building each chain, and progress; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">A strategy or a draw makes the model invalid. The message names both.</exception>
    public Comparison Compare(
        Func<TChain, double> cost,
        Func<TChain, double> effect,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(cost);
        ArgumentNullException.ThrowIfNull(effect);
        Variants<TModel, TChain>.RequireRoom(variants.Count, 2 * strategies.Length, "draws of every strategy");
        var context = new SolveContext(options, cancellationToken);
        List<(string, double[], double[])> outcomes = [];
        foreach (var (name, change) in strategies)
        {
            var changed = new Variants<TModel, TChain>(
                variants.Count,
                index => Apply(change, variants.At(index)),
                index => $"{variants.Describe(index)} under the strategy '{name}'"
            );
            double[][] figures = changed.Evaluate($"Solving the strategy '{name}'", context, cost, effect);
            outcomes.Add((name, figures[0], figures[1]));
        }

        return new(outcomes);
    }

    /// <summary>A class may be changed in place, so each strategy is given a copy of its own.</summary>
    private static TModel Apply(Func<TModel, TModel> change, TModel model) =>
        change((TModel)ShallowCopy.Of(model!)) ?? throw new ModelException("The change gives null.");
}
