namespace MarkovDsl.Core;

/// <summary>The weight that a total in steps gives to the state at each step, and to each move.</summary>
internal sealed class CycleWeights
{
    private readonly double[]? given;
    private readonly CycleCounting counting;
    private readonly double discountRate;

    /// <summary>The weights of a way of counting the cycles between two steps, discounted to step 0.</summary>
    public CycleWeights(long first, long last, double discountRate, CycleCounting counting) =>
        (First, Last, this.discountRate, this.counting) = (first, last, discountRate, counting);

    private CycleWeights(long first, double[] given) => (First, Last, this.given) = (first, given.Length - 1, given);

    /// <summary>The step at which the chain starts.</summary>
    public long First { get; }

    /// <summary>The last step that may have a weight.</summary>
    public long Last { get; }

    /// <summary>The user's own weights, one for each step from 0. Those before the chain's start count for nothing.</summary>
    public static CycleWeights Given(IEnumerable<double> weights, long first)
    {
        double[] given = [.. weights ?? throw new ArgumentNullException(nameof(weights))];
        if (given.Length <= first)
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"Give a weight for each step from 0 on, and at least for step {first}, at which the chain starts."
                ),
                nameof(weights)
            );
        }

        int bad = Array.FindIndex(given, weight => !(weight >= 0 && double.IsFinite(weight)));
        if (bad >= 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(weights),
                given[bad],
                FormattableString.Invariant($"The weight of step {bad} must be finite and not negative.")
            );
        }

        return new(first, given);
    }

    /// <summary>The weight of the state at a step from <see cref="First"/> to <see cref="Last"/>.</summary>
    public double State(long step) => given?[step] ?? Share(step - First, Last - First) * Discount(step);

    /// <summary>The weight of the move from a step to the next; 0 from the last.</summary>
    public double Move(long step)
    {
        if (step >= Last)
        {
            return 0;
        }

        return given?[step + 1] ?? Discount(step);
    }

    /// <summary>
    /// Simpson's one-third rule over an even number of cycles. Of an odd number the last three take the three-eighths
    /// rule, and a single one the trapezoid rule.
    /// </summary>
    private static double Simpson(long k, long cycles)
    {
        if (cycles == 1)
        {
            return 0.5;
        }

        long paired = cycles % 2 == 0 ? cycles : cycles - 3;
        double share = 0;
        if (paired > 0 && k <= paired)
        {
            double inner = k % 2 == 1 ? 4 : 2;
            share += (k == 0 || k == paired ? 1 : inner) / 3;
        }

        if (paired < cycles && k >= paired)
        {
            share += k == paired || k == cycles ? 3.0 / 8 : 9.0 / 8;
        }

        return share;
    }

    private double Discount(long step) => discountRate == 0 ? 1 : Math.Pow(1 + discountRate, -step);

    private double Share(long k, long cycles)
    {
        double asStart = k < cycles ? 1 : 0;
        double asEnd = k > 0 ? 1 : 0;
        return counting switch
        {
            CycleCounting.Start => asStart,
            CycleCounting.End => asEnd,
            CycleCounting.HalfCycle => (asStart + asEnd) / 2,
            _ => Simpson(k, cycles),
        };
    }
}
