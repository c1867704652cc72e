using MarkovDsl.Features.Simulation;

namespace MarkovDsl;

/// <summary>Makes simulators for chains and builders. A generated model has its own <c>Simulator(seed)</c>.</summary>
public static class Simulation
{
    /// <summary>A simulator of a chain of any kind.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">The chain.</param>
    /// <param name="seed">The same seed gives the same results, for any number of threads.</param>
    public static Simulator<TState> Simulator<TState>(this IChain<TState> chain, long seed)
        where TState : notnull
    {
        var process = (chain ?? throw new ArgumentNullException(nameof(chain))).Untyped;
        return new(seed, SimulationModels.Of(process.Space, process.Core));
    }

    /// <summary>A simulator of what a builder describes. Rules are run as the paths go, and never explored.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="builder">The builder.</param>
    /// <param name="seed">The same seed gives the same results, for any number of threads.</param>
    public static Simulator<TState> Simulator<TState>(this ContinuousChainBuilder<TState> builder, long seed)
        where TState : notnull => Of(builder, isDiscrete: false, seed, () => builder.Build());

    /// <inheritdoc cref="Simulator{TState}(ContinuousChainBuilder{TState}, long)"/>
    public static Simulator<TState> Simulator<TState>(this DiscreteChainBuilder<TState> builder, long seed)
        where TState : notnull => Of(builder, isDiscrete: true, seed, () => builder.Build());

    /// <inheritdoc cref="Simulator{TState}(ContinuousChainBuilder{TState}, long)"/>
    public static Simulator<TState> Simulator<TState>(this TimeVaryingChainBuilder<TState> builder, long seed)
        where TState : notnull => Of(builder, isDiscrete: false, seed, () => builder.Build());

    /// <inheritdoc cref="Simulator{TState}(ContinuousChainBuilder{TState}, long)"/>
    public static Simulator<TState> Simulator<TState>(this StepVaryingChainBuilder<TState> builder, long seed)
        where TState : notnull => Of(builder, isDiscrete: true, seed, () => builder.Build());

    /// <inheritdoc cref="Simulator{TState}(ContinuousChainBuilder{TState}, long)"/>
    public static Simulator<TState> Simulator<TState>(this MixedChainBuilder<TState> builder, long seed)
        where TState : notnull => Of(builder, isDiscrete: false, seed, build: null);

    /// <summary>A model whose moves can all be listed is walked as its chain, which is only a table of them.</summary>
    private static Simulator<TState> Of<TState, TBuilder>(
        ChainBuilder<TState, TBuilder> builder,
        bool isDiscrete,
        long seed,
        Func<IChain<TState>>? build
    )
        where TState : notnull
        where TBuilder : ChainBuilder<TState, TBuilder>
    {
        var model = (builder ?? throw new ArgumentNullException(nameof(builder))).Description;
        if (model.Drawing is not null || model.NeedsExploring)
        {
            return new(seed, SimulationModels.Unlisted(model, isDiscrete));
        }

        return build is null || model.Rules is { IsTimed: true }
            ? new(seed, SimulationModels.Listed(model, isDiscrete))
            : build().Simulator(seed);
    }
}
