using System.ComponentModel;
using MarkovDsl.Features.Parameters;
using MarkovDsl.Features.Sensitivity;

namespace MarkovDsl.CompilerServices;

/// <summary>
/// For generated code: derivatives by difference quotients. Figures keep their relative accuracy however small they
/// are, and so do their quotients.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SensitivityAnalysis
{
    /// <summary>How a figure responds to each numeric parameter. The model itself is left unchanged.</summary>
    /// <typeparam name="TModel">The type of the model.</typeparam>
    /// <typeparam name="TChain">The type of its chain.</typeparam>
    /// <param name="model">The model.</param>
    /// <param name="figure">Computes the figure from a chain. It is called several times for each parameter.</param>
    /// <param name="options">Limits for building each chain, and progress; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Effects Of<TModel, TChain>(
        IParametricModel<TModel, TChain> model,
        Func<TChain, double> figure,
        SolverOptions? options,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(figure);
        var family = new ModelFamily<TModel, TChain>(model);
        var numbers = family
            .Listing.Parameters.Where(parameter => parameter.Kind != ParameterKind.Choice)
            .ToLookup(parameter => parameter is { List: null, LacksUnit: false, Value: not double.NaN });
        return new FigureProbe<TChain>(figure, new(options, cancellationToken)).Run(
            original: () => model.Build(options, cancellationToken),
            copy: () => Build(family.With(new(), [])),
            variant: (parameter, value) => Build(family.With(new(parameter), [value])),
            [.. numbers[true]],
            numbers[false].Select(parameter => parameter.List ?? parameter.Name).Union(family.Listing.Skipped)
        );

        TChain Build(TModel variant) => ((IParametricModel<TModel, TChain>)variant!).Build(options, cancellationToken);
    }

    /// <summary>Finds the effect of each parameter, for code that version 1.0 generated.</summary>
    /// <typeparam name="TChain">The type of the model's chain.</typeparam>
    /// <param name="figure">Computes the figure.</param>
    /// <param name="build">Builds the chain with the named parameter changed or, for null, of the model itself.</param>
    /// <param name="parameters">The numeric parameters.</param>
    /// <param name="options">Where progress goes; null for nowhere.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Effects Run<TChain>(
        Func<TChain, double> figure,
        Func<string?, double, TChain> build,
        VariedParameter[] parameters,
        SolverOptions? options,
        CancellationToken cancellationToken
    )
    {
        ArgumentNullException.ThrowIfNull(figure);
        return new FigureProbe<TChain>(figure, new(options, cancellationToken)).Run(
            original: () => build(null, 0),
            copy: () => build(string.Empty, 0),
            variant: (parameter, value) => build(parameter.Name, value),
            [.. parameters.Select(varied => varied.Parameter)],
            skipped: []
        );
    }
}
