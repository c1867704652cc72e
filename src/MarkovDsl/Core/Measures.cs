using MarkovDsl.Kernels;

namespace MarkovDsl.Core;

/// <summary>What a result says beyond its value for each state: rewards, flows and outages.</summary>
internal abstract class Measures
{
    public abstract string[] RewardNames { get; }

    public abstract string[] FlowNames { get; }

    public abstract bool HasDownStates { get; }

    /// <summary>The probability of, or time in, up states.</summary>
    public abstract double Up { get; }

    public abstract double Down { get; }

    /// <summary>The flow from up states to down states.</summary>
    public abstract double Failures { get; }

    public abstract double Reward(int index);

    public abstract double Flow(int index);

    /// <summary>The sum of values under the given weights. An endless time counts only where it has a weight.</summary>
    public double Weigh(double[] values, Coded<double> weights, string what)
    {
        if (Sum.OfProducts(values, weights) is var plain && double.IsFinite(plain))
        {
            return plain;
        }

        Sum finite = default;
        bool gains = false,
            loses = false;
        for (int state = 0; state < values.Length; state++)
        {
            if (double.IsFinite(values[state]))
            {
                finite.Add(values[state] * weights[state]);
            }
            else
            {
                (gains, loses) = (gains || weights[state] > 0, loses || weights[state] < 0);
            }
        }

        return gains || loses
                ? double.PositiveInfinity
                    * (
                        gains && loses ? Drift(weights, what)
                        : gains ? 1
                        : -1
                    )
            : double.IsFinite(finite.Value) ? finite.Value
            : throw new SolverException($"{what} is finite but too large for a double. Use a larger unit for it.");
    }

    /// <summary>The sign of a total whose gains and losses are both endless.</summary>
    protected virtual int Drift(Coded<double> weights, string what) =>
        throw new SolverException(
            $"{what} has no total: its gains and losses are both endless, and neither is known to prevail. "
                + "Give a horizon or a discount rate."
        );
}
