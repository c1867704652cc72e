using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Queues;

/// <summary>The rates of a birth-death process, checked as they are read, and what can be seen of them far out.</summary>
/// <param name="birth">The rate of admitted arrivals with n in the system.</param>
/// <param name="death">The rate of departures.</param>
/// <param name="capacity">The most in the system; null for no limit.</param>
internal sealed class BirthDeathRates(Func<int, double> birth, Func<int, double> death, int? capacity)
{
    /// <summary>Below this number, rates are compared at every state before they are taken to be constant.</summary>
    private const int EveryStateUpTo = 1 << 26;

    /// <summary>Further out they are compared over a run of states, at this many places in each doubling.</summary>
    private const int ProbesPerDoubling = 1024;

    /// <summary>The length of such a run. Many short periods divide it, since rates may alternate.</summary>
    private const int Run = 120;

    private double? firstBirth;

    public int? Capacity => capacity;

    /// <summary>A number from which on the rates are known not to change, if there is one.</summary>
    public int? ConstantFrom { get; init; }

    /// <summary>The birth rate less the death rate there, where that is known better than the rates tell.</summary>
    public double? ExactExcess { get; init; }

    /// <summary>True if departures are known to outrun arrivals in the end, however far out that is.</summary>
    public bool IsStable { get; init; }

    public double Birth(int n)
    {
        if (n == capacity)
        {
            return 0;
        }

        // A rate that falls through 0 and misses it only by rounding, as 0.9 - 3 * 0.3 does, is 0.
        double rate = Read(birth, n, "birth");
        firstBirth ??= Read(birth, 0, "birth");
        if (
            rate != 0
            && Math.Abs(rate) < 8 * Rounding.Unit * firstBirth
            && Read(birth, n + 1, "birth") < -Math.Abs(rate)
        )
        {
            return 0;
        }

        return Validation.IsRate(rate)
            ? rate
            : throw Fault(
                "birth",
                n,
                rate,
                "not negative. End the queue with a rate of exactly 0, or with a capacity."
            );
    }

    public double Death(int n)
    {
        double rate = Read(death, n, "death");
        return Validation.IsRate(rate) && rate > 0 ? rate : throw Fault("death", n, rate, "above 0.");
    }

    /// <summary>
    /// The first number after n whose birth rate, or the death rate after it, differs from those of n; null if none is
    /// found. No function can be checked at every number, so a change far out is seen only if it lasts.
    /// </summary>
    /// <param name="n">The number to start at.</param>
    /// <param name="carefulUntil">The number up to which the states matter enough to look at each.</param>
    public int? NextChange(int n, double carefulUntil)
    {
        if (n >= ConstantFrom)
        {
            return capacity;
        }

        var (arriving, leaving) = (Birth(n), Death(n + 1));
        int last = capacity ?? int.MaxValue;
        long careful = (long)Math.Min(carefulUntil, EveryStateUpTo);
        int alike = n;
        while (alike < last - 1)
        {
            long stride = alike < careful ? 0 : alike / ProbesPerDoubling;
            int first = (int)Math.Min(alike + 1 + stride, last - 1);
            int end = (int)Math.Min((long)first + Run, last);
            for (int probe = first; probe < end; probe++)
            {
                if (!AreAlike(probe))
                {
                    return Enumerable.Range(alike + 1, probe - alike).First(each => !AreAlike(each));
                }
            }

            alike = end - 1;
        }

        return capacity;

        // A fault is reported once the process comes to its state, which it may never do.
        bool AreAlike(int state)
        {
            try
            {
                return birth(state) == arriving && death(state + 1) == leaving;
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                return false;
            }
        }
    }

    /// <summary>The ratios of birth to death at the powers of two beyond a number, each over a run of states.</summary>
    /// <returns>Null where the rates make no sense, as they need not past the process's end.</returns>
    public IEnumerable<double?> FarRatios(int n) =>
        Enumerable
            .Range(int.Log2(n) + 1, 30 - int.Log2(n))
            .Select(power => 1 << power)
            .TakeWhile(far => !(far > capacity))
            .Select(MeanRatio);

    private static double Read(Func<int, double> function, int n, string kind)
    {
        try
        {
            return function(n);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Validation.Threw($"The {kind} rate", $"n = {n}", error);
        }
    }

    private static ModelException Fault(string kind, int n, double rate, string rule) =>
        new($"The {kind} rate with {n} in the system is {Validation.Exact(rate)}; it must be finite and {rule}");

    private double? MeanRatio(int n)
    {
        try
        {
            double mean = Enumerable
                .Range(0, Math.Min(n, Run))
                .Average(back => Math.Log(Birth(n - back - 1) / Death(n - back)));
            return mean > double.NegativeInfinity ? Math.Exp(mean) : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
