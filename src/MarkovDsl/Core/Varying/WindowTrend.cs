namespace MarkovDsl.Core.Varying;

/// <summary>
/// How an answer and the live mass change from one doubling of the time to the next. Under a power law both change by
/// a constant ratio, and the rest of the answer is a geometric series.
/// </summary>
internal sealed class WindowTrend
{
    private double value;
    private double live;
    private double ratio;
    private double earlierRatio;
    private double earlierLiveRatio;

    /// <summary>What the last window added.</summary>
    public double Gain { get; private set; }

    /// <summary>The share of the live mass that the last window kept.</summary>
    public double LiveRatio { get; private set; }

    public bool IsStalled => LiveRatio > OpenHorizon.Stalled;

    public bool IsPowerLaw => !IsStalled && Math.Abs(LiveRatio - earlierLiveRatio) < 1e-6 * LiveRatio;

    public void Add(double newValue, double newLive)
    {
        (earlierRatio, ratio) = (ratio, Gain > 0 ? (newValue - value) / Gain : 0);
        (earlierLiveRatio, LiveRatio) = (LiveRatio, live > 0 ? newLive / live : 0);
        (Gain, value, live) = (newValue - value, newValue, newLive);
    }

    /// <summary>What all later windows add, which may be infinite, and its error; null if the trend does not tell.</summary>
    public (double Tail, double Error)? Rest(double tolerance)
    {
        if (Gain <= 1e-13 * value && ratio < 0.99)
        {
            return (0, Math.Abs(Gain));
        }

        if (ratio >= 1 - 1e-7)
        {
            return (double.PositiveInfinity, 0);
        }

        double tail = Gain * ratio / (1 - ratio);
        double error = tail * Math.Abs(ratio - earlierRatio) / (1 - ratio);
        return error <= tolerance * (value + tail) / 4 ? (tail, error) : null;
    }
}
