using MarkovDsl.Core;
using MarkovDsl.Features.Systems;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Joint;
using MarkovDsl.Features.Systems.Results;
using MarkovDsl.Solvers;
using MarkovDsl.Systems;

namespace MarkovDsl.Reports.Subjects;

/// <summary>A system of components. Its joint states are never listed.</summary>
internal sealed class SystemSubject(MarkovSystem system, SolveContext context) : Subject(context)
{
    private readonly TestCalendar calendar = new(system.Core.System.Flat.Whole.Schedules);

    public SystemCore Core => system.Core;

    public SystemDefinition Definition => Core.System.Definition;

    public override ModelInfo Info => Definition.Info;

    public override string Summary =>
        $"A system of {Counted(Definition.Components.Sum(each => (long)each.Count), "component")} with {Counted(Definition.Couplings.Length, "coupling")}"
        + (Core.StopsWhenDown || !Core.Repairs ? ", without repair" : "");

    public override IEnumerable<ModelWarning> Warnings => system.Warnings;

    public override bool IsDiscrete => false;

    public override bool IsTested => !calendar.IsEmpty;

    public override IEnumerable<double> Jumps => IsTested ? calendar.Stops(0, double.MaxValue) : [];

    public override Answer[] At(double[] times) => Array.ConvertAll(Core.At(times, Context), Answered);

    public override Answer TotalOver(double horizon, double discountRate, CycleCounting counting) =>
        Answered(Core.TotalOver(horizon, discountRate, Context));

    public override Survival[] SurvivalAt(double[] times) =>
        Array.ConvertAll(Core.Survival(times, Context), each => new Survival(
            each.Reliability,
            each.Unreliability,
            null
        ));

    public override (double Mean, Accuracy? Accuracy) MeanTimeToFailure() => (Core.MeanTimeToFailure(Context), null);

    public override Answer? LongRun() => Answered(Core.SteadyState(Context));

    private static Answer Answered(SystemOutcome outcome) =>
        new(new([], new SystemMeasures(outcome), outcome.Accuracy), []);

    private sealed class SystemMeasures(SystemOutcome outcome) : Measures
    {
        public override string[] RewardNames => outcome.System.RewardNames;

        public override string[] FlowNames => [.. outcome.Flows.Keys];

        public override bool HasDownStates => true;

        public override double Up => outcome.Up;

        public override double Down => outcome.Down;

        public override double Failures => outcome.Failures;

        public override double Reward(int index) => outcome.Rewards[RewardNames[index]];

        public override double Flow(int index) => outcome.Flows[FlowNames[index]];
    }
}
