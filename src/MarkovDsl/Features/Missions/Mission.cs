using MarkovDsl.Features.Missions;

namespace MarkovDsl;

/// <summary>Starts a mission: a sequence of phases that repeats past its own length.</summary>
public static class Mission
{
    /// <summary>A mission of one phase, which starts as that chain does.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <typeparam name="TTotals">The type of the mission's totals.</typeparam>
    /// <param name="chain">The chain that runs during the phase. Rates that vary read mission time.</param>
    /// <param name="duration">Its length: a time or, for a discrete chain, a whole number of steps.</param>
    /// <exception cref="ModelException">The chain is semi-Markov.</exception>
    public static Mission<TState, TDistribution, TTotals> Start<TState, TDistribution, TTotals>(
        IPhase<TState, TDistribution, TTotals> chain,
        double duration
    )
        where TState : notnull => new(Phase.Append([], chain, duration), isRepaired: true, chain.Typed, chain.Typed);

    /// <inheritdoc cref="Start{TState, TDistribution, TTotals}(IPhase{TState, TDistribution, TTotals}, double)"/>
    public static Mission<TState, TDistribution, TTotals> Start<TState, TDistribution, TTotals>(
        IPhase<TState, TDistribution, TTotals> chain,
        TimeSpan duration
    )
        where TState : notnull => Start(chain, Length(chain, duration));

    internal static double Length<TState>(IChain<TState> chain, TimeSpan duration)
        where TState : notnull =>
        (chain ?? throw new ArgumentNullException(nameof(chain))).Untyped.Unit.Measure(duration);
}
