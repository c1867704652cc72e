using MarkovDsl.Core;
using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Missions;

/// <summary>How totals weigh mission time: by exp(-rate s) or, in steps, by (1 + rate)^-k.</summary>
internal readonly record struct Discounting(double Rate, CycleCounting Counting, bool IsDiscrete)
{
    /// <summary>The number of cycles in the total, which Simpson's rule needs to know.</summary>
    public long Cycles { get; init; }

    /// <summary>The rate as one in continuous time.</summary>
    public double Decay => IsDiscrete ? NearZero.Log1p(Rate) : Rate;

    public double Weight(double time) => Math.Exp(-Decay * time);

    /// <summary>
    /// Simpson's rule as the share of each cycle that counts the state at its start; the rest counts that at its end.
    /// The shares 1/3, 2/3 add up to the weights 1/3, 4/3, 1/3, and 3/8, 1/2, 5/8 to those of the three-eighths rule.
    /// </summary>
    public double SimpsonShareOfStart(long cycle)
    {
        if (Cycles == 1)
        {
            return 0.5;
        }

        long paired = Cycles % 2 == 0 ? Cycles : Cycles - 3;
        return cycle < paired ? (1 + (cycle % 2)) / 3.0 : (3 + cycle - paired) / 8.0;
    }

    /// <summary>The discounted time that a state which is held from time 0 collects.</summary>
    public double Held(double duration)
    {
        if (Rate == 0)
        {
            return duration;
        }

        double atStarts = NearZero.Expm1(-Decay * duration) / (IsDiscrete ? NearZero.Expm1(-Decay) : -Decay);
        double atEnds = atStarts / (1 + Rate);
        return Accumulation.Counted([atStarts], () => [atEnds], Counting)[0];
    }
}
