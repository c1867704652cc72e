using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Matrices;
using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Core;

/// <summary>One transition as a diagram shows it.</summary>
/// <param name="From">The source.</param>
/// <param name="To">The target.</param>
/// <param name="Name">Its name, if it has one.</param>
/// <param name="Value">Its rate, probability or time in words.</param>
internal readonly record struct DrawnTransition(int From, int To, string? Name, string Value);

/// <summary>A chain of any kind with its states as numbers. Immutable.</summary>
internal abstract class ProcessCore(double[] start, StateLabels labels, ModelInfo info)
{
    public double[] Start { get; } = start;

    public StateLabels Labels { get; } = labels;

    public ModelInfo Info => info.Declared is null ? info with { Declared = this } : info;

    public int Size => Start.Length;

    public abstract bool IsDiscrete { get; }

    /// <summary>The kind of chain in words.</summary>
    public abstract string Kind { get; }

    /// <summary>The time at which the start holds.</summary>
    public virtual double Origin => 0;

    /// <summary>The chain itself if its rates are constant, so that one matrix serves all times; else null.</summary>
    public virtual ChainCore? AsConstant => null;

    /// <summary>True if what happens next depends on how long the state has been held.</summary>
    public virtual bool HasClocks => false;

    public abstract string[] FlowNames { get; }

    /// <summary>A matrix with an entry for each change of state that can happen.</summary>
    public abstract RateMatrix Graph { get; }

    public abstract IEnumerable<DrawnTransition> DrawnTransitions { get; }

    /// <summary>The ends and name of every transition that can happen, self-loops included.</summary>
    public virtual IEnumerable<(int From, int To, string? Name)> Edges =>
        DrawnTransitions.Select(arrow => (arrow.From, arrow.To, arrow.Name));

    /// <summary>The distribution at each of at least one horizon.</summary>
    public abstract Outcome[] At(Horizon[] ascending, SolveContext context);

    /// <summary>The totals up to a horizon.</summary>
    public abstract Outcome Over(Horizon horizon, double discountRate, CycleCounting counting, SolveContext context);

    /// <summary>In steps, the totals with a weight of its own for each step and each move.</summary>
    public virtual Outcome Weighted(CycleWeights weights, SolveContext context) =>
        throw new NotSupportedException($"A chain with {Kind} has no totals by cycle weights.");

    /// <summary>Whether some firing earns a reward, apart from any part of it that changes with time.</summary>
    public virtual bool EarnsOnMoves(int reward) => false;

    /// <summary>The totals over all time.</summary>
    public abstract Outcome Forever(double discountRate, CycleCounting counting, SolveContext context);

    public abstract ProcessCore WithStart(double[] newStart);

    /// <summary>The chain whose start holds at another time. One that does not read the time keeps its origin of 0.</summary>
    public virtual ProcessCore StartingAt(double origin) => this;

    /// <summary>Prepares to draw paths between two times, and gives a source of one walker for each thread.</summary>
    public abstract Func<Walker<int>> Walkers(double origin, double horizon, CancellationToken cancellationToken);

    /// <summary>The chain with only the moves whose source and target pass a test. In steps, the rest stay put.</summary>
    public abstract ProcessCore Keeping(Func<int, int, bool> keep);

    public abstract PassageCore Until(bool[] target, bool[]? avoided, SolveContext context);

    /// <summary>The totals up to a horizon, for a discount rate and a way of counting as the user gave them.</summary>
    public Outcome TotalOver(Horizon horizon, double discountRate, CycleCounting counting, SolveContext context)
    {
        discountRate = Arguments.DiscountRate(discountRate);

        // A horizon before the start is left to the chain to refuse.
        return Arguments.Counting(counting) == CycleCounting.Simpson && horizon.Time >= Origin
            ? Weighted(new((long)Origin, horizon.Steps, discountRate, counting), context)
            : Over(horizon, discountRate, counting, context);
    }

    /// <summary>The passage to the first down state.</summary>
    public PassageCore UntilDown(SolveContext context) => Until(Labels.RequireDown().ToArray(), null, context);

    /// <summary>The test that leaves no way out of down states.</summary>
    public Func<int, int, bool> NoRepair()
    {
        var down = Labels.RequireDown();
        return (from, _) => !down[from];
    }

    /// <summary>A time as a horizon of this chain: in discrete time it must be a whole number of steps.</summary>
    public Horizon HorizonAt(double t, string parameter) => Arguments.TimeOrSteps(t, IsDiscrete, parameter);
}
