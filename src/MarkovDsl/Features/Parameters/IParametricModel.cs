using System.ComponentModel;
using MarkovDsl.CompilerServices;

namespace MarkovDsl;

/// <summary>
/// A model that can be made anew with some of its parameters changed, which is what studies need. The generator adds
/// this interface to every model.
/// </summary>
/// <typeparam name="TModel">The model's own type.</typeparam>
/// <typeparam name="TChain">What it builds. For a model that can only be simulated, that is the model itself.</typeparam>
public interface IParametricModel<TModel, TChain>
{
    /// <summary>Builds what questions are put to.</summary>
    /// <param name="options">Limits for exploring rules, and progress; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    TChain Build(SolverOptions? options = null, CancellationToken cancellationToken = default);

    /// <summary>For generated code: constructs the model again, passing each parameter through a visitor.</summary>
    /// <param name="visitor">Sees each parameter's value, and gives the one to use.</param>
    /// <exception cref="ModelException">The model's constructor and settable members are not enough to make it again.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    TModel Rebuild(ParameterVisitor visitor) =>
        throw new ModelException(
            $"'{typeof(TModel).Name}' cannot be made anew with a parameter changed. Its constructor must keep each "
                + "argument as it came, and nothing else may set what is private to it. A record does both."
        );
}

/// <summary>A model with parameters whose chain has states of one type, so that it can be fitted to observed states.</summary>
/// <typeparam name="TModel">The model's own type.</typeparam>
/// <typeparam name="TChain">The type of its chain.</typeparam>
/// <typeparam name="TState">The type of its states.</typeparam>
public interface IParametricModel<TModel, TChain, TState> : IParametricModel<TModel, TChain>
    where TChain : IChain<TState>
    where TState : notnull;
