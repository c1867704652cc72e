using MarkovDsl.Core;
using MarkovDsl.Kernels;

namespace MarkovDsl.Modelling.Unbounded;

/// <summary>
/// The measures of an unbounded model. A rare figure, or a reward that grows with the state, can need more states than
/// the distribution does. So each figure, when it is read, explores on until what lies outside cannot change it.
/// </summary>
/// <param name="refinement">The question's stages.</param>
/// <param name="settled">The stage that the values of the states come from.</param>
/// <param name="outcome">Which of each stage's outcomes this is.</param>
internal sealed class TruncatedMeasures<TState>(Refinement<TState> refinement, int settled, int outcome) : Measures
    where TState : notnull
{
    private readonly Measures first = refinement[settled].Outcomes[outcome].Measures;

    public override string[] RewardNames => first.RewardNames;

    public override string[] FlowNames => first.FlowNames;

    public override bool HasDownStates => first.HasDownStates;

    public override double Up => Enough("The share of up states", core => core.Labels.UpWeights).Up;

    public override double Down => Enough("The share of down states", core => core.Labels.DownWeights).Down;

    public override double Failures => Enough("The number of failures", core => core.FailureRates).Failures;

    /// <summary>The outcome of a stage that is large enough, with the mass outside counted in its accuracy.</summary>
    public static (StateSpace<TState> Space, Outcome Outcome) Of(
        Refinement<TState> refinement,
        int settled,
        int outcome
    )
    {
        var stage = refinement[settled];
        var (values, _, accuracy) = stage.Outcomes[outcome];

        // That mass is missing where it belongs, and stands on the edge, where it does not.
        var outside = new Accuracy(accuracy.Method, 2 * stage.OutsideOf(outcome), isProven: stage.HasHorizon, 0);
        var measures = new TruncatedMeasures<TState>(refinement, settled, outcome);
        return (stage.Cut.Space, new(values, measures, accuracy.Then(outside)));
    }

    public override double Reward(int index) =>
        Enough($"The reward '{RewardNames[index]}'", core => core.RewardMagnitudes(index)).Reward(index);

    public override double Flow(int index) =>
        Enough($"The flow of '{FlowNames[index]}'", core => core.Table.RatesOf(index)).Flow(index);

    /// <summary>A function of the user's is known on these states only, so it cannot be followed any further.</summary>
    public override double Weigh(double[] values, PaletteVector<double> weights, string what)
    {
        var (sum, worth, total) = Sizes(values, weights.Select(Math.Abs));
        double atStake = refinement[settled].OutsideOf(outcome) * worth;
        if (atStake > refinement.Context.Tolerance * Math.Max(sum, total))
        {
            throw refinement.Refusal(
                $"{what} cannot be bounded: the function is so large far out that the states not explored could change it.",
                "Declare it as a [Reward], which explores as far as it needs."
            );
        }

        return first.Weigh(values, weights, what);
    }

    /// <summary>The weighted sum of the finite values, the most that it could be, and their plain sum.</summary>
    private static (double Sum, double Worth, double Total) Sizes(double[] values, PaletteVector<double> weights)
    {
        double[] finite = Array.ConvertAll(values, value => double.IsFinite(value) ? value : 0);
        double total = Sum.Of(finite);
        return (Sum.OfProducts(finite, weights), total * weights.Values.Max(), total);
    }

    private Measures Enough(string what, Func<ChainCore, PaletteVector<double>> magnitudes)
    {
        int enough = refinement.FirstWhere(settled, what, stage =>
        {
            var (sum, worth, total) = Sizes(stage.Outcomes[outcome].Values, magnitudes(stage.Cut.Core));
            double outside = stage.OutsideOf(outcome);

            // Solvers for large chains drop tiny masses that no figure of theirs has a use for.
            bool mayBeDropped =
                worth == 0 && total > 0 && stage.Size is > Solvers.SolveContext.SmallChain and < 1 << 12;
            return !mayBeDropped && refinement.Covers(stage, sum, outside, worth);
        });
        return refinement[enough].Outcomes[outcome].Measures;
    }
}
