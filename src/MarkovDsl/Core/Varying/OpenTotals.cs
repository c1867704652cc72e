using MarkovDsl.Kernels;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>
/// The totals of a chain with varying rates over all time. It is followed until the live mass, discounted, no longer
/// matters; what has come to rest by then stays where it is.
/// </summary>
/// <param name="Limit">The chain up to then.</param>
/// <param name="Occupancy">The time in each state, which is infinite where undiscounted mass rests.</param>
/// <param name="LaterSteps">The discounted number of steps, or the time, that comes after the limit.</param>
internal sealed record OpenTotals(Limit Limit, double[] Occupancy, double LaterSteps)
{
    /// <summary>A last step that is never reached, and that leaves Simpson's rule an even number of cycles.</summary>
    private const long Never = 1L << 62;

    /// <param name="question">The chain, its live states and the discount.</param>
    /// <param name="counting">In steps, how cycles are counted.</param>
    public static OpenTotals Of(OpenQuestion question, CycleCounting counting)
    {
        long first = (long)question.Origin;
        var weights = question.IsDiscrete
            ? new CycleWeights(first, first + Never, question.DiscountRate, counting)
            : null;
        question = question with
        {
            Accumulates = true,
            StateWeight = weights is null || counting == CycleCounting.Start ? null : weights.State,
        };
        var limit = OpenHorizon.Solve(question);
        var (last, decay) = (limit.Legs[^1], question.Decay);
        if (limit.Extrapolated > question.Context.Tolerance || !double.IsFinite(limit.Value))
        {
            throw OpenHorizon.Endless(question, last.Time);
        }

        double laterMoves = Math.Exp(-decay * question.Origin) * Math.Exp(-decay * last.Elapsed) / decay;
        double laterStates = laterMoves;
        if (last is StepRecursion)
        {
            // The weights of all countings repeat every two steps, apart from the discount.
            long step = (long)last.Time;
            laterStates = (weights!.State(step) + weights.State(step + 1)) / Math.Abs(NearZero.Expm1(-2 * decay));
            laterMoves = weights.Move(step) / Math.Abs(NearZero.Expm1(-decay));
        }

        var (times, mass) = (limit.Occupancy, limit.Mass);
        for (int state = 0; state < times.Length; state++)
        {
            bool stays = mass[state] > 0 && (decay > 0 || !question.IsLive(state));
            times[state] += stays ? mass[state] * laterStates : 0;
        }

        return new(limit, times, laterMoves);
    }

    /// <summary>
    /// Whether a state seems to have no way out and to earn nothing, at any time from an origin on. Its row is read at
    /// each of the first steps, and then at ever wider intervals until it fails, as a table does at its end.
    /// </summary>
    public static bool IsAtRest(VaryingSource source, int state, double origin, bool isDiscrete)
    {
        var row = new VaryingRow();
        for (double elapsed = isDiscrete ? 0 : 1e-6; elapsed < 1e15;)
        {
            row.Clear();
            try
            {
                source.Read(state, origin + elapsed, row);
                source.ReadRewards(state, origin + elapsed, row);
            }
            catch (ModelException)
            {
                return elapsed > 1e-6;
            }

            for (int i = 0; i < row.Count; i++)
            {
                if (row.Values[i] != 0 && row.Terms[i].Target != state)
                {
                    return false;
                }
            }

            double stride = elapsed < 1e4 ? elapsed / 64 : elapsed / 4;
            elapsed = source.Varies(state) ? elapsed + (isDiscrete ? Math.Ceiling(stride + 0.01) : stride) : 1e15;
        }

        return true;
    }
}
