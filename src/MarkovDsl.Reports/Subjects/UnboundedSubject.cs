using MarkovDsl.Core;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;

namespace MarkovDsl.Reports.Subjects;

/// <summary>A chain with no last state.</summary>
internal sealed class UnboundedSubject<TState>(
    UnboundedChain<TState> chain,
    Func<TState, object>? by,
    SolveContext context
) : StateSubject<TState>(by, context)
    where TState : notnull
{
    public override ModelInfo Info => chain.Model.Info;

    public override string Summary => "An unbounded model, explored as far as each question needs";

    public override IEnumerable<ModelWarning> Warnings => chain.Warnings;

    public override bool IsDiscrete => chain.Model.IsDiscrete;

    public override bool IsCostly => true;

    public override Answer[] At(double[] times) =>
        Array.ConvertAll(chain.Model.At(Array.ConvertAll(times, HorizonAt), Context), Grouped);

    public override Answer TotalOver(double horizon, double discountRate, CycleCounting counting) =>
        Grouped(
            chain.Model.Solve(
                (core, inner) => [core.TotalOver(HorizonAt(horizon), discountRate, counting, inner)],
                Context
            )[0]
        );

    public override Survival[] SurvivalAt(double[] times)
    {
        var isDown = chain.Model.IsDown ?? throw StateLabels.NoDownStates();
        var stopped = chain.Model with { Stops = state => Labelling.IsDown(state, isDown) };
        return Array.ConvertAll(stopped.At(Array.ConvertAll(times, HorizonAt), Context), answer =>
            Survival.Of(answer.Outcome)
        );
    }

    public override (double Mean, Accuracy? Accuracy) MeanTimeToFailure()
    {
        var passage = chain.UntilDown(Context);
        return (passage.Mean, passage.Accuracy);
    }
}
