using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Modelling.Unbounded;

/// <summary>
/// A first passage of an unbounded model. Targets are not explored beyond, which often leaves a finite chain. If not, a
/// figure is known once next to no mass meets the edge first and, since that mass may take long to come back, a
/// doubling of the states no longer changes it.
/// </summary>
internal sealed class UnboundedPassage<TState> : PassageCore
    where TState : notnull
{
    private readonly UnboundedModel<TState> model;
    private readonly Refinement<TState> refinement;
    private readonly Func<TState, bool> isTarget;

    private UnboundedPassage(
        UnboundedModel<TState> model,
        Cut<TState> start,
        Func<TState, bool> isTarget,
        SolveContext context
    )
        : base(start.Space.Mark(isTarget), null, context)
    {
        (this.model, this.isTarget, Stopped) = (model, isTarget, start.Core);
        refinement = new(model, context, (cut, inner) =>
            new PassageStage(cut, cut.Space.Mark(isTarget), cut.Space.Mark(model.Stops!), inner)
        );
    }

    /// <summary>The start alone, since the rest is explored for each figure.</summary>
    public override ProcessCore Stopped { get; }

    public override double[] Ends => Likely.ToTarget.Ends;

    public override Accuracy Accuracy
    {
        get
        {
            var reached = Likely.ToTarget.Accuracy;
            return reached.Then(new(reached.Method, Likely.Outside, isProven: Likely.Outside == 0, 0));
        }
    }

    public override bool CanMiss => Likely.ToTargetOrEdge.CanMiss;

    public override double Probability => CanMiss ? Likely.ToTarget.Probability : 1;

    public override double Mean => Steady("The mean time", stage => stage.ToTargetOrEdge.Mean).Value;

    public override double Variance => Steady("The variance of the time", stage => stage.ToTargetOrEdge.Variance).Value;

    public override double MeanIfReached =>
        Probability > 0
            ? Steady("The mean time", stage => stage.ToTarget.MeanIfReached, Likely).Value
            : double.PositiveInfinity;

    public override double[] ProbabilityFrom => Finite?.ProbabilityFrom ?? base.ProbabilityFrom;

    public override double[] MeanFrom => Finite?.MeanFrom ?? base.MeanFrom;

    public override double Resolution => Context.Tolerance / 10;

    public override double LatestArrival =>
        Likely.Cut.Edge.Length == 0 || !model.IsDiscrete ? Likely.ToTarget.LatestArrival : base.LatestArrival;

    /// <summary>The passage of the whole chain, if the targets leave it finite.</summary>
    private PassageCore? Finite => Likely.Cut.Edge.Length == 0 ? Likely.ToTarget : null;

    /// <summary>The first stage that gives the chance of reaching the target.</summary>
    private PassageStage Likely =>
        field ??= (PassageStage)
            refinement[
                refinement.FirstWhere(0, "The chance of reaching the target", stage =>
                    refinement.Covers(stage, ((PassageStage)stage).ToTarget.Probability, stage.Outside, 1)
                )
            ];

    public static UnboundedPassage<TState> Of(
        UnboundedModel<TState> model,
        Func<TState, bool> isTarget,
        Func<TState, bool>? isAvoided,
        SolveContext context
    )
    {
        var stopped = model with
        {
            Stops = isAvoided is null ? isTarget : state => isTarget(state) || isAvoided(state),
        };
        return new(stopped, new Truncation<TState>(stopped).Cut(), isTarget, context);
    }

    /// <summary>The states that the first so many values of a result belong to.</summary>
    public StateSpace<TState> First(int count) => refinement.First(count);

    public override Outcome Totals()
    {
        var (_, stage) = Steady("The total time", stage => stage.Outcomes[0].Values.Where(double.IsFinite).Sum());
        return TruncatedMeasures<TState>.Of(refinement, stage, 0).Outcome;
    }

    public override double[] Arrived(params Horizon[] ascending) => Chances(ascending, measures => measures.Down);

    public override double[] Waiting(params Horizon[] ascending) => Chances(ascending, measures => measures.Up);

    private double[] Chances(Horizon[] ascending, Func<Measures, double> read) =>
        Array.ConvertAll((model with { IsDown = isTarget, Rewards = [] }).At(ascending, Context), answer =>
            Math.Min(1, read(answer.Outcome.Measures))
        );

    /// <summary>A figure that the mass outside and a doubling of the states leave alone. An infinite one stays so.</summary>
    private (double Value, int Stage) Steady(string what, Func<PassageStage, double> figure, PassageStage? from = null)
    {
        double before = double.NaN;
        int enough = refinement.FirstWhere(0, what, stage =>
        {
            if (stage.Size < from?.Size)
            {
                return false;
            }

            double value = figure((PassageStage)stage);
            double change = Math.Abs(value - before);
            before = value;
            return double.IsInfinity(value)
                || (stage.Outside <= refinement.NegligibleShare && change <= Context.Tolerance * value);
        });
        return (figure((PassageStage)refinement[enough]), enough);
    }

    private sealed class PassageStage : Stage<TState>
    {
        public PassageStage(Cut<TState> cut, bool[] target, bool[] stops, SolveContext context)
            : base(cut)
        {
            bool[] targetOrEdge = [.. target];
            Array.ForEach(cut.Edge, state => targetOrEdge[state] = true);
            ToTarget = cut.Core.Until(target, stops, context);
            ToTargetOrEdge = cut.Edge.Length == 0 ? ToTarget : cut.Core.Until(targetOrEdge, stops, context);
        }

        /// <summary>The passage that misses if it meets the edge.</summary>
        public PassageCore ToTarget { get; }

        /// <summary>The passage that has arrived if it meets the edge.</summary>
        public PassageCore ToTargetOrEdge { get; }

        public override Outcome[] Outcomes => field ??= [ToTargetOrEdge.Totals()];

        public override double[] Escaped => ToTargetOrEdge.Ends;

        /// <summary>A target that has not been seen may lie further out. Mass that leaves a known one is drifting away.</summary>
        public override int Patience => Sum.Of(ToTarget.Target) > 0 ? 1 << 17 : base.Patience;

        public override double OutsideOf(Index outcome) => Cut.Edge.Length == 0 ? 0 : OnEdge(Escaped);
    }
}
