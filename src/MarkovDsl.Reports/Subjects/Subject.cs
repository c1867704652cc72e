using MarkovDsl.Core;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Reports.Subjects;

/// <summary>An outcome, and the ways in which its states are grouped. A system has no groupings.</summary>
internal sealed record Answer(Outcome Outcome, Grouping[] Groupings)
{
    public Measures Measures => Outcome.Measures;
}

/// <summary>The chances of having survived to a time and of having failed by then.</summary>
internal readonly record struct Survival(double Reliability, double Unreliability, Accuracy? Accuracy)
{
    /// <summary>Reads them from the outcome of a chain that stays in down states.</summary>
    public static Survival Of(Outcome stopped) =>
        new(Math.Min(1, stopped.Measures.Up), Math.Min(1, stopped.Measures.Down), stopped.Accuracy);
}

/// <summary>The questions that reports and plots ask, put alike to a chain, a mission or a system.</summary>
internal abstract class Subject(SolveContext context)
{
    public SolveContext Context => context;

    public abstract ModelInfo Info { get; }

    /// <summary>Its size and kind in words.</summary>
    public abstract string Summary { get; }

    public abstract IEnumerable<ModelWarning> Warnings { get; }

    public abstract bool IsDiscrete { get; }

    public virtual double Origin => 0;

    /// <summary>True if each further time of a plot costs much, so that it gets fewer.</summary>
    public virtual bool IsCostly => false;

    /// <summary>The times at which states change at once, as by a test: ascending, and perhaps endless.</summary>
    public virtual IEnumerable<double> Jumps => [];

    /// <summary>True if it is tested at fixed times.</summary>
    public virtual bool IsTested => false;

    /// <summary>What its times count, such as "hours".</summary>
    public string Units => UnitsOf(Info.Unit, IsDiscrete);

    public static string UnitsOf(TimeUnit unit, bool isDiscrete) =>
        isDiscrete ? "steps"
        : unit == TimeUnit.None ? "time units"
        : unit.ToString().ToLowerInvariant();

    /// <summary>The answers at ascending times. They share their groupings.</summary>
    public abstract Answer[] At(double[] times);

    public abstract Answer TotalOver(double horizon, double discountRate, CycleCounting counting);

    public abstract Survival[] SurvivalAt(double[] times);

    public abstract (double Mean, Accuracy? Accuracy) MeanTimeToFailure();

    /// <summary>The long run, if this kind of model has one.</summary>
    public virtual Answer? LongRun() => null;

    /// <summary>The mean from the start up to a horizon.</summary>
    public Answer MeanOver(double horizon, CycleCounting counting)
    {
        var totals = TotalOver(horizon, 0, counting);
        return totals with { Outcome = totals.Outcome.Per(horizon - Origin) };
    }

    public Horizon HorizonAt(double horizon) => Arguments.TimeOrSteps(horizon, IsDiscrete);

    protected static string Counted(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
