using MarkovDsl.Kernels;

namespace MarkovDsl;

/// <summary>
/// The long run of a birth-death process: p(n + 1) = p(n) birth(n) / death(n + 1). Weights and their sums have a wide
/// exponent, since with thousands of servers they pass 1e308 long before the mode.
/// </summary>
internal sealed class BirthDeathProcess(Func<int, double> birth, Func<int, double> death, int servers, int? capacity, double? offeredRate)
{
    private const int MostStates = 20_000_000;

    /// <summary>A process is followed at least this far, or until it has died away, in case it ends soon after.</summary>
    private const int LeastStates = 100_000;

    private readonly List<Wide> weights = [];
    private Wide total, queued, busy, admitted, delayed, lost;
    private int nextProbe;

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

    public double WaitProbability => admitted.IsZero ? 0 : Math.Min(1, (double)(delayed / admitted));

    public double BlockingProbability => lost.IsZero ? 0 : Math.Min(1, (double)(lost / (total * Offered)));

    public static ModelException Unstable(double load) => new(
        $"The queue is unstable: its load is {TextTable.Number(load)}, and only below 1 do arrivals not outrun service. "
        + "Add servers or a capacity.");

    /// <param name="geometricTail">If the ratio r is constant from the last server on: r / (1 - r).</param>
    public BirthDeathProcess Solve(double? geometricTail)
    {
        Offered = offeredRate ?? Rate(birth, 0);
        Wide weight = 1;
        for (int n = 0; ; n++)
        {
            double arriving = n == capacity ? 0 : Rate(birth, n);
            weights.Add(weight);
            Add(weight, n, arriving);
            if (arriving == 0)
            {
                return this;
            }

            if (n == servers && geometricTail is { } odds)
            {
                Add(weight * odds, servers + 1 + odds, arriving);
                IsEndless = true;
                return this;
            }

            double leaving = Rate(death, n + 1), ratio = arriving / leaving;
            weight = weight * arriving / leaving;
            if (geometricTail is null && HasDiedAway(weight, n + 1, ratio))
            {
                IsEndless = true;
                return this;
            }

            if (n == MostStates)
            {
                throw capacity is null && geometricTail is null && ratio >= 1 ? Unstable(ratio) : new SolverException(FormattableString.Invariant(
                    $"The queue's tail could not be bounded: at {n:N0} in the system its load is {ratio:G10}, and it has not died away. ")
                    + "Give it a smaller capacity.");
            }
        }
    }

    public double Probability(int n)
    {
        var weight = weights[Math.Min(n, Count - 1)];
        for (int k = Count; k <= n && !weight.IsZero; k++)
        {
            weight = !IsEndless || k > capacity || (double)(weight / total) == 0 ? default : weight * Rate(birth, k - 1) / Rate(death, k);
        }

        return (double)(weight / total);
    }

    /// <summary>The chance that an admitted arrival finds n in the system.</summary>
    public double Found(int n) => n == capacity || admitted.IsZero ? 0 : (double)(weights[n] * Rate(birth, n) / admitted);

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
        if (ratio >= 1 || n < nextProbe || share > (n > servers && n >= LeastStates && capacity is null ? 1e-20 : 1e-320))
        {
            return false;
        }

        nextProbe = n + (n / 8);
        for (long far = 1L << (int.Log2(n) + 1); far <= Math.Min(capacity ?? int.MaxValue, 1 << 30); far *= 2)
        {
            if (Probe((int)far) is not { } farRatio)
            {
                break;
            }

            ratio = Math.Max(ratio, farRatio);
        }

        return ratio < 1 && share * n / ((1 - ratio) * (1 - ratio)) < 1e-16;
    }

    /// <summary>The ratio far out, or null where the rates make no sense, as they need not past the process's end.</summary>
    private double? Probe(int n)
    {
        try
        {
            return Rate(birth, n - 1) is > 0 and var arriving ? arriving / Rate(death, n) : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private double Rate(Func<int, double> function, int n)
    {
        bool isBirth = ReferenceEquals(function, birth);
        double rate;
        try
        {
            rate = function(n);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Validation.Threw($"The {(isBirth ? "birth" : "death")} rate", $"n = {n}", error);
        }

        return Validation.IsRate(rate) && (isBirth || rate > 0) ? rate : throw new ModelException(
            $"The {(isBirth ? "birth" : "death")} rate with {n} in the system is {Validation.Exact(rate)}; it must be finite and "
            + (isBirth ? "not negative. End the queue with a rate of exactly 0, or with a capacity." : "above 0."));
    }
}
