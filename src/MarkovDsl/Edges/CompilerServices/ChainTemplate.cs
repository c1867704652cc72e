using System.ComponentModel;
using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;

namespace MarkovDsl.CompilerServices;

/// <summary>
/// For generated code: all of a named-state model that its parameters cannot change. It is made once for each model
/// type, so that a parameter sweep pays only for the rates.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ChainTemplate<TState>
    where TState : notnull
{
    private readonly ListedModel<TState> model;
    private readonly string[] rewardNames;
    private readonly string[] parameterNames;

    /// <summary>The labels of the latest chain. A sweep over rates leaves them alone, so its chains share them.</summary>
    private StateLabels? latest;

    /// <summary>Lays out a model.</summary>
    /// <param name="builder">Its states and its transitions, in the order in which their rates will be given.</param>
    /// <param name="rewardNames">The names of its rewards, in the order in which they will be given.</param>
    /// <param name="parameterNames">The names of its parameters, in the order in which they will be given.</param>
    public ChainTemplate(ContinuousChainBuilder<TState> builder, string[] rewardNames, string[] parameterNames)
    {
        ArgumentNullException.ThrowIfNull(builder);
        model = builder.Description.List(isDiscrete: false);
        this.rewardNames = rewardNames;
        this.parameterNames = parameterNames;
    }

    /// <summary>Builds the chain for one set of parameters.</summary>
    /// <param name="rates">The rate, or in discrete time the probability, of each transition.</param>
    /// <param name="isDown">Marks down states in code, beside those of the template; or null.</param>
    /// <param name="rewards">Each reward.</param>
    /// <param name="parameters">The value of each parameter, for reports.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public ContinuousChain<TState> Continuous(
        ReadOnlySpan<double> rates,
        Func<TState, bool>? isDown,
        ReadOnlySpan<Func<TState, double>> rewards,
        Array parameters,
        CancellationToken cancellationToken
    ) => new(model.Fill(rates, isDiscrete: false, Labels(isDown, rewards), Info(parameters, cancellationToken)));

    /// <inheritdoc cref="Continuous"/>
    public DiscreteChain<TState> Discrete(
        ReadOnlySpan<double> rates,
        Func<TState, bool>? isDown,
        ReadOnlySpan<Func<TState, double>> rewards,
        Array parameters,
        CancellationToken cancellationToken
    ) => new(model.Fill(rates, isDiscrete: true, Labels(isDown, rewards), Info(parameters, cancellationToken)));

    private ModelInfo Info(Array parameters, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return model.Info with { ParameterNames = parameterNames, ParameterValues = parameters };
    }

    private StateLabels Labels(Func<TState, bool>? isDown, ReadOnlySpan<Func<TState, double>> rewards)
    {
        if (isDown is null && rewards.IsEmpty)
        {
            return model.Labels;
        }

        if (isDown is null && latest is { } known && Agree(known.Rewards, rewards))
        {
            return known;
        }

        var values = new PaletteVector<double>[rewards.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Labelling.Reward(model.Space, rewardNames[i], rewards[i]);
        }

        return latest = new(
            isDown is null ? model.Labels.Down : Labelling.Down(model.Space, isDown, model.Labels.Down),
            rewardNames,
            values
        );
    }

    private bool Agree(PaletteVector<double>[] known, ReadOnlySpan<Func<TState, double>> rewards)
    {
        for (int i = 0; i < known.Length; i++)
        {
            double[] values = known[i].Values;
            for (int state = 0; state < values.Length; state++)
            {
                if (values[state] != Labelling.Reward(model.Space[state], rewardNames[i], rewards[i]))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
