using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl;

/// <summary>
/// The first time t &gt;= 0 at which a chain is in a target state. Each figure is solved when it is first read, with
/// the options and cancellation token that were given to <c>Until</c>. Safe to use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public class Passage<TState>
    where TState : notnull
{
    private readonly Func<int, StateSpace<TState>> firstStates;
    private readonly PassageCore core;
    private Totals<TState>? totals;

    internal Passage(StateSpace<TState> space, PassageCore core)
        : this(_ => space, core) { }

    /// <summary>A passage of a model that is explored as its figures need.</summary>
    /// <param name="firstStates">Given the length of a vector of the core's, the states that it belongs to.</param>
    /// <param name="core">The passage.</param>
    internal Passage(Func<int, StateSpace<TState>> firstStates, PassageCore core)
    {
        this.firstStates = firstStates;
        this.core = core;
    }

    internal Passage(Passage<TState> other)
        : this(other.firstStates, other.core) { }

    /// <summary>The chance that the target is ever reached, before any avoided state.</summary>
    public double Probability => core.Probability;

    /// <summary>The mean time or number of steps; infinite if the target can be missed.</summary>
    public double Mean => core.Mean;

    /// <summary>The variance of the time; infinite if the target can be missed.</summary>
    public double Variance => core.Variance;

    /// <summary>The mean time of those runs that do reach the target; infinite if none does.</summary>
    public double MeanIfReached => core.MeanIfReached;

    /// <summary>For every state, the <see cref="Probability"/> if the chain started there, all from one solve.</summary>
    /// <exception cref="SolverException">The rates vary with time, or the states before the target have no end.</exception>
    public StateValues<TState> ProbabilityFrom => ByStart(core.ProbabilityFrom, nameof(Probability));

    /// <summary>For every state, the <see cref="Mean"/> if the chain started there, all from one solve.</summary>
    /// <exception cref="SolverException">The rates vary with time, or the states before the target have no end.</exception>
    public StateValues<TState> MeanFrom => ByStart(core.MeanFrom, nameof(Mean));

    /// <summary>For each target state, the chance that it is the one hit first; 0 for other states.</summary>
    public StateValues<TState> Ends
    {
        get
        {
            double[] ends = core.Ends;
            return new(firstStates(ends.Length), ends);
        }
    }

    /// <summary>The time in each state, the rewards and the flows before a target or avoided state is entered.</summary>
    public Totals<TState> Totals => totals ??= TotalsOf(core.Totals());

    /// <summary>The accuracy of the probability, the mean and the totals.</summary>
    public Accuracy Accuracy => core.Accuracy;

    /// <summary>The chance that the target has been reached by a time, that time included. It is not conditional.</summary>
    /// <param name="t">The time; for a discrete chain, the whole steps in it.</param>
    public double Within(double t)
    {
        if (double.IsPositiveInfinity(t))
        {
            return Probability;
        }

        var time = Arguments.Time(t);
        if (!core.Stopped.IsDiscrete)
        {
            return Within(time);
        }

        return t < long.MaxValue
            ? Within(Horizon.OfSteps((long)t))
            : throw new ArgumentOutOfRangeException(nameof(t), t, "A number of steps must fit in a long.");
    }

    /// <inheritdoc cref="Within(double)"/>
    public double Within(long t) => Within(core.Stopped.IsDiscrete ? Arguments.Steps(t) : Arguments.Time(t));

    /// <inheritdoc cref="Within(double)"/>
    /// <exception cref="InvalidOperationException">The model has no time unit.</exception>
    public double Within(TimeSpan t) => Within(core.Stopped.Info.Unit.Measure(t));

    /// <summary>The least time t with <c>Within(t)</c> of at least <paramref name="p"/>; infinite if there is none.</summary>
    /// <param name="p">A probability from 0 to 1.</param>
    public double Quantile(double p) => PassageQuantile.Of(core, p);

    /// <summary>An aligned table of the probability and the means.</summary>
    public override string ToString() =>
        new TextTable("Passage", "Value")
            .Add(nameof(Probability), Probability)
            .Add(nameof(Mean), Mean)
            .Add(nameof(MeanIfReached), MeanIfReached)
            .ToString();

    private StateValues<TState> ByStart(double[] values, string heading) =>
        new(firstStates(values.Length), values) { Heading = heading, IsByStart = true };

    private Totals<TState> TotalsOf(Outcome outcome) => new(firstStates(outcome.Values.Length), outcome);

    private double Within(Horizon horizon) => core.Within(horizon);
}
