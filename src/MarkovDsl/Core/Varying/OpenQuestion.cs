using MarkovDsl.Kernels;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>A question about varying rates that has no horizon: a moment of a passage, or the totals over all time.</summary>
/// <param name="Source">The rates, with no way out of the states at which a passage stops.</param>
/// <param name="Start">The distribution at the origin.</param>
/// <param name="Origin">When the chain starts.</param>
/// <param name="IsDiscrete">True if the rates are probabilities.</param>
/// <param name="IsLive">Whether mass in a state can still add to the answer.</param>
/// <param name="Context">The caller's options.</param>
internal sealed record OpenQuestion(
    VaryingSource Source,
    double[] Start,
    double Origin,
    bool IsDiscrete,
    Func<int, bool> IsLive,
    SolveContext Context
)
{
    /// <summary>A passage's target; null for the totals over all time, which are measured by the time in live states.</summary>
    public Func<int, bool>? Target { get; init; }

    /// <summary>The k of E[T^k; the target is reached]: 0, 1 or 2.</summary>
    public int Moment { get; init; } = 1;

    /// <summary>The time about which the second moment is taken.</summary>
    public double Centre { get; init; }

    /// <summary>Whether the time in each state and the source's counters are wanted.</summary>
    public bool Accumulates { get; init; }

    public double DiscountRate { get; init; }

    /// <summary>In steps, the weight of the state at each step, if that is not simply its discount.</summary>
    public Func<long, double>? StateWeight { get; init; }

    /// <summary>The discount as a continuous rate.</summary>
    public double Decay => IsDiscrete ? NearZero.Log1p(DiscountRate) : DiscountRate;

    public string Advice =>
        Target is null
            ? "Ask for TotalOver a horizon, or give a discount rate."
            : "Ask for Within(t) or Reliability(t) up to a horizon, or freeze the rates with FrozenAt.";

    /// <summary>Whether mass in a state has missed the target for good.</summary>
    public bool IsLost(int state) => Target is not null && !IsLive(state) && !Target(state);

    /// <summary>About what a unit of mass that is live at an elapsed time adds to the answer, unless it lingers.</summary>
    public double Worth(double elapsed) =>
        DiscountRate > 0
            ? Math.Exp(-Decay * (Origin + elapsed)) * (1 + (1 / Decay))
            : Math.Pow(elapsed + Centre, Moment);

    /// <summary>What a solver has added to the answer.</summary>
    public double ValueOf(ForwardSolver solver) =>
        Target is null
            ? solver.Occupancy.Where((_, state) => IsLive(state)).Sum()
            : Math.Max(0, solver.Moments[Moment]);

    public ForwardSolver Begin(Effort effort) =>
        IsDiscrete
            ? new StepRecursion(Source, Start, Origin, Context)
            {
                Accumulates = Accumulates,
                DiscountRate = DiscountRate,
                StateWeight = StateWeight,
                Target = Target,
                Centre = Centre,
                Effort = effort,
            }
            : Integrator(Source, Start, Origin, effort);

    /// <summary>A solver in continuous time for this question, which may begin later than the chain.</summary>
    public ForwardIntegrator Integrator(VaryingSource rates, double[] mass, double time, Effort effort) =>
        new(rates, mass, time, Context)
        {
            Accumulates = Accumulates,
            DiscountRate = Decay,
            Target = Target,
            Epoch = Origin,
            Centre = Centre,
            Effort = effort,
        };
}
