using MarkovDsl.Core;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Modelling;

/// <summary>
/// Answers the questions that every chain has, in terms of its own states. By default they go to its numbered core. A
/// chain that finds its states as time passes answers them itself, and each answer then has states of its own.
/// </summary>
internal abstract class Dynamics<TState>
    where TState : notnull
{
    public abstract StateSpace<TState> Space { get; }

    public abstract ProcessCore Core { get; }

    /// <summary>The number of states that are known without any exploring.</summary>
    public virtual int KnownStates => Space.Count;

    public virtual bool IsDiscrete => Core.IsDiscrete;

    public virtual double Origin => Core.Origin;

    public virtual ModelInfo Info => Core.Info;

    /// <summary>The distribution at each of at least one horizon.</summary>
    public virtual (StateSpace<TState> Space, Outcome Outcome)[] At(Horizon[] ascending, SolveContext context) =>
        Array.ConvertAll(Core.At(ascending, context), outcome => (Space, outcome));

    public virtual (StateSpace<TState> Space, Outcome Outcome) TotalOver(
        Horizon horizon,
        double discountRate,
        CycleCounting counting,
        SolveContext context
    ) => (Space, Core.TotalOver(horizon, discountRate, counting, context));

    public virtual (StateSpace<TState> Space, Outcome Outcome) Weighted(CycleWeights weights, SolveContext context) =>
        (Space, Core.Weighted(weights, context));

    public virtual (StateSpace<TState> Space, Outcome Outcome) Forever(
        double discountRate,
        CycleCounting counting,
        SolveContext context
    ) => (Space, Core.Forever(discountRate, counting, context));

    /// <summary>A passage, and for the length of each of its vectors the states that it belongs to.</summary>
    public virtual (Func<int, StateSpace<TState>> States, PassageCore Core) Until(
        StateTest<TState> target,
        StateTest<TState>? avoided,
        SolveContext context
    ) => (_ => Space, Core.Until(target.Mark(Space), avoided?.Mark(Space), context));

    public virtual PassageCore UntilDown(SolveContext context) => Core.UntilDown(context);

    /// <summary>The chain as a phase of a mission.</summary>
    /// <param name="entered">The states of the phases before it, whose mass it takes further.</param>
    /// <param name="all">The states of all phases.</param>
    public virtual Dynamics<TState> Including(TState[] entered, TState[] all) => this;
}

/// <summary>A chain whose states are all known.</summary>
internal sealed class NumberedDynamics<TState>(StateSpace<TState> space, ProcessCore core) : Dynamics<TState>
    where TState : notnull
{
    public override StateSpace<TState> Space => space;

    public override ProcessCore Core => core;
}
