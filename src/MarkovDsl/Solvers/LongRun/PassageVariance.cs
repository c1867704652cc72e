using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Matrices;

namespace MarkovDsl.Solvers.LongRun;

/// <summary>
/// The variance of the time T to absorption. With N the inverse of D - A, x = start N and y = x N, the mean is sum(x)
/// and E[T^2] is 2 sum(y), less the mean in discrete time (Neuts, 1981). When T is nearly certain, subtracting the
/// squared mean cancels the digits. Then the variance is summed from the jumps of the martingale t + m(X_t) instead,
/// where m = N 1 is the mean time left, and every term is a square.
/// </summary>
internal static class PassageVariance
{
    private const double HarmlessCancellation = 16;
    private const double LeastRate = 1e-300;

    /// <param name="fate">The chain, with its targets absorbing.</param>
    /// <param name="stay">In discrete time, each state's chance of staying put.</param>
    /// <param name="transit">x.</param>
    /// <param name="second">y.</param>
    /// <param name="context">The caller's options.</param>
    public static double Of(Absorption fate, double[]? stay, Occupancy transit, Occupancy second, SolveContext context)
    {
        var mean = transit.Total;
        if (mean.IsZero)
        {
            return 0;
        }

        var moment = second.Total * 2.0;
        double kept = 1 - (double)(mean * mean / moment) - (stay is null ? 0 : (double)(mean / moment));
        if (kept * HarmlessCancellation >= 1)
        {
            return Occupancy.Narrow(moment * kept, "The variance");
        }

        double momentError = (3 * transit.Accuracy.Error) + second.Accuracy.Error;
        (double Value, double Error) fromMoments = ((double)moment * kept, (double)moment * momentError);
        var fromJumps = SumJumps(fate, stay, transit, context);
        var (variance, error) = fromJumps.Value == 0 || fromJumps.Error < fromMoments.Error ? fromJumps : fromMoments;

        // Both errors are worst cases, which overstate rounding by orders of magnitude on long chains.
        return variance == 0 || (double.IsFinite(variance) && error <= 1000 * context.Tolerance * variance)
            ? variance
            : throw new SolverException(
                FormattableString.Invariant(
                    $"The variance is about {variance:G3}, too small beside the squared mean to be found to the tolerance. "
                ) + "Loosen Tolerance, or use Quantile to see the spread."
            );
    }

    private static (double Value, double Error) SumJumps(
        Absorption fate,
        double[]? stay,
        Occupancy transit,
        SolveContext context
    )
    {
        var moves = fate.Rates;
        var (left, accuracy) = TimeLeft(fate, transit, null, context);

        // After an elimination, neighbours share all of their error but the last roundings.
        double noise = accuracy.Method == SolverMethod.Elimination ? 4 * Rounding.Unit : accuracy.Error;
        double mean = Sum.OfProducts(fate.Start, left);
        Sum variance = default;
        double error = 0;
        for (int state = 0; state < moves.Size; state++)
        {
            Add(fate.Start[state], left[state] - mean, fate.Start[state] < 1 ? mean : 0);
            double time = (double)transit.Values[state];
            Add(time * (stay?[state] ?? 0), 1, 0);
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                Add(time * moves.Rates[k], left[moves.Columns[k]] - left[state] + (stay is null ? 0 : 1), left[state]);
            }
        }

        return (variance.Value, error);

        void Add(double count, double jump, double magnitude)
        {
            variance.Add(count * jump * jump);
            error += count * noise * magnitude * ((2 * Math.Abs(jump)) + (noise * magnitude));
        }
    }

    /// <summary>m, by a forward solve: on the chain reversed in time, the source x has the occupancy x_i m_i.</summary>
    /// <param name="fate">The chain, with its targets absorbing.</param>
    /// <param name="transit">x.</param>
    /// <param name="stays">The time that a step in each state stands for, if it is not 1.</param>
    /// <param name="context">The caller's options.</param>
    public static Solution TimeLeft(Absorption fate, Occupancy transit, double[]? stays, SolveContext context)
    {
        var moves = fate.Rates;
        var x = transit.Values;
        int sink = moves.Size;
        var from = new List<int>();
        var to = new List<int>();
        var rates = new List<double>();
        for (int state = 0; state < sink; state++)
        {
            if (!fate.Transient[state])
            {
                continue;
            }

            Reverse(state, sink, fate.Start[state]);
            for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
            {
                Reverse(moves.Columns[k], state, x[state] * moves.Rates[k]);
            }
        }

        var reversed = new RowLayout(sink + 1, from, to).Fill([.. rates]);
        var (weighted, accuracy) = OccupancySolver.Solve(
            reversed,
            [.. fate.Transient, false],
            [.. x.Select((time, state) => time.IsZero || stays is null ? time : time * stays[state]), default],
            0,
            [],
            context
        );
        return new([.. x.Select((time, state) => time.IsZero ? 0 : (double)(weighted[state] / time))], accuracy);

        void Reverse(int source, int target, ExtendedRange flow)
        {
            if (!x[source].IsZero && !flow.IsZero)
            {
                from.Add(source);
                to.Add(target);
                rates.Add(Math.Max((double)(flow / x[source]), LeastRate));
            }
        }
    }
}
