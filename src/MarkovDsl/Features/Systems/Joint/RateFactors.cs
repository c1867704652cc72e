namespace MarkovDsl.Features.Systems.Joint;

/// <summary>What the couplings do, in one state, to the rates of one component.</summary>
internal struct RateFactors
{
    /// <summary>The factor on rates out of up states, for the mean copy.</summary>
    public double Wear;

    /// <summary>The same for the copy that is worked hardest, which sets the pace of a common cause.</summary>
    public double PeakWear;

    /// <summary>The factor on moves from down states to up states.</summary>
    public double Repair;

    /// <summary>How many times longer than alone one more failed copy would wait. It only guides the exploration.</summary>
    public double Delay;

    public static RateFactors None =>
        new()
        {
            Wear = 1,
            PeakWear = 1,
            Repair = 1,
            Delay = 1,
        };

    /// <summary>The factor on a move.</summary>
    public readonly double For(bool fromDown, bool toDown)
    {
        if (!fromDown)
        {
            return Wear;
        }

        return toDown ? 1 : Repair;
    }
}
