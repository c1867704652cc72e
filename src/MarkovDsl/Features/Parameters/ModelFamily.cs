using System.Linq.Expressions;
using MarkovDsl.Modelling.Exploration;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Parameters;

/// <summary>A model with the list of its parameters, from which its variants are made. Immutable.</summary>
internal sealed class ModelFamily<TModel, TChain>
{
    private readonly IParametricModel<TModel, TChain> model;

    /// <exception cref="ModelException">The model cannot be made anew.</exception>
    public ModelFamily(IParametricModel<TModel, TChain> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        this.model = model;
        model.Rebuild(new(Listing));
    }

    public ParameterListing Listing { get; } = new();

    /// <summary>Builds a variant. Its states are not searched for again if they are those that are known.</summary>
    public static TChain Build(TModel variant, KnownStates known, SolveContext context)
    {
        using var scope = known.Use();
        return ((IParametricModel<TModel, TChain>)variant!).Build(context.Options, context.CancellationToken);
    }

    /// <summary>The model with new values for some parameters. Its constructor runs again, and may refuse them.</summary>
    public TModel With(ParameterSelection selection, double[] values) => model.Rebuild(new(selection, values));

    /// <summary>The numeric parameter that a selector names, once it is known that it can be changed.</summary>
    public ModelParameter Select(LambdaExpression selector, string argument) =>
        Changeable(Listing.Select(selector, argument));

    /// <exception cref="ModelException">Setting the parameter to its own value does not give the same model.</exception>
    public ModelParameter Changeable(ModelParameter parameter)
    {
        var copy = double.IsNaN(parameter.Value) ? With(new(), []) : With(new(parameter), [parameter.Value]);
        if (copy!.GetType() != model.GetType())
        {
            throw new ModelException(
                $"'{model.GetType().Name}' derives from the model '{typeof(TModel).Name}', and only the model itself "
                    + "can be made anew with a parameter changed. Turn what it overrides into parameters."
            );
        }

        var again = new ModelFamily<TModel, TChain>((IParametricModel<TModel, TChain>)copy).Listing.Parameters;
        foreach (var (before, after) in Listing.Parameters.Zip(again))
        {
            if (Math.Abs(after.Value - before.Value) > 1e-12 * Math.Abs(before.Value))
            {
                throw new ModelException(
                    $"'{parameter.Name}' cannot be changed: constructing the model again turns "
                        + $"{before.Describe(before.Value)} into {after.Describe(after.Value)}. "
                        + "A constructor must keep each argument as it came."
                );
            }
        }

        return parameter;
    }
}
