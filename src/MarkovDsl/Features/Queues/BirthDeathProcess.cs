using MarkovDsl.Foundation;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Queues;

/// <summary>
/// The long run of a birth-death process: p(n + 1) = p(n) birth(n) / death(n + 1). Weights and their sums have a wide
/// exponent, since with thousands of servers they pass 1e308 long before the mode.
/// </summary>
internal sealed class BirthDeathProcess(
    Func<int, double> birth,
    Func<int, double> death,
    int servers,
    int? capacity,
    double? offeredRate
)
{
    private const int MostStates = 20_000_000;

    /// <summary>A process is followed at least this far, or until it has died away, in case it ends soon after.</summary>
    private const int LeastStates = 100_000;

    private readonly List<Wide> weights = [];
    private Wide total,
        queued,
        busy,
        admitted,
        delayed,
        lost;
    private int nextProbe;
    private double? tailOdds,
        firstBirth;
    private Func<int, double>? snapped;

    public int Servers => servers;

    /// <summary>The number of states that were summed one by one.</summary>
    public int Count => weights.Count;

    public bool IsEndless { get; private set; }

    /// <summary>A number in the system at which more arrive than are offered, which leaves blocking without meaning.</summary>
    public int? Overfed { get; private set; }

    public double Offered { get; private set; }

    public double MeanInQueue => (double)(queued / total);

    public double MeanBusy => (double)(busy / total);

    public double Throughput => (double)(admitted / total);

    public double MeanWait => admitted.IsZero ? 0 : (double)(queued / admitted);

    public double WaitProbability => admitted.IsZero ? 0 : Math.Min(1, (double)(delayed / admitted));

    public double BlockingProbability => lost.IsZero ? 0 : Math.Min(1, (double)(lost / (total * Offered)));

    public static ModelException Unstable(double load) =>
        new(
            $"The queue is unstable: its load is {TextTable.Number(load)}, and only below 1 do arrivals not outrun service. "
                + "Add servers or a capacity."
        );

    /// <param name="geometricTail">If the ratio r is constant from the last server on: r / (1 - r).</param>
    public BirthDeathProcess Solve(double? geometricTail)
    {
        Offered = offeredRate ?? Birth(0);
        Wide weight = 1;
        for (int n = 0; ; n++)
        {
            double arriving = n == capacity ? 0 : Birth(n);
            weights.Add(weight);
            Add(weight, n, arriving);
            if (arriving == 0)
            {
                return this;
            }

            if (n == servers && geometricTail is { } odds)
            {
                Add(weight * odds, servers + 1 + odds, arriving);
                (IsEndless, tailOdds) = (true, odds);
                return this;
            }

            double leaving = Death(n + 1),
                ratio = arriving / leaving;
            weight = weight * arriving / leaving;
            if (geometricTail is null && HasDiedAway(weight, n + 1, ratio))
            {
                IsEndless = true;
                return this;
            }

            if (
                n >= LeastStates
                && int.IsPow2(n)
                && capacity is null
                && geometricTail is null
                && ratio >= 1
                && FarRatios(n).ToList() is var far
                && far.TrueForAll(each => each >= 1)
            )
            {
                throw Unstable(far[^1]!.Value);
            }

            if (n == MostStates)
            {
                throw new SolverException(
                    FormattableString.Invariant(
                        $"The queue's tail could not be bounded: at {n:N0} in the system its load is {ratio:G10}, and it has not died away. "
                    ) + "Give it a smaller capacity."
                );
            }
        }
    }

    public double Probability(int n)
    {
        var weight = weights[Math.Min(n, Count - 1)];
        if (n >= Count && tailOdds is { } odds)
        {
            return (double)(weight / total) * Math.Exp(-(n - servers) * NearZero.Log1p(1 / odds));
        }

        for (int k = Count; k <= n && !weight.IsZero; k++)
        {
            weight =
                !IsEndless || k > capacity || (double)(weight / total) == 0
                    ? default
                    : weight * Birth(k - 1) / Death(k);
        }

        return (double)(weight / total);
    }

    /// <summary>The chance that an admitted arrival finds n in the system.</summary>
    public double Found(int n) => n == capacity || admitted.IsZero ? 0 : (double)(weights[n] * Birth(n) / admitted);

    private void Add(Wide weight, double n, double arriving)
    {
        total += weight;
        queued += weight * Math.Max(0, n - servers);
        busy += weight * Math.Min(n, servers);
        admitted += weight * arriving;
        delayed += n >= servers ? weight * arriving : default;
        lost += weight * Math.Max(0, Offered - arriving);
        Overfed ??= arriving > Offered * (1 + (4 * Rounding.Unit)) ? (int)n : null;
    }

    /// <summary>
    /// Whether the rest is negligible. No function can be checked at every n, so the bound takes the largest ratio of
    /// birth to death that is found at the powers of two beyond.
    /// </summary>
    private bool HasDiedAway(Wide weight, int n, double ratio)
    {
        double share = (double)(weight / (queued.IsZero ? total : queued));
        if (
            ratio >= 1
            || n < nextProbe
            || share > (n > servers && n >= LeastStates && capacity is null ? 1e-20 : 1e-320)
        )
        {
            return false;
        }

        nextProbe = n + (n / 8);
        ratio = FarRatios(n).TakeWhile(far => far is not null).Append(ratio).Max()!.Value;
        return ratio < 1 && share * n / ((1 - ratio) * (1 - ratio)) < 1e-16;
    }

    private IEnumerable<double?> FarRatios(int n) =>
        Enumerable
            .Range(int.Log2(n) + 1, 30 - int.Log2(n))
            .Select(power => 1 << power)
            .TakeWhile(far => !(far > capacity))
            .Select(Probe);

    /// <summary>
    /// The ratio far out, or null where the rates make no sense, as they need not past the process's end. It is the
    /// geometric mean over a run of states, since rates may alternate.
    /// </summary>
    private double? Probe(int n)
    {
        try
        {
            double mean = Enumerable
                .Range(0, Math.Min(n, 120))
                .Average(back => Math.Log(Birth(n - back - 1) / Death(n - back)));
            return mean > double.NegativeInfinity ? Math.Exp(mean) : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private double Birth(int n) => Rate(snapped ??= Snapped, n, isBirth: true);

    /// <summary>A rate that falls through 0 and misses it only by rounding, as 0.9 - 3 * 0.3 does, is 0.</summary>
    private double Snapped(int n) =>
        birth(n) is var rate
        && rate != 0
        && Math.Abs(rate) < 8 * Rounding.Unit * (firstBirth ??= birth(0))
        && birth(n + 1) < -Math.Abs(rate)
            ? 0
            : rate;

    private double Death(int n) => Rate(death, n, isBirth: false);

    private static double Rate(Func<int, double> function, int n, bool isBirth)
    {
        double rate;
        try
        {
            rate = function(n);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Validation.Threw($"The {(isBirth ? "birth" : "death")} rate", $"n = {n}", error);
        }

        return Validation.IsRate(rate) && (isBirth || rate > 0)
            ? rate
            : throw new ModelException(
                $"The {(isBirth ? "birth" : "death")} rate with {n} in the system is {Validation.Exact(rate)}; it must be finite and "
                    + (
                        isBirth
                            ? "not negative. End the queue with a rate of exactly 0, or with a capacity."
                            : "above 0."
                    )
            );
    }
}
