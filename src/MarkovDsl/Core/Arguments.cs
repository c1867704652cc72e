using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Core;

/// <summary>Checks of the arguments that questions share.</summary>
internal static class Arguments
{
    public static Horizon Time(double t, [CallerArgumentExpression(nameof(t))] string? name = null) =>
        t >= 0 && double.IsFinite(t)
            ? Horizon.OfTime(Math.Abs(t))
            : throw new ArgumentOutOfRangeException(
                name,
                t,
                double.IsPositiveInfinity(t)
                    ? "A time must be finite. For the infinite horizon use SteadyState() or Total()."
                    : "A time must be a number that is not negative."
            );

    public static Horizon Steps(long t, [CallerArgumentExpression(nameof(t))] string? name = null) =>
        t >= 0
            ? Horizon.OfSteps(t)
            : throw new ArgumentOutOfRangeException(name, t, "A number of steps cannot be negative.");

    /// <summary>For the places that take one number in either time domain.</summary>
    public static Horizon TimeOrSteps(
        double t,
        bool isDiscrete,
        [CallerArgumentExpression(nameof(t))] string? name = null
    )
    {
        var time = Time(t, name);
        if (!isDiscrete)
        {
            return time;
        }

        return double.IsInteger(t) && t < long.MaxValue
            ? Horizon.OfSteps((long)t)
            : throw new ArgumentOutOfRangeException(name, t, "In discrete time, it must be a whole number of steps.");
    }

    /// <summary>The times of one question, unless their distributions would not fit in the memory.</summary>
    public static Horizon[] Horizons(IEnumerable<Horizon> times, int states)
    {
        // The sequence may be endless, so it is judged each time that it has doubled.
        List<Horizon> horizons = [];
        foreach (var horizon in times)
        {
            horizons.Add(horizon);
            if (horizons.Count > 1 << 16 && int.IsPow2(horizons.Count))
            {
                RequireRoom("at least ");
            }
        }

        RequireRoom("");
        return [.. horizons];

        void RequireRoom(string bound)
        {
            double bytes = horizons.Count * ((8.0 * states) + 400);
            if (horizons.Count > 1 && !MemoryBudget.Fits(bytes))
            {
                throw MemoryBudget.Exceeded(
                    $"Keeping {bound}{horizons.Count:N0} distributions of {states:N0} states",
                    bytes,
                    "Ask for fewer times in one call, and keep only the figures that you need of each."
                );
            }
        }
    }

    public static double DiscountRate(double discountRate) =>
        discountRate >= 0 && double.IsFinite(discountRate)
            ? Math.Abs(discountRate)
            : throw new ArgumentOutOfRangeException(
                nameof(discountRate),
                discountRate,
                "A discount rate must be finite and not negative."
            );

    public static CycleCounting Counting(CycleCounting counting) =>
        Enum.IsDefined(counting)
            ? counting
            : throw new ArgumentOutOfRangeException(nameof(counting), counting, "There is no such way of counting.");
}
