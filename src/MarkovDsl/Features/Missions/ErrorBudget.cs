using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Missions;

/// <summary>
/// Shares a question's tolerance among the phases that are solved for it, since their errors add up, and counts their
/// work. One thread at a time.
/// </summary>
/// <param name="context">The caller's options.</param>
internal sealed class ErrorBudget(SolveContext context)
{
    /// <summary>No solver is asked for less than this, which is about what rounding leaves of any answer.</summary>
    private const double LeastShare = 4e-15;

    private const double Loosening = 8;

    /// <summary>The operations that it takes to set up a phase, however small.</summary>
    private const double Overhead = 2e4;

    private readonly WorkMeter meter = new(
        "Repeating the mission",
        "Try a shorter horizon, or phases with constant rates and fewer states.",
        context
    );

    private double share = context.Tolerance;
    private double operations;

    public SolveContext Context => context;

    /// <summary>Says how many errors will add up.</summary>
    public void Expect(double solves) =>
        share = Math.Min(context.Tolerance, Math.Max(LeastShare, context.Tolerance / (solves + 1)));

    /// <summary>Solves to the share of the tolerance or, from now on, to the nearest that the solver can reach.</summary>
    public T Solve<T>(Func<SolveContext, T> solve)
    {
        while (true)
        {
            try
            {
                return solve(context.With(context.Options with { Tolerance = share }));
            }
            catch (SolverException refusal) when (share < context.Tolerance)
            {
                double reached = refusal.Reached?.Error ?? context.Tolerance;
                double next = reached < Loosening * Loosening * share ? 2 * reached : Loosening * Loosening * share;
                share = Math.Min(context.Tolerance, Math.Max(2 * share, next));
            }
        }
    }

    /// <summary>Notes the work that a phase took.</summary>
    public void Spend(Stage phase, Accuracy solved)
    {
        double size = phase.Core.Size;
        double each =
            solved.Method == SolverMethod.Squaring ? size * size * size : 10 * (size + phase.Core.Graph.EntryCount);
        operations += Overhead + ((solved.Iterations + 1) * each);
    }

    /// <summary>Reports the passes that are done, and refuses to go on if the rest would take hours.</summary>
    public void Count(long passes, double? fraction)
    {
        meter.Count(operations, passes, fraction);
        operations = 0;
    }

    /// <summary>Refuses a sum of errors that is above the tolerance, or a multiple that is all that is promised.</summary>
    public Accuracy Require(Accuracy total, double leeway = 1) =>
        total.Error <= leeway * context.Tolerance
            ? total
            : throw new SolverException(
                FormattableString.Invariant(
                    $"The errors of the mission's phases add up to more than the tolerance {context.Tolerance:0.0e+0}: {total}. "
                ) + "Loosen SolverOptions.Tolerance, or ask about fewer repeats.",
                total
            );
}
