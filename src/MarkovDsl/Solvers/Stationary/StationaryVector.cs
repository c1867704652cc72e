using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Stationary;

/// <summary>The stationary distribution of an irreducible chain. It sums to 1.</summary>
/// <param name="Values">The probabilities; with <paramref name="Exponents"/>, only their mantissas.</param>
/// <param name="Exponents">Powers of two to scale the values by, where some lie beyond the range of a double.</param>
/// <param name="Accuracy">Its error covers the 1-norm and, relatively, each figure that was asked for.</param>
internal readonly record struct StationaryVector(double[] Values, long[]? Exponents, Accuracy Accuracy)
{
    public ExtendedRange this[int state] => new(Values[state], Exponents?[state] ?? 0);

    /// <summary>The probabilities as doubles, with those too small for one as zero.</summary>
    public double[] ToDoubles()
    {
        if (Exponents is null)
        {
            return Values;
        }

        var values = new double[Values.Length];
        for (int state = 0; state < values.Length; state++)
        {
            values[state] = (double)this[state];
        }

        return values;
    }
}
