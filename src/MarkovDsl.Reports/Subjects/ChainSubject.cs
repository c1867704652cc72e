using MarkovDsl.Core;
using MarkovDsl.Modelling.Timed;
using MarkovDsl.Solvers;

namespace MarkovDsl.Reports.Subjects;

/// <summary>A chain with constant rates, varying rates or holding times.</summary>
internal sealed class ChainSubject<TState>(
    MarkovProcess<TState> process,
    Func<TState, object>? by,
    SolveContext context
) : StateSubject<TState>(by, context)
    where TState : notnull
{
    public override ModelInfo Info => process.Dynamics.Info;

    public override string Summary =>
        Info.IsExploredOnDemand
            ? "Rules that read the time, with states found as it passes"
            : $"{Counted(process.StateCount, "state")} and {Counted(process.TransitionCount, "transition")}; {process.Core.Kind}";

    public override IEnumerable<ModelWarning> Warnings => process.Warnings;

    public override bool IsDiscrete => process.Dynamics.IsDiscrete;

    public override double Origin => process.Dynamics.Origin;

    public override bool IsCostly => process.Dynamics.KnownStates > 100_000 || process is SemiMarkovChain<TState>;

    public override Answer[] At(double[] times) =>
        Array.ConvertAll(process.Dynamics.At(Array.ConvertAll(times, HorizonAt), Context), Grouped);

    public override Answer TotalOver(double horizon, double discountRate, CycleCounting counting) =>
        Grouped(process.Dynamics.TotalOver(HorizonAt(horizon), discountRate, counting, Context));

    public override Survival[] SurvivalAt(double[] times)
    {
        var horizons = Array.ConvertAll(times, HorizonAt);
        return process.Dynamics is VaryingDynamics<TState> varying
            ? Array.ConvertAll(varying.WithoutRepair().At(horizons, Context), answer => Survival.Of(answer.Outcome))
            : Array.ConvertAll(process.Core.UntilDown(Context).Stopped.At(horizons, Context), Survival.Of);
    }

    public override (double Mean, Accuracy? Accuracy) MeanTimeToFailure()
    {
        var passage = process.Dynamics.UntilDown(Context);
        return (passage.Mean, passage.Accuracy);
    }

    public override Answer? LongRun() =>
        process switch
        {
            MarkovChain<TState> chain => Grouped(
                (chain.Space, chain.SteadyState(Context.Options, Context.CancellationToken).Outcome)
            ),
            SemiMarkovChain<TState> semi => Grouped((semi.Space, semi.Core.LongRun(semi.Space.NameOf, Context))),
            _ => null,
        };
}
