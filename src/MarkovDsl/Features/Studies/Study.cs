using System.Globalization;
using System.Linq.Expressions;
using MarkovDsl.Features.Parameters;
using MarkovDsl.Features.Studies;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Studies;

/// <summary>
/// Begins a study of a model: a sweep, a search for a target, an analysis of uncertainty or a comparison of strategies.
/// The model itself is left unchanged. A selector names one of its numeric parameters, such as <c>m => m.Pump.Mtbf</c>.
/// </summary>
public static class Study
{
    /// <inheritdoc cref="Sweep{TModel, TChain}.Vary"/>
    public static Sweep<TModel, TChain> Vary<TModel, TChain, TValue>(
        this IParametricModel<TModel, TChain> model,
        Expression<Func<TModel, object?>> parameter,
        params IEnumerable<TValue> values
    ) => new Sweep<TModel, TChain>(new(model), []).Vary(parameter, values);

    /// <summary>
    /// The value of a parameter at which a figure equals a target. For a whole number it is the least value at which the
    /// figure has reached the target, coming from <paramref name="low"/>.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="parameter">Names the parameter.</param>
    /// <param name="figure">Computes the figure from a chain.</param>
    /// <param name="equals">The target.</param>
    /// <param name="low">The least value to consider.</param>
    /// <param name="high">The greatest value to consider.</param>
    /// <param name="options">Limits for building each chain, and progress; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="SolverException">The figure is on one side of the target at both ends, or jumps over it.</exception>
    public static TValue Solve<TModel, TChain, TValue>(
        this IParametricModel<TModel, TChain> model,
        Expression<Func<TModel, TValue>> parameter,
        Func<TChain, double> figure,
        double equals,
        TValue low,
        TValue high,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(figure);
        if (!double.IsFinite(equals))
        {
            throw new ArgumentOutOfRangeException(nameof(equals), equals, "The target must be a finite number.");
        }

        var family = new ModelFamily<TModel, TChain>(model);
        var chosen = family.Select(parameter, nameof(parameter));
        var (least, most) = (chosen.Accept(low, nameof(low)), chosen.Accept(high, nameof(high)));
        if (!(least < most && double.IsFinite(most - least)))
        {
            throw new ArgumentException("The ends must be finite, with low below high.", nameof(high));
        }

        var search = new TargetSearch<TModel, TChain>(family, chosen, figure, equals, new(options, cancellationToken));
        double found = search.Between(least, most);
        return low is TimeSpan
            ? (TValue)(object)ModelParameter.Counting(chosen.Unit).ToTimeSpan(found)
            : (TValue)Convert.ChangeType(found, low!.GetType(), CultureInfo.InvariantCulture);
    }

    /// <inheritdoc cref="Uncertainty{TModel, TChain}.Uncertain(Expression{Func{TModel, object}}, IUnivariateDistribution)"/>
    public static Uncertainty<TModel, TChain> Uncertain<TModel, TChain>(
        this IParametricModel<TModel, TChain> model,
        Expression<Func<TModel, object?>> parameter,
        IUnivariateDistribution distribution
    ) => new Uncertainty<TModel, TChain>(new(model), []).Uncertain(parameter, distribution);

    /// <inheritdoc cref="Uncertainty{TModel, TChain}.Uncertain(Expression{Func{TModel, object}}, Dirichlet)"/>
    public static Uncertainty<TModel, TChain> Uncertain<TModel, TChain>(
        this IParametricModel<TModel, TChain> model,
        Expression<Func<TModel, object?>> row,
        Dirichlet distribution
    ) => new Uncertainty<TModel, TChain>(new(model), []).Uncertain(row, distribution);

    /// <inheritdoc cref="Uncertainty{TModel, TChain}.Uncertain(IEnumerable{Expression{Func{TModel, object}}}, Dirichlet)"/>
    public static Uncertainty<TModel, TChain> Uncertain<TModel, TChain>(
        this IParametricModel<TModel, TChain> model,
        IEnumerable<Expression<Func<TModel, object?>>> parameters,
        Dirichlet distribution
    ) => new Uncertainty<TModel, TChain>(new(model), []).Uncertain(parameters, distribution);

    /// <summary>Names the options of a decision.</summary>
    /// <param name="model">The model.</param>
    /// <param name="strategies">Each one's name, and how it changes the model: <c>m => m with { Treated = true }</c>.</param>
    public static StrategySet<TModel, TChain> Strategies<TModel, TChain>(
        this IParametricModel<TModel, TChain> model,
        params IEnumerable<(string Name, Func<TModel, TModel> Change)> strategies
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        return new(new(1, _ => (TModel)model, _ => "The model"), strategies);
    }
}
