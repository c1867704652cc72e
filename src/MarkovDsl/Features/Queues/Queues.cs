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
        double slack = Math.FusedMultiplyAdd(servers, serviceRate, -arrivalRate);
        if (capacity is null && slack <= 4 * Kernels.Rounding.Unit * arrivalRate)
        {
            throw BirthDeathProcess.Unstable(arrivalRate / (servers * serviceRate));
        }

        var process = new BirthDeathProcess(
            _ => arrivalRate,
            n => Math.Min(n, servers) * serviceRate,
            servers,
            capacity,
            arrivalRate
        );
        return new(
            process.Solve(geometricTail: capacity is null ? arrivalRate / slack : null),
            servers * serviceRate,
            slack
        );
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
        return new(new BirthDeathProcess(birth, death, servers, capacity, offeredRate).Solve(geometricTail: null));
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
