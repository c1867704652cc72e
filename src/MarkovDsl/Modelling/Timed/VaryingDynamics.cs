using MarkovDsl.Core.Varying;
using MarkovDsl.Solvers;

namespace MarkovDsl.Modelling.Timed;

/// <summary>A chain that reads the time, with the chains that can be made from it. Immutable.</summary>
internal abstract class VaryingDynamics<TState> : Dynamics<TState>
    where TState : notnull
{
    public abstract override VaryingCore Core { get; }

    public static VaryingDynamics<TState> Of(
        ModelDescription<TState> description,
        bool isDiscrete,
        SolveContext context
    )
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        if (description.NeedsExploring || description.Rules is { IsTimed: true })
        {
            return new RuleDynamics<TState>(new(description, isDiscrete, context));
        }

        var model = description.List(isDiscrete);
        model.Transitions.Check(model.Rates, model.Space.NameOf, isDiscrete);
        var functions = description.VaryingRates;
        VaryingRate[] rates =
        [
            .. model.Rates.Select((rate, i) => new VaryingRate(rate, functions.GetValueOrDefault(i))),
        ];
        var law = new VaryingLaw(model.Transitions, rates, model.Space.NameOf, isDiscrete);
        return new ListedDynamics<TState>(model.Space, new(law, model.Start, model.Labels, model.Info));
    }

    /// <summary>The chain whose rates and rewards stay as they are at one time.</summary>
    public virtual ChainParts<TState> FrozenAt(double time) => new(Space, Core.FrozenAt(time));

    public abstract VaryingDynamics<TState> StartingAt(double origin);

    public abstract VaryingDynamics<TState> StartingWith((TState State, double Probability)[] start, string parameter);

    public abstract VaryingDynamics<TState> WithBreakpoints(IEnumerable<double> times);

    public abstract VaryingDynamics<TState> WithoutRepair();

    public abstract VaryingDynamics<TState> Without(TState state);
}
