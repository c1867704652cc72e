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

    protected override int Drift(Coded<double> weights, string what)
    {
        var longRun = growth!.Value;
        double[] shares = [.. longRun.Values.Select((share, state) => double.IsInfinity(Values[state]) ? share : 0)];
        double mean = Sum.OfProducts(shares, weights);
        return Math.Abs(mean) > 4 * longRun.Accuracy.Error * Sum.OfProducts(shares, weights.Select(Math.Abs))
            ? Math.Sign(mean)
            : base.Drift(weights, what);
    }
}
