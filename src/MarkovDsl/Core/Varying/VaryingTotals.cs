using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Stationary.Elimination;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>
/// The totals of a time-varying chain over all time. It is followed until the mass that can still move, discounted, no
/// longer matters; what has come to rest by then stays where it is.
/// </summary>
internal static class VaryingTotals
{
    public static Outcome Forever(VaryingCore chain, double discountRate, CycleCounting counting, SolveContext context)
    {
        var (list, moves) = (chain.Transitions, new double[chain.Size]);
        foreach (
            int i in Enumerable
                .Range(0, list.Count)
                .Where(i => list.From[i] != list.To[i] || list.NameOf(i) is not null)
        )
        {
            moves[list.From[i]] = 1;
        }

        var march = chain.Begin(context, discountRate);
        var pursuit = new Pursuit(chain, march, "Ask for TotalOver a horizon, or give a discount rate.", context);
        double decay = chain.IsDiscrete ? NearZero.Log1p(discountRate) : discountRate;
        while (!pursuit.Advance(Rest))
        {
            if (!pursuit.HasWindowsLeft)
            {
                throw pursuit.Endless();
            }
        }

        VaryingCore.Require(march.Accuracy, context);
        var mass = march.Mass;
        double tail = Math.Exp(-decay * march.Time) / (chain.IsDiscrete ? -NearZero.Expm1(-decay) : decay);
        var values = Accumulation.Counted(
            Extended(march.Occupancy, tail),
            () => Extended(((StepMarch)march).EndOccupancy, tail / (1 + discountRate)),
            counting
        );
        return chain.Outcome(values, () => march.Fired, march);

        double Rest(double window) =>
            Sum.OfProducts(march.Mass, moves) * Math.Exp(-decay * march.Time) is > 0 and var moving
                ? moving * window / Sum.OfProducts(march.Occupancy, moves)
                : 0;

        double[] Extended(double[] times, double rest) =>
            [
                .. times.Select(
                    (time, state) => moves[state] == 0 && mass[state] > 0 ? time + (mass[state] * rest) : time
                ),
            ];
    }
}
