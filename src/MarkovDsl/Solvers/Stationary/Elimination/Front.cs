using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Stationary.Elimination;

/// <summary>
/// State elimination in a dense matrix (Grassmann, Taksar and Heyman, "Regenerative analysis and steady state
/// distributions for Markov chains", 1985). Removing state k, whose rates to the states that remain sum to s(k), adds
/// a(i,k) a(k,j) / s(k) to each a(i,j); afterwards x(k) is the sum of x(i) a(i,k) / s(k). Nothing is subtracted, so
/// every entry keeps its digits.
/// </summary>
internal static class Front
{
    /// <summary>From this size on, it pays to eliminate a panel of states and apply them in one matrix product.</summary>
    public const int ExtendedRange = 40;

    /// <summary>
    /// Eliminates the states from <paramref name="last"/> down to <paramref name="first"/>, all later ones being gone.
    /// Leaves s(k) on the diagonal and a(i,k) above it. With <paramref name="inPanel"/>, the rates among the states
    /// that remain get one matrix product, in double precision. False if the range of the numbers ran out.
    /// </summary>
    public static bool Eliminate<T>(Span<T> rates, int size, int first, int last, bool inPanel)
        where T : unmanaged, IMagnitude<T>
    {
        int deferred = inPanel ? first : 0;
        for (int k = last; k >= first; k--)
        {
            var row = rates.Slice(k * size, k);
            T exit = default,
                leastOut = T.From(double.MaxValue),
                leastIn = T.From(1);
            foreach (var rate in row)
            {
                exit += rate;
                leastOut = T.Least(leastOut, rate);
            }

            rates[(k * size) + k] = exit;
            foreach (ref var rate in row)
            {
                rate /= exit;
            }

            for (int i = 0; i < k; i++)
            {
                var entering = rates[(i * size) + k];
                if (!entering.IsZero)
                {
                    int from = i < deferred ? deferred : 0;
                    leastIn = T.Least(leastIn, entering);
                    T.AddMultiple(rates[((i * size) + from)..], row[from..], entering);
                }
            }

            if (!exit.IsInRange || !(leastOut / exit * leastIn).IsInRange)
            {
                return false;
            }
        }

        if (inPanel)
        {
            T.AddPanel(rates, size, first, last + 1 - first);
        }

        return true;
    }
}
