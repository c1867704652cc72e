using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>
/// A rough look at what becomes of the trace of live mass that a solver would like to leave out. However small it is,
/// it decides a mean if it lingers long enough, and makes the mean infinite if it stays for good. The forecast can
/// only allow the solver to stop. Whatever it finds amiss, the solver goes on to see for itself.
/// </summary>
/// <param name="MattersUntil">The elapsed time until which the trace matters; 0 if it does not.</param>
/// <param name="Share">About the share of the answer that it adds.</param>
/// <param name="IsSomeLost">Whether part of it misses the target.</param>
internal readonly record struct Forecast(double MattersUntil, double Share, bool IsSomeLost)
{
    /// <summary>The trace is followed until it is below this: in a small chain, and in a large one.</summary>
    private const double VanishingInSmall = 1e-100;

    private const double VanishingInLarge = 1e-40;

    /// <param name="question">The question.</param>
    /// <param name="solver">The solver, where it would stop.</param>
    /// <param name="value">The answer so far.</param>
    /// <param name="negligible">The share of it that may be left out.</param>
    public static Forecast Make(OpenQuestion question, ForwardSolver solver, double value, double negligible)
    {
        var scout = RoughSolver(question, solver);
        double vanishing = question.Source.StateCount <= SolveContext.SmallChain ? VanishingInSmall : VanishingInLarge;
        var (until, largest) = (0.0, 0.0);
        var (live, before) = (Live(), double.PositiveInfinity);
        vanishing = Math.Min(vanishing, 1e-12 * live);
        for (double elapsed = 2 * solver.Elapsed; live > vanishing; elapsed *= 2)
        {
            if (elapsed > OpenHorizon.LastWindow)
            {
                return new(live > OpenHorizon.Stalled * before ? double.PositiveInfinity : until, largest, IsLost());
            }

            double share = live * question.Worth(elapsed) / value;
            (until, largest) = (share > negligible ? elapsed : until, Math.Max(largest, share));
            try
            {
                scout.AdvanceUntil(question.Origin + elapsed, () => Live() <= vanishing);
            }
            catch (ModelException)
            {
                return new(elapsed, largest, IsLost());
            }

            (live, before) = (Live(), live);
        }

        return new(until, largest, IsLost());

        double Live() => scout.Holdings.In(question.IsLive);

        bool IsLost() => scout.Holdings.In(question.IsLost) > 0;
    }

    /// <summary>
    /// Whether each doubling of the time goes on keeping the same share of the live mass, for as long as a formula can
    /// have digits: 1 - CDF loses them with the mass, and S(n + 1) / S(n) with the number of steps.
    /// </summary>
    public static bool KeepsShare(OpenQuestion question, ForwardSolver solver, double share)
    {
        var scout = RoughSolver(question, solver);
        double live = scout.Holdings.In(question.IsLive);
        for (double elapsed = 2 * solver.Elapsed; live > 1e-13 && elapsed < 1e13; elapsed *= 2)
        {
            try
            {
                scout.AdvanceUntil(question.Origin + elapsed, () => false);
            }
            catch (ModelException)
            {
                return false;
            }

            double expected = share * live;
            live = scout.Holdings.In(question.IsLive);
            if (Math.Abs(live - expected) > 1e-3 * expected)
            {
                return false;
            }
        }

        return true;
    }

    private static ForwardIntegrator RoughSolver(OpenQuestion question, ForwardSolver solver)
    {
        var rates = question.IsDiscrete
            ? new StepsAsRates(question.Source, isSmooth: false, readsRewards: false)
            : question.Source;
        var loose = question.Context.With(question.Context.Options with { Tolerance = 1e-4 });
        var scout = new ForwardIntegrator(rates, solver.Mass, solver.Time, loose)
        {
            IsRough = true,
            Importance = solver.Importance,
            Effort = solver.Effort,
        };
        scout.Holdings.Continue(solver.Holdings);
        return scout;
    }
}
