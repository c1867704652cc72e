using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Core;

/// <summary>The measures of a constant-rate chain, whose flows too follow from the values of the states.</summary>
/// <param name="core">The chain.</param>
/// <param name="values">The probability of, or time in, each state.</param>
/// <param name="moved">The values that transitions fire from, which differ when ends of cycles are counted.</param>
/// <param name="growth">Where values are infinite, the long-run distribution: how fast each of them grows.</param>
internal sealed class ChainMeasures(ChainCore core, double[] values, double[] moved, Lazy<Solution>? growth = null)
    : StateMeasures(core.Labels, values)
{
    private double[]? firings;

    public override string[] FlowNames => core.FlowNames;

    public override double Failures => Weigh(moved, core.FailureRates, "The number of failures");

    public override double Flow(int index) => (firings ??= core.Table.Firings(moved))[index];

    /// <summary>The same flows, with the states counted in another way.</summary>
    public ChainMeasures Counting(double[] counted) => new(core, counted, moved, growth);

    public override double Reward(int index)
    {
        if (growth is null || core.MoveRewardRates(index) is not { } onMoves)
        {
            return base.Reward(index);
        }

        // Endless gains in states and endless losses on moves must be set against each other state by state.
        var inStates = Labels.Rewards[index];
        double[] endless = [.. Values.Select(time => double.IsInfinity(time) ? time : 0)];
        double[] net = [.. onMoves.Select((rate, state) => rate + inStates[state])];
        return Weigh(endless, net, Describe(index))
            + Weigh(Finite(Values), inStates, Describe(index))
            + Weigh(Finite(moved), onMoves, Describe(index));

        static double[] Finite(double[] times) => Array.ConvertAll(times, time => double.IsInfinity(time) ? 0 : time);
    }

    public override double MoveReward(int index) =>
        core.MoveRewardRates(index) is { } rates ? Weigh(moved, rates, Describe(index)) : 0;

    protected override int Drift(PaletteVector<double> weights, string what)
    {
        var longRun = growth!.Value;
        double[] shares = [.. longRun.Values.Select((share, state) => double.IsInfinity(Values[state]) ? share : 0)];
        double mean = Sum.OfProducts(shares, weights);
        return Math.Abs(mean) > 4 * longRun.Accuracy.Error * Sum.OfProducts(shares, weights.Select(Math.Abs))
            ? Math.Sign(mean)
            : base.Drift(weights, what);
    }
}
