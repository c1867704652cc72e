using System.Runtime.CompilerServices;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MathNet.Numerics.Distributions;

namespace MarkovDsl;

/// <summary>Conversions between rates and probabilities that keep their digits near 0, near 1 and in a far tail.</summary>
public static class Rates
{
    /// <summary>Below this exposure, 1 - exp(-x) is summed as a series, since the subtraction would lose digits.</summary>
    private const double SmallExposure = 1.0 / 16;

    /// <summary>The chance that an event of constant rate happens within a time: 1 - exp(-rate time).</summary>
    /// <param name="rate">The rate: not negative. An infinite rate gives 1, unless the time is 0.</param>
    /// <param name="time">The time, in the rate's unit: not negative.</param>
    public static double ToProbability(double rate, double time = 1)
    {
        RequireNotNegative(rate);
        RequireNotNegative(time);
        if (rate == 0 || time == 0)
        {
            return 0;
        }

        double x = rate * time;
        if (x >= SmallExposure)
        {
            return 1 - Math.Exp(-x);
        }

        // Rules call this in their inner loop. Nine terms leave less than 1e-17 of the sum.
        double tail = (1.0 / 720) - (x * ((1.0 / 5040) - (x * ((1.0 / 40_320) - (x * (1.0 / 362_880))))));
        return x * (1 - (x * (0.5 - (x * ((1.0 / 6) - (x * ((1.0 / 24) - (x * ((1.0 / 120) - (x * tail))))))))));
    }

    /// <summary>The constant rate at which an event has a given chance within a time: -ln(1 - probability) / time.</summary>
    /// <param name="probability">The chance, from 0 to 1. Certainty gives an infinite rate.</param>
    /// <param name="time">The time: positive and finite.</param>
    public static double FromProbability(double probability, double time = 1)
    {
        if (!(probability is >= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(probability),
                probability,
                "A probability lies between 0 and 1."
            );
        }

        return time > 0 && double.IsFinite(time)
            ? Math.Abs(NearZero.Log1p(-probability)) / time
            : throw new ArgumentOutOfRangeException(nameof(time), time, "The time must be positive and finite.");
    }

    /// <summary>
    /// For events of constant rates that compete, the chance that each is the first to happen and does so within a time.
    /// Unlike chances that are converted one by one, these never sum to more than 1.
    /// </summary>
    /// <param name="rates">The rates: finite and not negative.</param>
    /// <param name="time">The time, in the rates' unit: not negative.</param>
    public static double[] Competing(IEnumerable<double> rates, double time = 1)
    {
        double[] each = [.. rates ?? throw new ArgumentNullException(nameof(rates))];
        Array.ForEach(each, rate => RequireNotNegative(rate, nameof(rates)));
        double total = Sum.Of(each);
        if (!double.IsFinite(total))
        {
            throw new ArgumentOutOfRangeException(nameof(rates), total, "Rates that compete must have a finite sum.");
        }

        double any = ToProbability(total, time);
        return Array.ConvertAll(each, rate => rate == 0 ? 0 : rate / total * any);
    }

    /// <summary>
    /// The hazard of a distribution of times: the rate of the event at a time, given that it has not yet happened. It is
    /// infinite from the last possible time on.
    /// </summary>
    /// <param name="distribution">The distribution.</param>
    /// <param name="t">The time: finite and not negative.</param>
    public static double Hazard(IContinuousDistribution distribution, double t)
    {
        ArgumentNullException.ThrowIfNull(distribution);
        return t >= 0 && double.IsFinite(t)
            ? Hazards.At(distribution, t)
            : throw new ArgumentOutOfRangeException(nameof(t), t, "The time must be finite and not negative.");
    }

    private static void RequireNotNegative(double value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (!(value >= 0))
        {
            throw Negative(value, name);
        }
    }

    private static ArgumentOutOfRangeException Negative(double value, string? name) =>
        new(name, value, "A rate or a time must be a number that is not negative.");
}
