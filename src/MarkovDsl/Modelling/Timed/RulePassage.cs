using MarkovDsl.Core;
using MarkovDsl.Core.Varying;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Modelling.Timed;

/// <summary>
/// A first passage of a model with time in its rules. Each figure runs the rules for itself, and none runs them in a
/// state at which the passage stops.
/// </summary>
internal sealed class RulePassage<TState> : OpenPassage
    where TState : notnull
{
    private readonly TimedModel<TState> model;
    private readonly Func<TState, bool> isTarget;

    /// <summary>The states of the figures that have been read, in one numbering. It is its own lock.</summary>
    private readonly GrowingStates<TState> met;

    private RulePassage(
        TimedModel<TState> model,
        MoveCatalogue<TState> start,
        Func<TState, bool> isTarget,
        SolveContext context
    )
        : base(start.First(start.Start.Length).Mark(isTarget), null, context)
    {
        (this.model, this.isTarget, met) = (model, isTarget, start.States);
        var space = start.First(start.Start.Length);
        var still = new VaryingLaw(start.Transitions(space), [], space.NameOf, model.IsDiscrete)
        {
            Origin = model.Origin,
        };
        Stopped = new VaryingCore(still, start.Start, start.Labels(space), model.Info);
    }

    /// <summary>The start alone, since the rest is explored for each figure.</summary>
    public override ProcessCore Stopped { get; }

    public override double[] Ends
    {
        get
        {
            double[] mass = Fate.Mass;
            var space = ((RuleSource<TState>)Fate.Legs[0].Source).Catalogue.First(mass.Length);
            return Renumbered(space, [.. mass.Select((held, state) => isTarget(space[state]) ? held : 0)]);
        }
    }

    protected override bool MayBeLost => true;

    /// <summary>The stopped model with the target as its down states, and nothing to earn.</summary>
    private TimedModel<TState> Bare => model with { IsDown = isTarget, Rewards = [] };

    public static RulePassage<TState> Of(
        TimedModel<TState> model,
        Func<TState, bool> isTarget,
        Func<TState, bool>? isAvoided,
        SolveContext context
    )
    {
        var stopped = model with
        {
            Stops = isAvoided is null ? isTarget : state => isTarget(state) || isAvoided(state),
        };
        return new(stopped, new(stopped, context), isTarget, context);
    }

    /// <summary>The states that the first so many values of a result belong to.</summary>
    public StateSpace<TState> First(int count)
    {
        lock (met)
        {
            return model.Space ?? met.First(count);
        }
    }

    public override double[] Arrived(params Horizon[] ascending) =>
        Array.ConvertAll(StoppedAt(ascending), measures => Math.Min(1, measures.Down));

    public override double[] Waiting(params Horizon[] ascending) =>
        Array.ConvertAll(StoppedAt(ascending), measures => Math.Min(1, measures.Up));

    public override double FailureRate(Horizon horizon)
    {
        var measures = StoppedAt(horizon)[0];
        return measures.Up >= LeastSurvival ? measures.Failures / measures.Up : throw NoSurvivors(horizon);
    }

    public override Outcome Totals()
    {
        var (space, outcome) = new RuleDynamics<TState>(model).Forever(0, CycleCounting.Start, Context);
        return outcome with { Values = Renumbered(space, outcome.Values) };
    }

    protected override OpenQuestion Question()
    {
        var source = new RuleSource<TState>(Bare, Context);
        return new(
            source,
            source.Catalogue.Start,
            model.Origin,
            model.IsDiscrete,
            source.LiveStates(countsLoops: false),
            Context
        )
        {
            Target = MoveCatalogue<TState>.Remembering(state => isTarget(source.Catalogue.States[state])),
        };
    }

    private Measures[] StoppedAt(params Horizon[] ascending) =>
        Array.ConvertAll(new RuleDynamics<TState>(Bare).At(ascending, Context), answer => answer.Outcome.Measures);

    private double[] Renumbered(StateSpace<TState> space, double[] values)
    {
        lock (met)
        {
            int[] places = [.. space.Select(met.Number)];
            var renumbered = new double[met.Count];
            for (int state = 0; state < places.Length; state++)
            {
                renumbered[places[state]] = values[state];
            }

            return renumbered;
        }
    }
}
