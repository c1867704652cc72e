using MarkovDsl.Foundation;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Varying;

namespace MarkovDsl.Core.Varying;

/// <summary>Follows a time-varying chain without a horizon, over windows of time that double in length.</summary>
internal sealed class Pursuit
{
    /// <summary>The share of an answer that may be left out.</summary>
    public const double Negligible = 1e-12;

    /// <summary>The last window is 1e100 times the first.</summary>
    private const int MostWindows = 333;

    private const double MostSeconds = 20;

    private readonly March march;
    private readonly bool isDiscrete;
    private readonly WorkClock clock;
    private readonly string advice;
    private double window,
        stride = double.PositiveInfinity;
    private int windows,
        setbacks;

    public Pursuit(VaryingCore chain, March march, string advice, SolveContext context)
    {
        (this.march, this.advice, isDiscrete) = (march, advice, chain.IsDiscrete);
        clock = new("Following the rates to the end", advice, context);
        window = isDiscrete ? 1 : FirstWindow(chain);
    }

    public bool HasWindowsLeft => windows < MostWindows;

    /// <summary>
    /// Crosses the next window, or stops within it and gives true once the rest is negligible. Tables of probabilities
    /// end where everyone has died, so no step is read beyond that.
    /// </summary>
    /// <param name="rest">Given the window's length, the share of the answer that what still moves could add.</param>
    public bool Advance(Func<double, double> rest)
    {
        double end = march.Origin + window,
            left;
        while ((left = rest(window)) > Negligible && march.Time < end)
        {
            // A hazard written as f / (1 - F) turns to noise in its tail, where it need not be followed closely.
            march.Slack = Math.Clamp(1e-2 / left, 1, 1e9);
            if (isDiscrete)
            {
                march.AdvanceTo(
                    window < 4096 ? march.Time + 1 : Math.Min(end, march.Time + (window / 8)),
                    window,
                    Tick
                );
            }
            else
            {
                Stride(end, left, () => rest(window));
            }
        }

        (window, windows) = (2 * window, windows + 1);
        return left <= Negligible;
    }

    public SolverException Endless() =>
        new(
            $"The chain had not come to rest by {TextTable.Number(march.Time)}, and what the rates do later is not known. {advice}"
        );

    /// <summary>A time in which little happens, so that no rate is read far beyond where it matters.</summary>
    private static double FirstWindow(VaryingCore chain)
    {
        var matrix = chain.Matrix;
        double window = Math.Max(1e-6, 1e-3 * chain.Origin);
        while (
            window > Math.Max(1e-30, 1e-9 * chain.Origin)
            && Enumerable.Range(0, matrix.Count).Any(i => matrix.Probe(i, chain.Origin + window) * window > 1)
        )
        {
            window /= 16;
        }

        return window;
    }

    /// <summary>
    /// Goes on by so little that the rest falls about tenfold, and the slack keeps up with it. A rate that turns invalid
    /// is approached in shorter strides, since the answer may be complete before then.
    /// </summary>
    private void Stride(double end, double left, Func<double> rest)
    {
        stride = Math.Min(stride, window / 8);
        try
        {
            march.AdvanceTo(
                Math.Min(end, Math.Max(march.Time + stride, Math.BitIncrement(march.Time))),
                8 * window,
                Tick
            );
            stride *=
                left < 1 && rest() is > 0 and var after && after < left
                    ? Math.Clamp(2.3 / Math.Log(left / after), 0.25, 2)
                    : 2;
        }
        catch (ModelException) when (stride > 1e-14 * march.Time && ++setbacks < 200)
        {
            stride /= 4;
        }
    }

    private void Tick()
    {
        clock.Tick(march.Steps, null);
        if (clock.Seconds > MostSeconds)
        {
            throw Endless();
        }
    }
}
