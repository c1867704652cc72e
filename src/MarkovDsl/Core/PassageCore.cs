using MarkovDsl.Foundation;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Core;

/// <summary>A first passage, as absorption in the chain that stops at targets and avoided states. Solved on demand.</summary>
internal abstract class PassageCore
{
    protected PassageCore(bool[] target, bool[]? avoided, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        Context = context;
        Stops = avoided is null ? target : [.. target.Zip(avoided, (isTarget, isAvoided) => isTarget || isAvoided)];
        Target = Array.ConvertAll(target, isTarget => isTarget ? 1.0 : 0);
    }

    public SolveContext Context { get; }

    /// <summary>1 for each target state, else 0.</summary>
    public double[] Target { get; }

    /// <summary>1 for each state outside the target, else 0.</summary>
    public double[] Others => Array.ConvertAll(Target, weight => 1 - weight);

    public abstract ProcessCore Stopped { get; }

    public abstract double[] Ends { get; }

    public abstract Accuracy Accuracy { get; }

    public abstract double Probability { get; }

    /// <summary>True if the target may never be reached, even where <see cref="Probability"/> rounds to 1.</summary>
    public virtual bool CanMiss => Probability < 1;

    public abstract double Mean { get; }

    public abstract double Variance { get; }

    public abstract double MeanIfReached { get; }

    /// <summary>For each state, the chance of reaching the target from there.</summary>
    public virtual double[] ProbabilityFrom => throw NoSingleSolve();

    /// <summary>For each state, the mean time to the target from there.</summary>
    public virtual double[] MeanFrom => throw NoSingleSolve();

    /// <summary>The time by which every run that arrives has done so.</summary>
    public virtual double LatestArrival =>
        throw new SolverException(
            "The latest time of arrival is not known for this kind of chain. Ask for a slightly lower probability."
        );

    /// <summary>How precisely a time can be told from <see cref="Chances"/>, relatively.</summary>
    public abstract double Resolution { get; }

    /// <summary>Whether a pass through time costs so much that a search should ask about several times in each.</summary>
    public virtual bool IsCostly => false;

    protected bool[] Stops { get; }

    /// <summary>The least reliability by which a flow can be divided.</summary>
    protected virtual double LeastSurvival => 1e-250;

    public abstract Outcome Totals();

    /// <summary>
    /// An elapsed time by which the passage has just happened with a probability, if one can be had without looking at
    /// all time, where the rates may not be defined.
    /// </summary>
    public virtual double? TimeToReach(double p) => null;

    /// <summary>For each horizon, the chance of being among the given states of the stopped chain.</summary>
    public virtual double[] Chances(PaletteVector<double> states, params Horizon[] ascending) =>
        Array.ConvertAll(Stopped.At(ascending, Context), outcome =>
            Math.Min(1, Sum.OfProducts(outcome.Values, states))
        );

    /// <summary>For each horizon, the chance of having reached the target.</summary>
    public virtual double[] Arrived(params Horizon[] ascending) => Chances(Target, ascending);

    /// <summary>For each horizon, the chance of not having reached the target.</summary>
    public virtual double[] Waiting(params Horizon[] ascending) => Chances(Others, ascending);

    public double Within(Horizon horizon) => Arrived(horizon)[0];

    public double Pending(Horizon horizon) => Waiting(horizon)[0];

    /// <summary>For the passage to failure: the flow into down states over the chance of not having failed.</summary>
    public virtual double FailureRate(Horizon horizon)
    {
        var measures = Stopped.At([horizon], Context)[0].Measures;
        return measures.Up >= LeastSurvival ? measures.Failures / measures.Up : throw NoSurvivors(horizon);
    }

    protected static SolverException NoSurvivors(Horizon horizon) =>
        new(
            $"There is no failure rate at {TextTable.Number(horizon.Time)}: by then failure is certain, or the chance "
                + "of having survived is too small to divide by. Ask about an earlier time."
        );

    private static SolverException NoSingleSolve() =>
        new(
            "The passage from every state is solved only where rates are constant and the states before the target are finite in number. "
                + "Ask about one start with StartingIn(state).Until(...)."
        );
}
