using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Graphs;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>
/// Tells whether the trace of mass that a passage leaves behind stays for good, because the rates out of its states
/// die away. However small it is, the mean is then infinite. The rates are sampled at times well after the present.
/// </summary>
internal static class FadingRates
{
    /// <summary>Samples begin at this many times the elapsed time.</summary>
    private const double Soonest = 8;

    /// <summary>Whether the march has mass in a live state that no lasting transitions lead out of.</summary>
    public static bool Strand(VaryingCore chain, March march, double[] live, SolveContext context)
    {
        double elapsed = march.Time - march.Origin;
        if (!IsStranded(samples: 16))
        {
            return false;
        }

        if (chain.IsDiscrete)
        {
            // One step with a probability of 1 would still sweep it away.
            march.AdvanceTo(
                march.Origin + (Soonest * elapsed),
                elapsed,
                context.CancellationToken.ThrowIfCancellationRequested
            );
        }

        return IsStranded(chain.IsDiscrete ? 1 << 14 : 1 << 20);

        bool IsStranded(int samples)
        {
            var mass = march.Mass;
            int[] held = [.. Enumerable.Range(0, live.Length).Where(state => live[state] * mass[state] > 0)];
            if (held.Length == 0)
            {
                return false;
            }

            int[] lasting =
            [
                .. Enumerable
                    .Range(0, chain.Matrix.Count)
                    .Where(i => !chain.Matrix.Varying.Contains(i) || Lasts(i, samples)),
            ];
            var canLeave = Reachability.From(
                chain.Transitions.Pick(lasting).Reversed().Graph(),
                Array.ConvertAll(live, weight => 1 - weight)
            );
            return held.Any(state => !canLeave[state]);
        }

        // Rates that sum to less than 1/t leave a tail without a mean. A rate that cannot be read is taken to last.
        bool Lasts(int transition, int samples)
        {
            double range = chain.IsDiscrete ? 128 : 1e5;
            try
            {
                return Enumerable
                    .Range(0, samples)
                    .Select(sample => march.Origin + (Soonest * elapsed * Math.Pow(range, (double)sample / samples)))
                    .Any(time =>
                        chain.Matrix.Probe(transition, time) * time * chain.Matrix.Count is not (>= 0 and < 1)
                    );
            }
            catch (ModelException)
            {
                return true;
            }
            finally
            {
                context.CancellationToken.ThrowIfCancellationRequested();
            }
        }
    }
}
