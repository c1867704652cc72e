using MarkovDsl.Core;
using MarkovDsl.Kernels;

namespace MarkovDsl.Modelling.Unbounded;

/// <summary>A question's answer on one finite part of an unbounded model.</summary>
internal abstract class Stage<TState>(Cut<TState> cut)
    where TState : notnull
{
    public Cut<TState> Cut => cut;

    public int Size => cut.Space.Count;

    public abstract Outcome[] Outcomes { get; }

    /// <summary>For each state of the edge, how much has escaped to it. Other entries mean nothing.</summary>
    public abstract double[] Escaped { get; }

    /// <summary>The largest share of an outcome that lies outside the known part.</summary>
    public double Outside => OutsideOf(^1);

    /// <summary>The most states that are worth exploring while the share outside does not fall.</summary>
    public virtual int Patience => 1 << 21;

    /// <summary>True for a question over finite time, which a model that explodes cannot answer.</summary>
    public virtual bool HasHorizon => false;

    public abstract double OutsideOf(Index outcome);

    protected double OnEdge(double[] values) => Sum.Of(Array.ConvertAll(cut.Edge, state => values[state]));
}

/// <summary>Distributions or totals over finite time. What lies on the edge is exactly what has left the known part.</summary>
internal sealed class TimedStage<TState>(Cut<TState> cut, Outcome[] outcomes) : Stage<TState>(cut)
    where TState : notnull
{
    public override Outcome[] Outcomes => outcomes;

    public override double[] Escaped => outcomes[^1].Values;

    public override bool HasHorizon => true;

    public override double OutsideOf(Index outcome)
    {
        double outside = OnEdge(outcomes[outcome].Values);
        return outside > 0 ? outside / Sum.Of(outcomes[outcome].Values) : 0;
    }
}
