using System.ComponentModel;
using MarkovDsl.Kernels;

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

    /// <summary>Lays out a model.</summary>
    /// <param name="name">The model's name.</param>
    /// <param name="unit">Its unit of time.</param>
    /// <param name="states">Its states in declared order.</param>
    /// <param name="initial">The state that it starts in.</param>
    /// <param name="down">The states that are marked down; empty if none is.</param>
    /// <param name="transitions">Its transitions, in the order in which their rates will be given.</param>
    /// <param name="rewardNames">The names of its rewards, in the order in which they will be given.</param>
    /// <param name="parameterNames">The names of its parameters, in the order in which they will be given.</param>
    public ChainTemplate(
        string name,
        TimeUnit unit,
        TState[] states,
        TState initial,
        TState[] down,
        (TState From, TState To, string? Name)[] transitions,
        string[] rewardNames,
        string[] parameterNames
    )
    {
        var builder = new ContinuousChainBuilder<TState>().Name(name).Unit(unit).States(states).Initial(initial);
        foreach (var (from, to, flow) in transitions)
        {
            builder.Add(from, to, 1, flow);
        }

        model = (down.Length == 0 ? builder : builder.Down(down)).Description.List(isDiscrete: false);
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
        object?[] parameters,
        CancellationToken cancellationToken
    ) => new(model.Fill(rates, isDiscrete: false, Labels(isDown, rewards), Info(parameters, cancellationToken)));

    /// <inheritdoc cref="Continuous"/>
    public DiscreteChain<TState> Discrete(
        ReadOnlySpan<double> rates,
        Func<TState, bool>? isDown,
        ReadOnlySpan<Func<TState, double>> rewards,
        object?[] parameters,
        CancellationToken cancellationToken
    ) => new(model.Fill(rates, isDiscrete: true, Labels(isDown, rewards), Info(parameters, cancellationToken)));

    private ModelInfo Info(object?[] parameters, CancellationToken cancellationToken)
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

        var values = new Coded<double>[rewards.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Labelling.Reward(model.Space, rewardNames[i], rewards[i]);
        }

        return new(
            isDown is null ? model.Labels.Down : Labelling.Down(model.Space, isDown, model.Labels.Down),
            rewardNames,
            values
        );
    }
}
