using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Features.Fitting;

/// <summary>
/// The likelihood of many intervals on one continuous chain, at the cost of a polynomial for each. With q the largest
/// exit rate and P = I + Q / q, uniformization gives the likelihood of going from i to j in a time t as
/// exp(-q t) sum c(n) (q t)^n / n!. For a visit c(n) is P^n(i, j), and for an exact entry it is the sum over k of
/// P^n(i, k) Q(k, j). The c(n) do not depend on t, so they are found once for each move. Nothing is subtracted, so a
/// rare move keeps its digits.
/// </summary>
internal sealed class IntervalSeries(RateMatrix rates, IntervalTable table)
{
    /// <summary>Beyond this q t the sum would overflow, and squaring is quicker.</summary>
    private const double LargestMean = 500;

    private const int Batch = 256;

    private readonly double clock = Math.Max(TensorPrimitives.Max<double>(rates.ExitRates), 1e-200);

    public bool CanServe(ReadOnlySpan<ObservedMove> moves) => clock * Longest(moves) <= LargestMean;

    /// <summary>Adds the likelihood of moves that all begin in one state.</summary>
    /// <param name="moves">The moves: visits and exact entries.</param>
    /// <param name="indices">The chain's number for each observed state.</param>
    /// <param name="score">The sum to add to.</param>
    public void Add(ReadOnlySpan<ObservedMove> moves, int[] indices, ref Score score)
    {
        var coefficients = Coefficients(moves, indices);
        for (int m = 0; m < moves.Length; m++)
        {
            AddMove(moves[m], CollectionsMarshal.AsSpan(coefficients[m]), ref score);
        }
    }

    /// <summary>The number of terms after which a Poisson distribution of this mean has less than 1e-17 left.</summary>
    private static int Terms(double mean) => (int)(mean + (9 * Math.Sqrt(mean))) + 12;

    private double Longest(ReadOnlySpan<ObservedMove> moves)
    {
        double longest = 0;
        foreach (var move in moves)
        {
            longest = Math.Max(longest, table.Lengths(move)[^1]);
        }

        return longest;
    }

    /// <summary>The c(n) of each move, with enough terms after the first that is not 0.</summary>
    private List<double>[] Coefficients(ReadOnlySpan<ObservedMove> moves, int[] indices)
    {
        int terms = Terms(clock * Longest(moves));
        var coefficients = new List<double>[moves.Length];
        var inflows = new double[]?[moves.Length];
        for (int m = 0; m < moves.Length; m++)
        {
            coefficients[m] = new(terms + 4);
            inflows[m] = moves[m].Sighting == Sighting.Entry ? RatesInto(indices[moves[m].To]) : null;
        }

        var (now, next) = (new double[rates.Size], new double[rates.Size]);
        now[indices[moves[0].From]] = 1;
        var isReached = new bool[moves.Length];
        for (int n = 0, end = terms; n < end; n++)
        {
            for (int m = 0; m < moves.Length; m++)
            {
                double value = inflows[m] is { } into
                    ? TensorPrimitives.Dot<double>(now, into)
                    : now[indices[moves[m].To]];
                coefficients[m].Add(value);
                if (!isReached[m] && n < rates.Size)
                {
                    (isReached[m], end) = (value > 0, n + terms);
                }
            }

            Step(now, next);
            (now, next) = (next, now);
        }

        return coefficients;
    }

    private double[] RatesInto(int target)
    {
        var into = new double[rates.Size];
        for (int state = 0; state < into.Length; state++)
        {
            into[state] = rates[state, target];
        }

        return into;
    }

    private void Step(double[] now, double[] next)
    {
        var (exits, starts, columns, values) = (rates.ExitRates, rates.RowStart, rates.Columns, rates.Rates);
        Array.Clear(next);
        for (int state = 0; state < now.Length; state++)
        {
            double share = now[state] / clock;
            next[state] += share * (clock - exits[state]);
            for (int k = starts[state]; share > 0 && k < starts[state + 1]; k++)
            {
                next[columns[k]] += share * values[k];
            }
        }
    }

    /// <summary>Horner's rule on a batch of lengths at once, in the ratio of each to the batch's longest.</summary>
    private void AddMove(ObservedMove move, ReadOnlySpan<double> coefficients, ref Score score)
    {
        var lengths = table.Lengths(move);
        int leadingZeros = Math.Max(0, coefficients.IndexOfAnyExcept(0));
        Span<double> scaled =
            coefficients.Length <= 1024 ? stackalloc double[coefficients.Length] : new double[coefficients.Length];
        Span<double> scratch = stackalloc double[2 * Math.Min(Batch, lengths.Length)];
        for (int first = 0; first < lengths.Length; first += Batch)
        {
            var batch = lengths.Slice(first, Math.Min(Batch, lengths.Length - first));
            double mean = clock * batch[^1];
            int terms = Math.Min(coefficients.Length, leadingZeros + Terms(mean));
            double weight = 1;
            for (int n = 0; n < terms; n++)
            {
                scaled[n] = coefficients[n] * weight;
                weight *= mean / (n + 1);
            }

            var ratios = scratch[..batch.Length];
            var sums = scratch.Slice(batch.Length, batch.Length);
            TensorPrimitives.Divide(batch, batch[^1] > 0 ? batch[^1] : 1, ratios);
            sums.Clear();
            for (int n = terms - 1; n >= 0; n--)
            {
                TensorPrimitives.MultiplyAdd<double>(sums, ratios, scaled[n], sums);
            }

            int row = table.Rows(move)[first + Math.Max(0, sums.IndexOf(0))];
            TensorPrimitives.Log<double>(sums, sums);
            TensorPrimitives.MultiplyAdd(batch, -clock, sums, sums);
            score.Add(TensorPrimitives.Dot(sums, table.Counts(move).Slice(first, batch.Length)), row);
        }
    }
}
