using MarkovDsl.Chains;
using MarkovDsl.Core;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>Prepares a chain, or a model that has none, for the simulator.</summary>
internal static class SimulationModels
{
    public static SimulationModel<TState> Of<TState>(StateSpace<TState> space, ProcessCore core)
        where TState : notnull =>
        new SimulationModel<TState, int>(
            core.Info,
            core.IsDiscrete,
            core.FlowNames,
            Starts(core.Start),
            index => space[index],
            SimulatedLabels.Of(core.Labels, core.EarnsOnMoves),
            core.Walkers
        )
        {
            Origin = core.Origin,
            Listed = IfFew(space),
        };

    /// <summary>A model whose rules are run in each state that a path comes to.</summary>
    public static SimulationModel<TState> Unlisted<TState>(ModelDescription<TState> model, bool isDiscrete)
        where TState : notnull
    {
        StartDistribution.Check(model.Start);
        var walkers = RuleWalkers(model, isDiscrete);
        return new SimulationModel<TState, TState>(
            model.Info,
            isDiscrete,
            [.. model.FlowNames],
            [.. model.Start.Where(mass => mass.Probability > 0)],
            state => state,
            SimulatedLabels.Of(model, isDiscrete),
            walkers
        );
    }

    /// <summary>A model of listed states whose moves depend on the time, and which may have holding times too.</summary>
    public static SimulationModel<TState> Listed<TState>(ModelDescription<TState> model, bool isDiscrete)
        where TState : notnull
    {
        var listed = model.List(isDiscrete);
        var (space, list) = (listed.Space, listed.Transitions);
        list.Check(listed.Rates, space.NameOf, isDiscrete);
        var rates = RuleWalkers(model, isDiscrete);

        // The rates, constant ones too, are left to the other walker.
        var held = listed with
        {
            Transitions = list.Earning(DeclaredMoves<TState>.Earned(model, 0)),
            Rates = new double[list.Count],
        };
        var clocks = model.Holdings.Count == 0 ? null : HoldingTimes.Process(held, model.Holdings);
        return new SimulationModel<TState, int>(
            listed.Info,
            isDiscrete,
            [.. model.FlowNames],
            Starts(listed.Start),
            index => space[index],
            SimulatedLabels.Numbered(SimulatedLabels.Of(model, isDiscrete), listed),
            Walkers
        )
        {
            Listed = IfFew(space),
        };

        Func<Walker<int>> Walkers(double origin, double horizon, CancellationToken token)
        {
            var (byRate, byClock) = (rates(origin, horizon, token), clocks?.Walkers(origin, horizon, token));
            return () =>
            {
                var numbered = new NumberedWalker<TState>(byRate(), space);
                return byClock is null ? numbered : new MixedWalker(byClock(), numbered);
            };
        }
    }

    public static (int Place, double Probability)[] Starts(double[] start) =>
        [.. start.Index().Where(mass => mass.Item > 0)];

    public static StateSpace<TState>? IfFew<TState>(StateSpace<TState> space)
        where TState : notnull => space.Count <= SolveContext.SmallChain ? space : null;

    private static Func<double, double, CancellationToken, Func<Walker<TState>>> RuleWalkers<TState>(
        ModelDescription<TState> model,
        bool isDiscrete
    )
        where TState : notnull
    {
        if (model.Drawing is var (name, draw))
        {
            return (_, _, _) => () => new DrawingWalker<TState>(name, draw);
        }

        var declared = new DeclaredMoves<TState>(model, isDiscrete);
        return (origin, horizon, token) =>
        {
            var hazards =
                declared.IsTimed && !isDiscrete ? new ExitHazards<TState>(declared, origin, horizon, token) : null;
            return () => new RuleWalker<TState>(declared, hazards?.ForOneThread());
        };
    }
}
