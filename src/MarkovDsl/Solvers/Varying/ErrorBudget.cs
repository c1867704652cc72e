using MarkovDsl.Kernels;

namespace MarkovDsl.Solvers.Varying;

/// <summary>How far a step is from a better one.</summary>
/// <param name="Summed">In the 1-norm.</param>
/// <param name="Relative">Relatively, in the entry where that is largest.</param>
internal readonly record struct StepError(double Summed, double Relative)
{
    public bool IsWithin(StepError other) => Summed <= other.Summed && Relative <= other.Relative;

    public StepError Times(double factor) => new(factor * Summed, factor * Relative);

    public StepError Or(StepError other) => new(Math.Max(Summed, other.Summed), Math.Max(Relative, other.Relative));
}

/// <summary>
/// Shares the tolerance out among the steps, and adds up what they and the fitted rates have used. A chain never
/// magnifies an error in the 1-norm, so the sum covers the whole. Step n may use a part in proportion to
/// 1 / (n log² n), which has a finite sum however many steps there turn out to be.
/// </summary>
/// <param name="tolerance">The question's.</param>
internal sealed class ErrorBudget(double tolerance)
{
    /// <summary>Two half steps are at least 256 times as good as the whole, even where stiffness lowers the order.</summary>
    private const double Gain = 128;

    /// <summary>A difference up to this may be nothing but rounding.</summary>
    private const double Indistinct = 1024 * Rounding.Unit;

    private double used;
    private double noiseSquared;
    private long steps;

    /// <summary>For each curve of the panel, how often its terms would have fired at their largest rates.</summary>
    private double[] exposures = [];

    /// <summary>Whether steps are so dear that they should use up more of the tolerance, as in a large chain.</summary>
    public bool IsThrifty { get; set; }

    /// <summary>The next step's share of the question's span; 0 if there is no horizon.</summary>
    public double StepShare { get; set; }

    /// <summary>The relative error that a rate's polynomial may have.</summary>
    public double RateTolerance => Math.Clamp(tolerance / 20, 1e-15, 1e-9);

    /// <summary>How far any entry of a whole step may be from its halves, relatively.</summary>
    public double Relative => Math.Clamp((IsThrifty ? 200 : 20) * tolerance, 1e-11, 2e-3);

    /// <summary>The error that the next step may add.</summary>
    public double Allowance =>
        tolerance
        * Math.Max(2.3 / ((steps + 100) * Math.Pow(Math.Log(steps + 100), 2)), IsThrifty ? StepShare / 10 : 0);

    /// <summary>The error in the 1-norm that the stages of the next step may have.</summary>
    public double StageAllowance => Allowance / 8;

    /// <summary>The ratio of a step's error to what is allowed.</summary>
    public double Excess(StepError error) =>
        Math.Max(error.Summed / ((Gain * Allowance) + Indistinct), error.Relative / Relative);

    /// <summary>What to charge for a whole step like one that was so far from its halves; null if that is too much.</summary>
    public StepError? OfWhole(StepError gap)
    {
        var error = new StepError(2 * Math.Max(0, gap.Summed - (32 * Rounding.Unit)), gap.Relative).Times(Gain);
        return Excess(error) <= 0.5 ? error : null;
    }

    public void Charge(StepError error)
    {
        used += Math.Max(0, error.Summed - Indistinct) / Gain;
        used += IsThrifty ? StageAllowance : 0;
        steps++;
    }

    /// <summary>Notes that mass has met a curve that may be in doubt.</summary>
    public void Expose(int curve, double firings)
    {
        if (curve >= exposures.Length)
        {
            Array.Resize(ref exposures, 2 * (curve + 1));
        }

        exposures[curve] += firings;
    }

    /// <summary>Books the doubts of a panel, before its curves are forgotten.</summary>
    public void Close(CurveTable curves)
    {
        (used, noiseSquared) = WithDoubts(curves);
        Array.Clear(exposures);
    }

    public void Restart()
    {
        (used, noiseSquared, steps) = (0, 0, 0);
        Array.Clear(exposures);
    }

    /// <summary>The error so far: apart from noisy rates, and four standard errors of what those add.</summary>
    public (double Error, double Noise) Total(CurveTable curves, double bias)
    {
        var (error, squares) = WithDoubts(curves);
        double rounding = (128 + (32 * Math.Sqrt(steps))) * Rounding.Unit;
        return (error + (2 * bias) + rounding, 4 * Math.Sqrt(squares));
    }

    /// <summary>A relative error in a rate moves the distribution by a few times itself, however often it fires.</summary>
    private (double Error, double NoiseSquared) WithDoubts(CurveTable curves)
    {
        var (error, squares) = (used, noiseSquared);
        for (int curve = 0; curves.HasDoubts && curve < Math.Min(curves.Count, exposures.Length); curve++)
        {
            error += Math.Min(exposures[curve], 16) * curves[curve].Doubt;
            squares += Math.Pow(Math.Min(exposures[curve], 2) * curves[curve].Noise, 2);
        }

        return (error, squares);
    }
}
