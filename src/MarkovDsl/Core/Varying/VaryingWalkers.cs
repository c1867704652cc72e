using MarkovDsl.Foundation;
using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>Walks a chain whose probabilities vary by step, one step at a time.</summary>
internal sealed class StepWalker(VaryingCore chain, CancellationToken cancellationToken) : Walker<int>
{
    private readonly double[] chances = new double[chain.Matrix.Count];

    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int flow)
    {
        flow = NamedMatrix.Unnamed;
        cancellationToken.ThrowIfCancellationRequested();
        if (now < horizon)
        {
            chain.Matrix.Read(now, chances);
            double left = random.NextDouble();
            for (int i = 0, from = place; i < chances.Length && left >= 0; i++)
            {
                if (chain.Transitions.From[i] == from && (left -= chances[i]) < 0)
                {
                    (place, flow) = (chain.Transitions.To[i], chain.Transitions.Flows[i]);
                }
            }
        }

        return now + 1;
    }
}

/// <summary>
/// Walks a chain whose rates vary with time, by inverting each state's cumulative hazard. That is tabulated once, on
/// cells so short that no rate changes by more than a few parts in a thousand across one. Threads share it.
/// </summary>
internal sealed class HazardWalker : Walker<int>
{
    private const int LeastCells = 4096;
    private const long MostNumbers = 200_000_000;

    private readonly VaryingCore chain;
    private readonly int[][] exits;
    private readonly List<double> times;
    private readonly List<double[]> hazards = [];
    private readonly List<double>[] cumulative;

    public HazardWalker(VaryingCore chain, double horizon, CancellationToken cancellationToken)
    {
        (this.chain, times) = (chain, [chain.Origin]);
        var matrix = new RateSurvey(chain.Matrix, chain.Origin).Between(
            chain.Origin,
            horizon,
            cancellationToken.ThrowIfCancellationRequested
        );
        var bySource = Enumerable.Range(0, matrix.Count).ToLookup(i => matrix.From[i]);
        exits = [.. Enumerable.Range(0, chain.Size).Select(state => bySource[state].ToArray())];
        cumulative = Array.ConvertAll(exits, _ => new List<double> { 0 });
        var ends = new Stack<double>();
        double span = horizon - chain.Origin;
        while (times[^1] < horizon)
        {
            var clock = new RateClock(matrix, times[^1], matrix.BreakAfter(times[^1]), horizon - times[^1]);
            double pieceEnd = Math.Min(horizon, matrix.BreakAfter(times[^1]));
            if (clock.IsLogarithmic)
            {
                Append(
                    times[^1] + clock.HeadLength,
                    Array.ConvertAll(clock.MeanRates(), rate => rate * clock.HeadLength)
                );
            }

            while (times[^1] < pieceEnd)
            {
                cancellationToken.ThrowIfCancellationRequested();
                double start = times[^1],
                    end = ends.TryPop(out double next)
                        ? next
                        : Math.Min(pieceEnd, Math.Max(start + (span / LeastCells), Math.BitIncrement(start)));
                double middle = start + ((end - start) / 2);
                var (early, late) = (Rates(Math.BitIncrement(start)), Rates(Math.Max(start, Math.BitDecrement(end))));
                var between = Rates(middle);
                if (
                    middle > start
                    && middle < end
                    && (Differ(early, between, end - start) || Differ(between, late, end - start))
                )
                {
                    ends.Push(end);
                    ends.Push(middle);
                    continue;
                }

                Append(end, [.. between.Select((rate, i) => (early[i] + (4 * rate) + late[i]) * (end - start) / 6)]);
            }
        }
    }

    public override double Next(ref int place, double now, double horizon, SeededRandom random, out int flow)
    {
        flow = NamedMatrix.Unnamed;
        var sums = cumulative[place];
        int cell = CellOf(times, now);
        double level =
            cell >= hazards.Count
                ? double.PositiveInfinity
                : double.Lerp(sums[cell], sums[cell + 1], (now - times[cell]) / (times[cell + 1] - times[cell]))
                    + Ziggurat.Exponential(random);
        if (level >= sums[^1])
        {
            return double.PositiveInfinity;
        }

        cell = CellOf(sums, level);
        int[] leaving = exits[place];
        var weights = leaving.Length <= 64 ? stackalloc double[leaving.Length] : new double[leaving.Length];
        for (int i = 0; i < leaving.Length; i++)
        {
            weights[i] = hazards[cell][leaving[i]];
        }

        int chosen = leaving[Choose(weights, Kernels.Sum.Of(weights), random)];
        (place, flow) = (chain.Transitions.To[chosen], chain.Transitions.Flows[chosen]);
        return Math.Max(
            now,
            double.Lerp(times[cell], times[cell + 1], (level - sums[cell]) / (sums[cell + 1] - sums[cell]))
        );
    }

    private static bool Differ(double[] first, double[] second, double length) =>
        first
            .Zip(second)
            .Any(rate =>
                Math.Abs(rate.First - rate.Second) is var change
                && change > 1e-3 * (rate.First + rate.Second)
                && change * length > 1e-8
            );

    /// <summary>The last index whose value is not above the given one.</summary>
    private static int CellOf(List<double> ascending, double value) =>
        ~ascending.BinarySearch(value, Comparer<double>.Create(static (item, sought) => item <= sought ? -1 : 1)) - 1;

    private double[] Rates(double time)
    {
        var rates = new double[chain.Matrix.Count];
        chain.Matrix.Read(time, rates);
        return rates;
    }

    private void Append(double end, double[] integrals)
    {
        times.Add(end);
        hazards.Add(integrals);
        for (int state = 0; state < exits.Length; state++)
        {
            cumulative[state].Add(cumulative[state][^1] + exits[state].Sum(i => integrals[i]));
        }

        if ((long)times.Count * (integrals.Length + exits.Length + 8) > MostNumbers)
        {
            throw new SolverException(
                $"The rates change too often to be simulated: by time {TextTable.Number(end)} their table has filled the memory set aside. "
                    + "Try a shorter horizon."
            );
        }
    }
}
