using MarkovDsl.Kernels;

namespace MarkovDsl;

/// <summary>What a result says beyond its value for each state: rewards, flows and outages.</summary>
internal abstract class Measures
{
    public abstract string[] RewardNames { get; }

    public abstract string[] FlowNames { get; }

    /// <summary>The sums over up and down states and the flow between them; null without down states.</summary>
    public abstract Outage? Outage { get; }

    public abstract double Reward(int index);

    public abstract double Flow(int index);

    /// <summary>The sum of the result's values under the given weights.</summary>
    public virtual double Weigh(double[] values, Coded<double> weights, string what) =>
        Finite(Sum.OfProducts(values, weights), what);

    protected static double Finite(double sum, string what) => double.IsFinite(sum)
        ? sum
        : throw new SolverException($"{what} is finite but too large for a double. Use a larger unit for it.");
}

/// <summary>The probability of, or time in, up and down states, and the flow from the first to the second.</summary>
internal readonly record struct Outage(double Up, double Down, double Failures);
