using System.Linq.Expressions;
using MarkovDsl.Features.Parameters;
using MarkovDsl.Features.Studies;
using MarkovDsl.Solvers;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Studies;

/// <summary>A model with distributions for some of its parameters, which are independent of each other. Immutable.</summary>
/// <typeparam name="TModel">The type of the model.</typeparam>
/// <typeparam name="TChain">The type of its chain.</typeparam>
public sealed class Uncertainty<TModel, TChain>
{
    private readonly ModelFamily<TModel, TChain> family;
    private readonly RandomParameters[] sources;
    private readonly ParameterSelection selection;

    internal Uncertainty(ModelFamily<TModel, TChain> family, RandomParameters[] sources)
    {
        (this.family, this.sources) = (family, sources);
        selection = new(sources.SelectMany(source => source.Parameters));
    }

    /// <summary>Gives a parameter a distribution.</summary>
    /// <param name="parameter">Names the parameter, such as <c>m => m.Mtbf</c>.</param>
    /// <param name="distribution">
    /// Continuous or discrete. A whole number is rounded, and a <see cref="TimeSpan"/> is drawn in the model's unit.
    /// </param>
    /// <exception cref="ArgumentException">The selector names no numeric parameter.</exception>
    public Uncertainty<TModel, TChain> Uncertain(
        Expression<Func<TModel, object?>> parameter,
        IUnivariateDistribution distribution
    )
    {
        ArgumentNullException.ThrowIfNull(distribution);
        Func<double[]> sample = distribution switch
        {
            IContinuousDistribution continuous => () => [continuous.Sample()],
            IDiscreteDistribution discrete => () => [discrete.Sample()],
            _ => throw new ArgumentException(
                "The distribution is neither continuous nor discrete.",
                nameof(distribution)
            ),
        };
        return With(new([family.Select(parameter, nameof(parameter))], distribution, sample));
    }

    /// <summary>Draws an array of probabilities that sum to 1.</summary>
    /// <param name="row">Names a parameter that is an array of doubles, such as <c>m => m.FromWell</c>.</param>
    /// <param name="distribution">It has a count for each entry, and may have one more at its end, for staying put.</param>
    /// <exception cref="ArgumentException">The selector names no such array, or the lengths do not fit.</exception>
    public Uncertainty<TModel, TChain> Uncertain(Expression<Func<TModel, object?>> row, Dirichlet distribution)
    {
        var entries = family.Listing.SelectList(row, nameof(row));
        family.Changeable(entries[0]);
        return WithRow(entries, distribution);
    }

    /// <summary>Draws the probabilities of a row, each of which is a parameter.</summary>
    /// <param name="parameters">Names them, such as <c>[m => m.FallIll, m => m.Die]</c>.</param>
    /// <param name="distribution">It has a count for each, and may have one more at its end, for staying put.</param>
    /// <exception cref="ArgumentException">A selector names no numeric parameter, or the lengths do not fit.</exception>
    public Uncertainty<TModel, TChain> Uncertain(
        IEnumerable<Expression<Func<TModel, object?>>> parameters,
        Dirichlet distribution
    )
    {
        ArgumentNullException.ThrowIfNull(parameters);
        return WithRow([.. parameters.Select(parameter => family.Select(parameter, nameof(parameters)))], distribution);
    }

    /// <summary>Draws values for the parameters. Nothing is solved until a figure is asked for.</summary>
    /// <param name="count">The number of draws: at least one.</param>
    /// <param name="seed">The same seed gives the same results, for any number of threads.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Draws<TModel, TChain> Draw(int count, long seed, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        Variants<TModel, TChain>.RequireRoom(count, selection.Count + 2, "draws");
        var context = new SolveContext(null, cancellationToken);
        return new(family, selection, [.. sources.SelectMany(source => source.Draw(count, seed, context))]);
    }

    private Uncertainty<TModel, TChain> WithRow(ModelParameter[] row, Dirichlet distribution)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        if (row.Length == 0 || distribution.Dimension - row.Length is not (0 or 1))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The Dirichlet distribution has {distribution.Dimension} counts for {row.Length} parameters. "
                ) + "It needs one for each, and may have one more for staying put.",
                nameof(distribution)
            );
        }

        return Array.Find(row, parameter => parameter.Kind != ParameterKind.Real) is { } misfit
            ? throw new ArgumentException($"'{misfit.Name}' cannot hold a probability.", nameof(distribution))
            : With(new(row, distribution, distribution.Sample));
    }

    private Uncertainty<TModel, TChain> With(RandomParameters source) =>
        source.Parameters[0].LacksUnit
            ? throw new ModelException(
                $"'{source.Parameters[0].Name}' is a TimeSpan, and a distribution gives plain numbers. Set the model's Unit."
            )
            : new(family, [.. sources, source]);
}
