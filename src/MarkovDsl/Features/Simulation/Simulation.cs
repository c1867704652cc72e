using MarkovDsl.Core;
using MarkovDsl.Features.Simulation;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;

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
        return Of(process.Space, process.Core, seed);
    }

    /// <summary>A simulator of what a builder describes. Rules are run as the paths go, and never explored.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="builder">The builder.</param>
    /// <param name="seed">The same seed gives the same results, for any number of threads.</param>
    public static Simulator<TState> Simulator<TState>(this ContinuousChainBuilder<TState> builder, long seed)
        where TState : notnull =>
        Of((builder ?? throw new ArgumentNullException(nameof(builder))).Description, isDiscrete: false, seed);

    /// <inheritdoc cref="Simulator{TState}(ContinuousChainBuilder{TState}, long)"/>
    public static Simulator<TState> Simulator<TState>(this DiscreteChainBuilder<TState> builder, long seed)
        where TState : notnull =>
        Of((builder ?? throw new ArgumentNullException(nameof(builder))).Description, isDiscrete: true, seed);

    private static Simulator<TState> Of<TState>(StateSpace<TState> space, ProcessCore core, long seed)
        where TState : notnull
    {
        var labels = core.Labels;
        (int, double)[] start = [.. core.Start.Index().Where(mass => mass.Item > 0)];
        return new(
            seed,
            new SimulationModel<TState, int>(
                core.Info,
                core.IsDiscrete,
                core.FlowNames,
                start,
                index => space[index],
                core.Walkers
            )
            {
                Origin = core.Origin,
                Listed = space.Count <= SolveContext.SmallChain ? space : null,
                IsDown = labels.Down is { } down ? state => down[space.IndexOf(state)] : null,
                Rewards =
                [
                    .. labels.RewardNames.Zip(labels.Rewards, (name, values) =>
                        (
                            name,
                            new Observable<TState>(
                                state => values[space.IndexOf(state)],
                                values.Values.Min(),
                                values.Values.Max()
                            )
                        )
                    ),
                ],
            }
        );
    }

    private static Simulator<TState> Of<TState>(ModelDescription<TState> model, bool isDiscrete, long seed)
        where TState : notnull
    {
        if (model.Drawing is null && !model.NeedsExploring)
        {
            var parts = model.Build(isDiscrete, default);
            return Of(parts.Space, parts.Core, seed);
        }

        StartDistribution.Check(model.Start);
        var (rules, drawing, isDown) = (model.Rules, model.Drawing, model.IsDown);
        int[] flowOfRule = Array.ConvertAll(rules?.Names ?? [], model.RegisterFlow);
        return new(
            seed,
            new SimulationModel<TState, TState>(
                model.Info,
                isDiscrete,
                [.. model.FlowNames],
                [.. model.Start.Where(mass => mass.Probability > 0)],
                state => state,
                (_, _, _) =>
                    () =>
                        drawing is var (name, draw)
                            ? new DrawingWalker<TState>(name, draw)
                            : new RuleWalker<TState>(rules!, flowOfRule, isDiscrete)
            )
            {
                IsDown = isDown is null ? null : state => Labelling.IsDown(state, isDown),
                Rewards =
                [
                    .. model.Rewards.Select(reward =>
                        (
                            reward.Name,
                            model.Conditions.Contains(reward.Name)
                                ? new Observable<TState>(
                                    state => Labelling.Reward(state, reward.Name, reward.Value),
                                    0,
                                    1
                                )
                                : new(
                                    state => Labelling.Reward(state, reward.Name, reward.Value),
                                    double.NegativeInfinity,
                                    double.PositiveInfinity
                                )
                        )
                    ),
                ],
            }
        );
    }
}
