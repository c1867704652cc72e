using MarkovDsl.Core.Varying;
using MarkovDsl.Modelling;

namespace MarkovDsl;

/// <summary>Builds a continuous-time chain whose rates vary with global time.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class TimeVaryingChainBuilder<TState> : ChainBuilder<TState, TimeVaryingChainBuilder<TState>>
    where TState : notnull
{
    private readonly VaryingTransitions<TState> varying = [];

    /// <inheritdoc cref="ContinuousChainBuilder{TState}.Add"/>
    public TimeVaryingChainBuilder<TState> Add(TState from, TState to, double rate, string? name = null) =>
        AddConstant(from, to, rate, name);

    /// <summary>Adds a transition whose rate varies.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="rate">The rate at each global time. It must depend on nothing else, and be thread-safe.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public TimeVaryingChainBuilder<TState> Add(TState from, TState to, Func<double, double> rate, string? name = null)
    {
        varying[Description.Transitions.Count] = rate ?? throw new ArgumentNullException(nameof(rate));
        return AddConstant(from, to, 0, name);
    }

    /// <inheritdoc cref="ContinuousChainBuilder{TState}.Build"/>
    public TimeVaryingChain<TState> Build(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        var (space, core) = varying.Build(Description, isDiscrete: false, new(options, cancellationToken));
        return new(space, core);
    }
}

/// <summary>Builds a discrete-time chain whose probabilities vary with the step.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class StepVaryingChainBuilder<TState> : ChainBuilder<TState, StepVaryingChainBuilder<TState>>
    where TState : notnull
{
    private readonly VaryingTransitions<TState> varying = [];

    /// <inheritdoc cref="DiscreteChainBuilder{TState}.Add"/>
    public StepVaryingChainBuilder<TState> Add(TState from, TState to, double probability, string? name = null) =>
        AddConstant(from, to, probability, name);

    /// <summary>Adds a transition whose probability varies.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="probability">The probability in the move from a step to the next. It must be thread-safe.</param>
    /// <param name="name">The name under which results count its firings. Several transitions may share one.</param>
    public StepVaryingChainBuilder<TState> Add(
        TState from,
        TState to,
        Func<long, double> probability,
        string? name = null
    )
    {
        ArgumentNullException.ThrowIfNull(probability);
        varying[Description.Transitions.Count] = step => probability((long)step);
        return AddConstant(from, to, 0, name);
    }

    /// <inheritdoc cref="DiscreteChainBuilder{TState}.Build"/>
    public StepVaryingChain<TState> Build(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        var (space, core) = varying.Build(Description, isDiscrete: true, new(options, cancellationToken));
        return new(space, core);
    }
}

/// <summary>The function of each transition that has one, by its place in the description.</summary>
internal sealed class VaryingTransitions<TState> : Dictionary<int, Func<double, double>>
    where TState : notnull
{
    public (StateSpace<TState> Space, VaryingCore Core) Build(
        ModelDescription<TState> description,
        bool isDiscrete,
        Solvers.SolveContext context
    )
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        var model = description.List(isDiscrete);
        model.Transitions.Check(model.Rates, model.Space.NameOf, isDiscrete);
        VaryingRate[] rates = [.. model.Rates.Select((rate, i) => new VaryingRate(rate, this.GetValueOrDefault(i)))];
        return (
            model.Space,
            new(new(model.Transitions, rates, model.Space.NameOf, isDiscrete), model.Start, model.Labels, model.Info)
        );
    }
}
