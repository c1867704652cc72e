using System.Linq.Expressions;
using MarkovDsl.Features.Fitting;
using MarkovDsl.Features.Parameters;

namespace MarkovDsl.Studies;

/// <summary>Fits a model's parameters to observed histories.</summary>
public static class Fitting
{
    /// <summary>
    /// The values of some parameters under which the histories are likeliest, each subject given its first row. The
    /// model's own values are the start. A column that is named like another parameter sets it from its row to the next.
    /// </summary>
    /// <param name="model">The model, which is left unchanged.</param>
    /// <param name="histories">The data.</param>
    /// <param name="parameters">Names the parameters to fit, such as <c>m => m.Onset</c>.</param>
    /// <exception cref="SolverException">The fit fails to converge, ends on a boundary, or cannot determine a parameter.</exception>
    /// <exception cref="ModelException">The data hold a move that the model makes impossible.</exception>
    /// <exception cref="ChainFormatException">A state or a covariate in the file means nothing to the model.</exception>
    public static FittedModel<TModel, TChain> Fit<TModel, TChain, TState>(
        this IParametricModel<TModel, TChain, TState> model,
        Histories histories,
        params IEnumerable<Expression<Func<TModel, object?>>> parameters
    )
        where TChain : IChain<TState>
        where TState : notnull => Fit(model, histories, parameters, null);

    /// <inheritdoc cref="Fit{TModel, TChain, TState}(IParametricModel{TModel, TChain, TState}, Histories, IEnumerable{Expression{Func{TModel, object}}})"/>
    /// <param name="model">The model, which is left unchanged.</param>
    /// <param name="histories">The data.</param>
    /// <param name="parameters">Names the parameters to fit, such as <c>[m => m.Onset, m => m.Recover]</c>.</param>
    /// <param name="options">Threads, settings for the solvers, and progress; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static FittedModel<TModel, TChain> Fit<TModel, TChain, TState>(
        this IParametricModel<TModel, TChain, TState> model,
        Histories histories,
        IEnumerable<Expression<Func<TModel, object?>>> parameters,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TChain : IChain<TState>
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(histories);
        ArgumentNullException.ThrowIfNull(parameters);
        var family = new ModelFamily<TModel, TChain>(model);
        ModelParameter[] chosen = [.. parameters.Select(parameter => family.Select(parameter, nameof(parameters)))];
        if (chosen.Length == 0)
        {
            throw new ArgumentException("Name at least one parameter to fit.", nameof(parameters));
        }

        foreach (var parameter in chosen)
        {
            if (Obstacle(parameter) is { } obstacle)
            {
                throw new ArgumentException($"'{parameter.Name}' cannot be fitted: {obstacle}", nameof(parameters));
            }
        }

        return new Fitter<TModel, TChain, TState>(family, chosen, histories, new(options, cancellationToken)).Run();
    }

    private static string? Obstacle(ModelParameter parameter) =>
        parameter switch
        {
            { Kind: ParameterKind.Whole } =>
                "it is a whole number. Fit the model for each value, and compare their Aic.",
            { LacksUnit: true } => "it is a TimeSpan, and the model has no Unit.",
            _ when !double.IsFinite(parameter.Value) => "it needs a finite value to start from.",
            _ => null,
        };
}
