using MarkovDsl.Core;
using MarkovDsl.Foundation;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Missions;

/// <summary>A mission with its states as numbers: stages that repeat, perhaps after some that run once. Immutable.</summary>
internal sealed class MissionCore
{
    /// <summary>The copies of a distribution that one time of many takes, in the solvers and in the result.</summary>
    private const int CopiesForATime = 6;

    private const int BytesForATime = 1000;

    /// <param name="repeated">The phases and jumps that repeat. The first is timed, though it may take no time.</param>
    /// <param name="start">The probability of each state at time 0.</param>
    /// <param name="leadIn">The phases and jumps that run once before them, likewise; null for none.</param>
    public MissionCore(Stage[] repeated, double[] start, Stage[]? leadIn = null)
        : this(TimetableOf(new(repeated), leadIn), start) { }

    private MissionCore(Timetable timetable, double[] start)
    {
        (Timetable, Start) = (timetable, start);
        Stage[] stages = [.. timetable.First.Stages, .. timetable.Repeated.Stages];
        RewardNames = stages[0].Labels.RewardNames;
        FlowNames = [.. stages.SelectMany(stage => stage.Core.FlowNames).Distinct()];
        HasDownStates = stages[0].Labels.Down is not null;
    }

    public Timetable Timetable { get; }

    public double[] Start { get; }

    public int Size => Start.Length;

    public string[] RewardNames { get; }

    public string[] FlowNames { get; }

    public bool HasDownStates { get; }

    /// <summary>The timed phases with no way out of down states. Jumps never see the mass that was taken out.</summary>
    private Timetable Stopped =>
        field ??= Timetable.With(stage => stage.Duration is null ? stage : stage.WithoutRepair());

    /// <summary>The mission with no way out of down states, in any phase or jump.</summary>
    public MissionCore WithoutRepair() => new(Timetable.With(stage => stage.WithoutRepair()), Start);

    /// <summary>The distribution at each time, in the order given.</summary>
    public Outcome[] At(double[] times, SolveContext context) => Read(times, stopsAtFailure: false, context, snapshot =>
        {
            var tally = new MissionTally(this);
            tally.AddStates(snapshot.Phase, snapshot.Mass.Values, snapshot.Mass.Accuracy);
            if (snapshot.Chain is { } measures)
            {
                tally.AddChain(measures, snapshot.Weight);
            }

            return tally.ToOutcome();
        });

    /// <summary>The chances of no down state, and of some, up to and including each time.</summary>
    public (double Reliability, double Unreliability, Accuracy Accuracy)[] Survival(
        double[] times,
        SolveContext context
    ) =>
        Read(times, stopsAtFailure: true, context, snapshot =>
            (Math.Min(1, snapshot.Mass.Total), Math.Min(1, snapshot.Mass.Failed), snapshot.Mass.Accuracy)
        );

    /// <summary>The totals up to a time.</summary>
    public Outcome Over(double t, double discountRate, CycleCounting counting, SolveContext context)
    {
        if (!Timetable.IsDiscrete && counting != CycleCounting.Start)
        {
            throw new ArgumentException("Only a mission in discrete time has cycles to count.", nameof(counting));
        }

        var until = Find(t);
        var discounting = new Discounting(
            Arguments.DiscountRate(discountRate),
            Arguments.Counting(counting),
            Timetable.IsDiscrete
        );
        var tally = new MissionTally(this, discounting with { Cycles = (long)t });
        var solver = Solver(stopsAtFailure: false, context);
        new MissionOverTime(this, solver, until.Pass, counting != CycleCounting.Simpson).Over(until, tally);
        return tally.ToOutcome();
    }

    /// <summary>The long-run mean over a repeat.</summary>
    public Outcome SteadyState(SolveContext context) => MissionLongRun.SteadyState(this, context);

    /// <summary>The long-run mean of the distribution with which a repeat starts.</summary>
    public Solution RepeatStart(SolveContext context) => MissionLongRun.RepeatStart(this, context);

    public double MeanTimeToFailure(SolveContext context) => MissionLongRun.MeanTimeToFailure(this, context);

    /// <summary>What carries mass through the passes, for one question.</summary>
    public PassSolver Solver(bool stopsAtFailure, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        if (stopsAtFailure && !HasDownStates)
        {
            throw StateLabels.NoDownStates();
        }

        return new(stopsAtFailure ? Stopped : Timetable, stopsAtFailure, new(context));
    }

    private static Timetable TimetableOf(Pass repeated, Stage[]? leadIn) =>
        new(leadIn is null ? repeated : new(leadIn), repeated);

    private Moment Find(double t) => Timetable.Find(Arguments.TimeOrSteps(t, Timetable.IsDiscrete).Time);

    private T[] Read<T>(double[] times, bool stopsAtFailure, SolveContext context, Func<Snapshot, T> read)
    {
        double bytes = times.Length * (BytesForATime + ((double)CopiesForATime * Size * sizeof(double)));
        if (!MemoryBudget.Fits(bytes))
        {
            throw MemoryBudget.Exceeded(
                $"Keeping {times.Length:N0} distributions of a mission of {Size:N0} states",
                bytes,
                "Ask for fewer times at once."
            );
        }

        var moments = Array.ConvertAll(times, Find);
        Moment[] ascending = [.. moments.Distinct().OrderBy(moment => (moment.Pass, moment.Elapsed))];
        if (ascending.Length == 0)
        {
            return [];
        }

        var snapshots = new MissionOverTime(this, Solver(stopsAtFailure, context), ascending[^1].Pass).At(ascending);
        var results = ascending.Zip(snapshots.Select(read)).ToDictionary();
        return Array.ConvertAll(moments, moment => results[moment]);
    }
}
