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

    /// <summary>A whole reward: what is earned in states and what is earned on moves.</summary>
    public abstract double Reward(int index);

    /// <summary>The part of a reward that is earned on moves and does not change with time.</summary>
    public virtual double MoveReward(int index) => 0;

    public abstract double Flow(int index);

    /// <summary>The sum of values under the given weights. An endless time counts only where it has a weight.</summary>
    public virtual double Weigh(double[] values, PaletteVector<double> weights, string what)
    {
        double plain = Sum.OfProducts(values, weights);
        if (double.IsFinite(plain))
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

        if (gains && loses)
        {
            return double.PositiveInfinity * Drift(weights, what);
        }

        if (gains || loses)
        {
            return gains ? double.PositiveInfinity : double.NegativeInfinity;
        }

        return double.IsFinite(finite.Value)
            ? finite.Value
            : throw new SolverException($"{what} is finite but too large for a double. Use a larger unit for it.");
    }

    /// <summary>The sign of a total whose gains and losses are both endless.</summary>
    protected virtual int Drift(PaletteVector<double> weights, string what) => throw NoTotal(what);

    protected static SolverException NoTotal(string what) =>
        new(
            $"{what} has no total: its gains and losses are both endless, and neither is known to prevail. "
                + "Give a horizon or a discount rate."
        );
}
