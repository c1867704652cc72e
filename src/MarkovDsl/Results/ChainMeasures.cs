using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl;

/// <summary>Measures that follow from a constant-rate chain and a value for each state, worked out when first read.</summary>
/// <param name="core">The chain.</param>
/// <param name="values">The probability of, or time in, each state.</param>
/// <param name="moved">The values that transitions fire from, which differ when ends of cycles are counted.</param>
/// <param name="growth">Where values are infinite, the long-run distribution: how fast each of them grows.</param>
internal sealed class ChainMeasures(ChainCore core, double[] values, double[] moved, Lazy<Solution>? growth = null)
    : Measures
{
    private double[]? firings;
    private Tuple<Outage>? outage;

    public double[] Moved => moved;

    public override string[] RewardNames => core.Labels.RewardNames;

    public override string[] FlowNames => core.Table.FlowNames;

    public override Outage? Outage => core.Labels.Down is null ? null : (outage ??= Tuple.Create(new Outage(
        Weigh(values, core.Labels.UpWeights, "The up time"),
        Weigh(values, core.Labels.DownWeights, "The down time"),
        Weigh(moved, core.FailureRates, "The number of failures")))).Item1;

    public override double Reward(int index) => Weigh(values, core.Labels.Rewards[index], $"The reward '{RewardNames[index]}'");

    public override double Flow(int index) => (firings ??= core.Table.Firings(moved))[index];

    public override double Weigh(double[] values, Coded<double> weights, string what)
    {
        if (growth is null)
        {
            return base.Weigh(values, weights, what);
        }

        Sum finite = default;
        bool gains = false, loses = false;
        for (int state = 0; state < values.Length; state++)
        {
            bool endless = double.IsInfinity(values[state]);
            gains |= endless && weights[state] > 0;
            loses |= endless && weights[state] < 0;
            finite.Add(endless ? 0 : values[state] * weights[state]);
        }

        return !gains && !loses ? Finite(finite.Value, what)
            : double.PositiveInfinity * (gains && loses ? Drift(growth.Value, weights, what) : gains ? 1 : -1);
    }

    /// <summary>The sign of the long-run mean of weights of both signs.</summary>
    private int Drift(Solution longRun, Coded<double> weights, string what)
    {
        double[] shares = [.. longRun.Values.Select((share, state) => double.IsInfinity(values[state]) ? share : 0)];
        double mean = Sum.OfProducts(shares, weights);
        return Math.Abs(mean) > 4 * longRun.Accuracy.Error * Sum.OfProducts(shares, weights.Select(Math.Abs))
            ? Math.Sign(mean)
            : throw new SolverException(
                $"{what} has no total: its gains and losses are both endless and balance in the long run. "
                + "Give a horizon or a discount rate.");
    }
}
