using MarkovDsl.Core;
using MarkovDsl.Modelling;

namespace MarkovDsl;

/// <summary>The long-run share of time in each state, from the chain's start.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class LongRun<TState> : Distribution<TState>
    where TState : notnull
{
    internal LongRun(StateSpace<TState> space, Outcome outcome)
        : base(space, outcome) { }

    /// <summary>
    /// The mean length of a spell in up states: availability over failure frequency. Where failures cease it is
    /// infinite, or 0 if the chain ends up down for good.
    /// </summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double MeanUpTime => Spell(Availability);

    /// <summary>
    /// The mean length of a spell in down states: unavailability over failure frequency. Where failures cease it is
    /// infinite, or 0 if the chain ends up working for good.
    /// </summary>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double MeanDownTime => Spell(Unavailability);

    private protected override (string Name, Func<double> Value)[] Headlines() =>
        [.. base.Headlines(), (nameof(MeanUpTime), () => MeanUpTime), (nameof(MeanDownTime), () => MeanDownTime)];

    private double Spell(double share) => share == 0 ? 0 : share / FailureFrequency;
}
