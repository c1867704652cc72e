namespace MarkovDsl.Solvers.Varying;

/// <summary>
/// Follows a chain with varying rates forward in time. Beside the distribution it can total the discounted time in each
/// state and the source's counters, and the moments of the time at which a target is entered. One thread at a time.
/// </summary>
internal abstract class ForwardSolver
{
    /// <summary>Entries below this are not promised, so a spent state with less may be dropped when its row fails.</summary>
    protected const double LeastPromised = 1e-12;

    private const string Advice = "Try a shorter horizon, a mission of constant phases, or the simulator.";

    private readonly double[] start;

    /// <param name="source">The rates.</param>
    /// <param name="start">The distribution at the origin. States beyond its end hold nothing.</param>
    /// <param name="origin">When the chain starts.</param>
    /// <param name="context">The caller's options.</param>
    protected ForwardSolver(VaryingSource source, double[] start, double origin, SolveContext context)
    {
        (Source, this.start, Context) = (source, start, context);
        (Origin, Epoch, Time) = (origin, origin, origin);
        Effort = new(Advice, context);
        Holdings.Reset(start);
    }

    public VaryingSource Source { get; }

    public double Origin { get; }

    public double Time { get; protected set; }

    /// <summary>The time since the epoch, which keeps digits that a late clock lacks.</summary>
    public virtual double Elapsed => Time - Epoch;

    /// <summary>Whether <see cref="Occupancy"/> and <see cref="Counted"/> are wanted.</summary>
    public bool Accumulates { get; init; }

    /// <summary>Weights are exp(-rate t), or (1 + rate)^-k in steps, with t and k the global time.</summary>
    public double DiscountRate { get; init; }

    /// <summary>The states whose entries are timed, or null.</summary>
    public Func<int, bool>? Target { get; init; }

    /// <summary>The time from which entries are timed: the origin, unless this solver continues another.</summary>
    public double Epoch { get; init; }

    /// <summary>The elapsed time about which the second moment is taken. About the mean, nothing cancels.</summary>
    public double Centre { get; init; }

    /// <summary>For a question without a horizon, how much more a unit of mass now matters than it did at first.</summary>
    public double? Importance { get; set; }

    public Effort Effort { get; init; }

    public Holdings Holdings { get; } = new();

    public double[] Mass => Holdings.ToArray(Source.StateCount);

    public double[] Occupancy => Times.ToArray(Source.StateCount);

    /// <summary>The discounted time in each state.</summary>
    public Tally Times { get; } = new();

    public Tally Counters { get; } = new();

    /// <summary>The mass that has entered the target, and the first and second moments of when it did.</summary>
    public Tally Moments { get; } = new();

    public abstract Accuracy Accuracy { get; }

    /// <summary>True if mass has met a rate that had to be averaged.</summary>
    public virtual bool HasMetNoise => false;

    protected SolveContext Context { get; }

    protected long Steps { get; set; }

    /// <summary>The mass that was dropped where rows failed, weighed by its importance.</summary>
    protected double Dropped { get; private set; }

    /// <summary>The mass below which a state that once held far more no longer matters.</summary>
    protected double Spent => Importance is { } importance ? 1e-9 / importance : LeastPromised;

    /// <summary>The last time of the question, if it has one.</summary>
    protected double? Last { get; private set; }

    private int Restarts { get; set; }

    public double Counted(int counter) => Counters[counter];

    /// <summary>Moves on to a time, and throws unless the tolerance has been kept.</summary>
    /// <param name="time">Not before the present.</param>
    /// <param name="last">The last time of the question. No rate is read at or after it.</param>
    public void AdvanceTo(double time, double last)
    {
        Context.CancellationToken.ThrowIfCancellationRequested();
        Last = last;
        Advance(time, null);
        RequireAccuracy();
    }

    /// <summary>Moves on to a time of a question without a horizon, or stops after the first step that passes a test.</summary>
    /// <returns>True if it stopped for the test.</returns>
    public bool AdvanceUntil(double time, Func<bool> isDone)
    {
        Context.CancellationToken.ThrowIfCancellationRequested();
        return Advance(time, isDone);
    }

    /// <summary>Answers for many times in one pass.</summary>
    /// <param name="ascending">The times, at least one.</param>
    /// <param name="read">Given the index of a time, reads the answer off this solver.</param>
    public T[] Sample<T>(double[] ascending, Func<int, T> read)
    {
        var answers = new T[ascending.Length];
        for (int index = 0; index < ascending.Length; index++)
        {
            int restarts = Restarts;
            AdvanceTo(ascending[index], ascending[^1]);
            if (Restarts > restarts && index > 0)
            {
                // What made the solver begin again may have spoilt the earlier answers too.
                Restart();
                index = -1;
                continue;
            }

            answers[index] = read(index);
        }

        return answers;
    }

    public virtual void RequireAccuracy() => Context.Require(Accuracy);

    protected abstract bool Advance(double time, Func<bool>? isDone);

    /// <summary>Goes back to the origin.</summary>
    protected virtual void Restart()
    {
        (Time, Steps, Dropped) = (Origin, 0, 0);
        Restarts++;
        Holdings.Reset(start);
        Times.Clear();
        Counters.Clear();
        Moments.Clear();
    }

    /// <summary>Notes a step, for the reports and the judgement of the pace.</summary>
    protected void CountStep(double operations)
    {
        Effort.Steps = ++Steps;
        Effort.Fraction = (Time - Origin) / (Last - Origin);
        Effort.Count(operations);
    }

    /// <summary>
    /// Meets a faulty row in a state with mass. A table may end, or a formula break down, where next to nobody is left:
    /// that trace is dropped, and counts as error. Anywhere else the fault is the model's.
    /// </summary>
    protected void Drop(int state, ModelException fault)
    {
        if (!Holdings.IsSpent(state, Math.Min(Spent, LeastPromised)))
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(fault);
        }

        Dropped += Holdings[state] * Math.Min(Importance ?? 1, 10);
        Holdings.Set(state, 0);
    }
}
