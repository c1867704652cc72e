using MarkovDsl.Features.Queues;
using MarkovDsl.Foundation;

namespace MarkovDsl;

/// <summary>The long run of queues, from the product form of birth-death processes.</summary>
public static class Queues
{
    /// <summary>Poisson arrivals at identical servers with exponential service, first come first served.</summary>
    /// <param name="arrivalRate">Arrivals per unit time.</param>
    /// <param name="serviceRate">Services per unit time of one busy server.</param>
    /// <param name="servers">The number of servers.</param>
    /// <param name="capacity">The most customers in the system, those in service included; null for no limit.</param>
    /// <exception cref="ModelException">There is no capacity and the load is 1 or more, so the queue grows without end.</exception>
    public static MMcResult MMc(double arrivalRate, double serviceRate, int servers = 1, int? capacity = null)
    {
        RequireRate(arrivalRate, nameof(arrivalRate), canBeZero: true);
        RequireRate(serviceRate, nameof(serviceRate), canBeZero: false);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(servers);
        ArgumentOutOfRangeException.ThrowIfLessThan(capacity ?? servers, servers, nameof(capacity));
        double excess = Excess(arrivalRate, serviceRate, servers, isLimited: capacity is not null);
        var rates = new BirthDeathRates(_ => arrivalRate, n => Math.Min(n, servers) * serviceRate, capacity)
        {
            ConstantFrom = servers,
            ExactExcess = excess,
        };
        return new(new(rates, servers, arrivalRate), servers * serviceRate, excess, capacity);
    }

    /// <summary>The same with no limit on the room, where those who wait give up after an exponential time.</summary>
    /// <param name="arrivalRate">Arrivals per unit time.</param>
    /// <param name="serviceRate">Services per unit time of one busy server.</param>
    /// <param name="servers">The number of servers.</param>
    /// <param name="abandonRate">The rate at which one who waits gives up: 1 over the mean patience.</param>
    /// <exception cref="ModelException">Nobody gives up and the load is 1 or more, so the queue grows without end.</exception>
    public static ErlangAResult ErlangA(double arrivalRate, double serviceRate, int servers, double abandonRate)
    {
        RequireRate(arrivalRate, nameof(arrivalRate), canBeZero: true);
        RequireRate(serviceRate, nameof(serviceRate), canBeZero: false);
        RequireRate(abandonRate, nameof(abandonRate), canBeZero: true);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(servers);
        double excess = Excess(arrivalRate, serviceRate, servers, isLimited: abandonRate > 0);
        var rates = new BirthDeathRates(_ => arrivalRate, Leaving, capacity: null)
        {
            ConstantFrom = abandonRate == 0 ? servers : null,
            ExactExcess = excess,
            IsStable = true,
        };
        var waits = new ServedWaits(arrivalRate, servers * serviceRate, abandonRate, excess);
        return new(new(rates, servers, arrivalRate), servers * serviceRate, abandonRate, waits);

        double Leaving(int n) => (Math.Min(n, servers) * serviceRate) + (Math.Max(0, n - servers) * abandonRate);
    }

    /// <summary>A queue whose rates depend on the number n in the system. It ends at the first birth rate of 0.</summary>
    /// <param name="birth">The rate of admitted arrivals with n in the system.</param>
    /// <param name="death">The rate of departures with n in the system, for n from 1.</param>
    /// <param name="servers">How many of those in the system are in service, and not waiting.</param>
    /// <param name="capacity">The most customers in the system; null to let the rates decide.</param>
    /// <param name="offeredRate">The rate of all arrivals, admitted or lost; <c>birth(0)</c> if null.</param>
    /// <exception cref="ModelException">A rate is out of range, or the queue grows without end.</exception>
    /// <exception cref="SolverException">The tail falls too slowly to be bounded.</exception>
    public static QueueResult BirthDeath(
        Func<int, double> birth,
        Func<int, double> death,
        int servers = 1,
        int? capacity = null,
        double? offeredRate = null
    )
    {
        ArgumentNullException.ThrowIfNull(birth);
        ArgumentNullException.ThrowIfNull(death);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(servers);
        ArgumentOutOfRangeException.ThrowIfNegative(capacity ?? 0, nameof(capacity));
        RequireRate(offeredRate ?? 0, nameof(offeredRate), canBeZero: true);
        return new(new BirthDeathProcess(new(birth, death, capacity), servers, offeredRate));
    }

    /// <summary>How much faster customers arrive than all the servers serve, with no rounding before the subtraction.</summary>
    private static double Excess(double arrivalRate, double serviceRate, int servers, bool isLimited)
    {
        double excess = Math.FusedMultiplyAdd(-servers, serviceRate, arrivalRate);
        return isLimited || excess < -4 * Kernels.Rounding.Unit * arrivalRate
            ? excess
            : throw BirthDeathProcess.Unstable(arrivalRate / (servers * serviceRate));
    }

    private static void RequireRate(double rate, string name, bool canBeZero)
    {
        if (!Validation.IsRate(rate) || (rate == 0 && !canBeZero))
        {
            throw new ArgumentOutOfRangeException(
                name,
                rate,
                $"The rate must be finite and {(canBeZero ? "not negative" : "above 0")}."
            );
        }
    }
}
