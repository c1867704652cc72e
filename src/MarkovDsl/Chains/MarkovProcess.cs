using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MarkovDsl.Results;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl;

/// <summary>
/// What chains of every kind share, whether their rates are constant, vary with time or are holding times. Immutable,
/// and safe to use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public abstract partial class MarkovProcess<TState> : IPhase<TState, MissionDistribution<TState>, MissionTotals<TState>>
    where TState : notnull
{
    private int transitionCount = -1;

    private protected MarkovProcess(StateSpace<TState> space) => Space = space;

    private protected MarkovProcess(Dynamics<TState> dynamics) => Dynamics = dynamics;

    /// <summary>The states. An enum's are in declared order.</summary>
    public IReadOnlyList<TState> States => Space;

    /// <summary>The number of states.</summary>
    public int StateCount => Space.Count;

    /// <summary>The number of distinct pairs of states with a transition between them, self-loops aside.</summary>
    public int TransitionCount => transitionCount >= 0 ? transitionCount : transitionCount = Core.Graph.CountPairs();

    /// <summary>The unit of time, or of one step.</summary>
    public TimeUnit Unit => Dynamics.Info.Unit;

    MarkovProcess<TState> IChain<TState>.Untyped => this;

    internal StateSpace<TState> Space => field ??= Dynamics.Space;

    internal Dynamics<TState> Dynamics => field ??= new NumberedDynamics<TState>(Space, Core);

    internal abstract ProcessCore Core { get; }

    /// <summary>A test for the states in which a reward is not 0, such as those with a label of a PRISM file.</summary>
    /// <param name="name">The name of the reward or label.</param>
    /// <exception cref="KeyNotFoundException">The chain has none of that name.</exception>
    public Func<TState, bool> Label(string name)
    {
        var values = new NamedValues<Kernels.PaletteVector<double>>("reward or label", Core.Labels.RewardNames, index =>
            Core.Labels.Rewards[index]
        )[name];
        return state => Space.Find(state, nameof(state)) is >= 0 and int index && values[index] != 0;
    }

    /// <summary>The chain's name and size.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"{Core.Info.Name ?? "Chain"}: {StateCount:N0} states, {TransitionCount:N0} transitions, {Core.Kind}"
        );

    MissionDistribution<TState> IPhase<TState, MissionDistribution<TState>, MissionTotals<TState>>.Typed(
        MissionDistribution<TState> values
    ) => values;

    MissionTotals<TState> IPhase<TState, MissionDistribution<TState>, MissionTotals<TState>>.Typed(
        MissionTotals<TState> values
    ) => values;

    internal Distribution<TState>[] Distributions(IEnumerable<Horizon> times, SolveContext context) =>
        Distribution<TState>.InOrderOf(Arguments.Horizons(times, Dynamics.KnownStates), ascending =>
            Dynamics.At(ascending, context)
        );

    private protected Distribution<TState> Mean(Horizon horizon, CycleCounting counting, SolveContext context)
    {
        if (horizon.Time == Dynamics.Origin)
        {
            return Distributions([horizon], context)[0];
        }

        var (space, totals) = Dynamics.TotalOver(horizon, 0, counting, context);
        return new(space, totals.Per(horizon.Time - Dynamics.Origin));
    }

    private protected Totals<TState> Sum(
        Horizon horizon,
        double discountRate,
        CycleCounting counting,
        SolveContext context
    )
    {
        var (space, totals) = Dynamics.TotalOver(horizon, discountRate, counting, context);
        return new(space, totals);
    }

    private protected Totals<TState> Weighted(IEnumerable<double> weights, SolveContext context)
    {
        var (space, totals) = Dynamics.Weighted(CycleWeights.Given(weights, (long)Dynamics.Origin), context);
        return new(space, totals);
    }

    private protected Totals<TState> Forever(double discountRate, CycleCounting counting, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        var (space, totals) = Dynamics.Forever(
            Arguments.DiscountRate(discountRate),
            Arguments.Counting(counting),
            context
        );
        return new(space, totals);
    }

    /// <summary>A new start, for a chain whose states are listed.</summary>
    private protected double[] ListedStart(IEnumerable<(TState State, double Probability)> start, string parameter)
    {
        var masses = StartDistribution.Checked(start, parameter);
        Array.ForEach(masses, mass => Space.Find(mass.State, parameter));
        return StartDistribution.Over(Space, masses);
    }

    private protected Func<int, int, bool> NotInto(TState state)
    {
        int barred = Space.Find(state, nameof(state));
        return (from, to) => to != barred || from == to;
    }
}
