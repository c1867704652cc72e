using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.LongRun;

/// <summary>The expected time in each state over an infinite horizon. It can lie beyond the range of a double.</summary>
internal sealed record Occupancy(ExtendedRange[] Values, Accuracy Accuracy)
{
    public ExtendedRange Total => Weigh(null);

    public static ExtendedRange[] Widen(double[] values) => Array.ConvertAll(values, value => (ExtendedRange)value);

    /// <summary>The sum of the values times non-negative weights; null weighs every state by 1.</summary>
    public ExtendedRange Weigh(double[]? weights)
    {
        long largest = long.MinValue;
        for (int state = 0; state < Values.Length; state++)
        {
            largest = Term(state) is { IsZero: false } term ? Math.Max(largest, term.Exponent) : largest;
        }

        if (largest == long.MinValue)
        {
            return default;
        }

        Sum sum = default;
        var scale = new ExtendedRange(1, -largest);
        for (int state = 0; state < Values.Length; state++)
        {
            sum.Add((double)(Term(state) * scale));
        }

        return new(sum.Value, largest);

        ExtendedRange Term(int state) => weights is null ? Values[state] : Values[state] * weights[state];
    }

    /// <summary>A finite quantity as a double, refused if a double would call it infinite.</summary>
    public static double Narrow(ExtendedRange value, string what)
    {
        double narrow = (double)value;
        return double.IsFinite(narrow)
            ? narrow
            : throw new SolverException(
                FormattableString.Invariant(
                    $"{what} is finite but about 1e{value.Exponent * Math.Log10(2):0}, which no double can hold. "
                ) + "Ask about a finite horizon, or use a longer time unit."
            );
    }
}
