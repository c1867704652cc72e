using System.Numerics.Tensors;

namespace MarkovDsl.Features.Systems.Solving;

/// <summary>
/// The figures of a system at a time, or their integrals: for each condition the chances that it holds and fails, the
/// failures of the first, and what was left out. None is negative.
/// </summary>
internal sealed class Reading(int conditions)
{
    private const int FirstCondition = 3;

    public double[] Values { get; } = new double[FirstCondition + (2 * conditions)];

    public int Conditions => conditions;

    /// <summary>The probability of states that were not explored.</summary>
    public ref double LeftOut => ref Values[0];

    /// <summary>The flow into them.</summary>
    public ref double Leak => ref Values[1];

    /// <summary>The flow from where the first condition holds to where it fails.</summary>
    public ref double Failures => ref Values[2];

    /// <summary>The figures that answer the question, without those of what was left out.</summary>
    public ReadOnlySpan<double> Answers => Values.AsSpan(2);

    public ref double Holds(int condition) => ref Values[FirstCondition + (2 * condition)];

    public ref double Fails(int condition) => ref Values[FirstCondition + (2 * condition) + 1];

    public void Add(Reading other, double weight = 1) =>
        TensorPrimitives.MultiplyAdd(other.Values, weight, Values, Values);

    public Reading Times(double factor)
    {
        var scaled = new Reading(conditions);
        scaled.Add(this, factor);
        return scaled;
    }
}
