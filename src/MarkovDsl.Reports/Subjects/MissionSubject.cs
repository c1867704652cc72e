using MarkovDsl.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Features.Missions;
using MarkovDsl.Solvers;

namespace MarkovDsl.Reports.Subjects;

/// <summary>A mission, over as many repeats as a horizon holds.</summary>
internal sealed class MissionSubject : Subject
{
    private readonly MissionCore core;
    private readonly Grouping[] groupings;

    private MissionSubject(IReadOnlyList<Phase> phases, MissionCore core, Grouping[] groupings, SolveContext context)
        : base(context) => (Phases, this.core, this.groupings) = (phases, core, groupings);

    public IReadOnlyList<Phase> Phases { get; }

    public required Stage[] Stages { get; init; }

    public required string[] StateNames { get; init; }

    public required TimeUnit Unit { get; init; }

    public override ModelInfo Info => new("Mission", Unit, [], Array.Empty<object>());

    public override string Summary => $"{Counted(Phases.Count, "phase")} over {Counted(core.Size, "state")}, repeated";

    /// <summary>A jump has only the states and moves that it needs, so nothing is missing from it.</summary>
    public override IEnumerable<ModelWarning> Warnings =>
        from phase in Phases
        where !phase.IsJump
        from warning in phase.Warnings()
        select new ModelWarning(warning.Id, $"In {phase}: {warning.Message}");

    public override bool IsDiscrete => Phases[0].Core.IsDiscrete;

    public override bool IsCostly => core.Size > 100_000;

    public override bool IsTested => Phases.Any(phase => phase.IsJump);

    /// <summary>The end of every phase, since the next may call other states down.</summary>
    public override IEnumerable<double> Jumps
    {
        get
        {
            double duration = 0;
            double[] ends = [.. Phases.Select(phase => duration += phase.Duration ?? 0).Distinct()];
            return Enumerable
                .Range(0, duration > 0 ? int.MaxValue : 0)
                .SelectMany(repeat => ends.Select(end => (repeat * duration) + end));
        }
    }

    public static MissionSubject Of<TState, TDistribution, TTotals>(
        Mission<TState, TDistribution, TTotals> mission,
        Func<TState, object>? by,
        SolveContext context
    )
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(mission);
        var (core, names) = (mission.Core(context), mission.StateNames(context));

        // Later phases may have states that the type of the first has no value for.
        bool isTyped = mission.Space.Count == names.Length;
        if (by is not null && !isTyped)
        {
            throw new ArgumentException(
                $"Some states of the mission are no {typeof(TState).Name}, so they cannot be grouped by one.",
                nameof(by)
            );
        }

        Grouping[] groupings = isTyped
            ? Grouping.Of(mission.Space, mission.Phases[0].Codec as StateCodec<TState>, by)
            : [Grouping.OfStates(names.Length, state => names[state])];
        return new(mission.Phases, core, groupings, context)
        {
            Stages = mission.Layout(context).Stages,
            StateNames = names,
            Unit = mission.Unit,
        };
    }

    public override Answer[] At(double[] times) =>
        Array.ConvertAll(core.At(times, Context), outcome => new Answer(outcome, groupings));

    public override Answer TotalOver(double horizon, double discountRate, CycleCounting counting) =>
        new(core.Over(horizon, discountRate, counting, Context), groupings);

    public override Survival[] SurvivalAt(double[] times) =>
        Array.ConvertAll(core.Survival(times, Context), each => new Survival(
            each.Reliability,
            each.Unreliability,
            each.Accuracy
        ));

    public override (double Mean, Accuracy? Accuracy) MeanTimeToFailure() => (core.MeanTimeToFailure(Context), null);

    public override Answer? LongRun() => new(core.SteadyState(Context), groupings);
}
