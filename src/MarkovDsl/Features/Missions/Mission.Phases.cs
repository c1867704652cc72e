using System.Runtime.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Features.Missions;
using MarkovDsl.Foundation;

namespace MarkovDsl;

/// <summary>
/// Phases that follow each other and then repeat, jumps included. States match by name. One that a phase cannot name
/// keeps its probability, and the down mark and rewards of the last phase that had it. The moment at which a phase
/// ends belongs to the next, except at the end of the mission, where the repeat has not begun. Immutable, and safe to
/// use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states; <see cref="string"/> where phases have different ones.</typeparam>
/// <typeparam name="TDistribution">The type of its distributions, which is generated if all timed phases are of one model.</typeparam>
/// <typeparam name="TTotals">The type of its totals.</typeparam>
public sealed partial class Mission<TState, TDistribution, TTotals>
    where TState : notnull
{
    private readonly Phase[] phases;
    private readonly bool isRepaired;
    private readonly Func<MissionDistribution<TState>, TDistribution> distribution;
    private readonly Func<MissionTotals<TState>, TTotals> totals;

    internal Mission(
        Phase[] phases,
        bool isRepaired,
        Func<MissionDistribution<TState>, TDistribution> distribution,
        Func<MissionTotals<TState>, TTotals> totals
    ) => (this.phases, this.isRepaired, this.distribution, this.totals) = (phases, isRepaired, distribution, totals);

    /// <summary>The length of one pass through all the phases.</summary>
    public double Duration => Kernels.Sum.Of([.. phases.Select(phase => phase.Duration ?? 0)]);

    /// <summary>The unit of time of the phases that name one.</summary>
    public TimeUnit Unit => phases.Where(phase => !phase.IsJump).Max(phase => phase.Core.Info.Unit);

    internal IReadOnlyList<Phase> Phases => phases;

    /// <summary>The mission with another phase.</summary>
    /// <param name="chain">The chain that runs during the phase. Its own start is not used.</param>
    /// <param name="duration">Its length: a time or, for a discrete chain, a whole number of steps.</param>
    /// <exception cref="ModelException">Its time domain or unit differs from an earlier phase's, or it is semi-Markov.</exception>
    [OverloadResolutionPriority(2)]
    public Mission<TState, TDistribution, TTotals> Then(
        IPhase<TState, TDistribution, TTotals> chain,
        double duration
    ) => new(Phase.Append(phases, chain, duration), isRepaired, distribution, totals);

    /// <inheritdoc cref="Then(IPhase{TState, TDistribution, TTotals}, double)"/>
    [OverloadResolutionPriority(1)]
    public Mission<TState, MissionDistribution<TState>, MissionTotals<TState>> Then(
        IChain<TState> chain,
        double duration
    ) => new(Phase.Append(phases, chain, duration), isRepaired, values => values, values => values);

    /// <inheritdoc cref="Then(IPhase{TState, TDistribution, TTotals}, double)"/>
    public Mission<string, MissionDistribution<string>, MissionTotals<string>> Then<TOther>(
        IChain<TOther> chain,
        double duration
    )
        where TOther : notnull =>
        new(Phase.Append(phases, chain, duration), isRepaired, values => values, values => values);

    /// <inheritdoc cref="Then(IPhase{TState, TDistribution, TTotals}, double)"/>
    [OverloadResolutionPriority(2)]
    public Mission<TState, TDistribution, TTotals> Then(
        IPhase<TState, TDistribution, TTotals> chain,
        TimeSpan duration
    ) => Then(chain, Mission.Length(chain, duration));

    /// <inheritdoc cref="Then(IPhase{TState, TDistribution, TTotals}, double)"/>
    [OverloadResolutionPriority(1)]
    public Mission<TState, MissionDistribution<TState>, MissionTotals<TState>> Then(
        IChain<TState> chain,
        TimeSpan duration
    ) => Then(chain, Mission.Length(chain, duration));

    /// <inheritdoc cref="Then(IPhase{TState, TDistribution, TTotals}, double)"/>
    public Mission<string, MissionDistribution<string>, MissionTotals<string>> Then<TOther>(
        IChain<TOther> chain,
        TimeSpan duration
    )
        where TOther : notnull => Then(chain, Mission.Length(chain, duration));

    /// <summary>The mission with one step of a discrete chain that takes no time, such as a proof test.</summary>
    /// <typeparam name="TOther">The type of that chain's states.</typeparam>
    /// <param name="chain">The chain. Its own start is not used.</param>
    /// <exception cref="ModelException">The chain is not discrete, or its probabilities vary.</exception>
    public Mission<TState, TDistribution, TTotals> ThenJump<TOther>(IChain<TOther> chain)
        where TOther : notnull => new(Phase.Append(phases, chain, null), isRepaired, distribution, totals);

    /// <summary>The mission with no way out of down states, in any phase or jump.</summary>
    /// <exception cref="ModelException">No phase has down states.</exception>
    public Mission<TState, TDistribution, TTotals> WithoutRepair() =>
        HasDownStates ? new(phases, isRepaired: false, distribution, totals) : throw StateLabels.NoDownStates();

    /// <summary>An aligned table of the phases.</summary>
    public override string ToString() =>
        phases
            .Aggregate(new TextTable("Phase", "Duration"), (table, phase) =>
                table.Add(phase.Core.Info.Name ?? "Chain", phase.Duration is { } time ? TextTable.Number(time) : "jump")
            )
            .ToString();
}
