using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Transient.Krylov;

/// <summary>The discounted time that mass which fades as exp(-decay t) spends before and after it has gone.</summary>
internal static class FadingTotals
{
    /// <summary>
    /// The second is the whole span less the first, which cancels if the decay is slow. So both are built up by
    /// doubling a short span, from positive terms alone.
    /// </summary>
    public static (double Staying, double Gone) Of(TransientProblem problem, double decay, double span)
    {
        int last = Math.ILogB(span);
        int first = 0;
        if (!problem.IsDiscrete)
        {
            first = Math.Min(last, -Math.ILogB(Math.Max(decay + problem.Discount, double.Epsilon))) - 60;
        }

        double length = Math.ScaleB(1, first);
        (double Staying, double Gone) whole = (length, problem.IsDiscrete ? 0 : decay * length * length / 2);
        (double Staying, double Gone) total = (0, 0);
        for (int exponent = first; exponent <= last; exponent++, length *= 2)
        {
            double digits = Math.Floor(Math.ScaleB(span, -exponent));
            total = digits % 2 == 1 ? Join(whole, total, length) : total;
            whole = Join(whole, whole, length);
        }

        return total;

        (double, double) Join((double Staying, double Gone) early, (double Staying, double Gone) late, double between)
        {
            double kept = Math.Exp(-problem.Discount * between);
            double left = -NearZero.Expm1(-decay * between);
            return (
                early.Staying + (kept * Math.Exp(-decay * between) * late.Staying),
                early.Gone + (kept * (late.Gone + (left * late.Staying)))
            );
        }
    }
}
