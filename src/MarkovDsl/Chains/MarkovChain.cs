using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl;

/// <summary>
/// A chain with constant rates or probabilities: the questions that continuous and discrete time share. Immutable,
/// and safe to use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public abstract partial class MarkovChain<TState> : IChain<TState>
    where TState : notnull
{
    private int transitionCount = -1;

    private protected MarkovChain(ChainParts<TState> parts) => Parts = parts;

    /// <summary>The states. An enum's are in declared order.</summary>
    public IReadOnlyList<TState> States => Space;

    /// <summary>The number of states.</summary>
    public int StateCount => Core.Size;

    /// <summary>The number of distinct pairs of states with a transition from one to the other, self-loops aside.</summary>
    public int TransitionCount => transitionCount >= 0 ? transitionCount : transitionCount = CountPairs(Core.Moves);

    /// <summary>The unit of time, or of one step.</summary>
    public TimeUnit Unit => Core.Info.Unit;

    MarkovChain<TState> IChain<TState>.Untyped => this;

    internal ChainParts<TState> Parts { get; }

    internal StateSpace<TState> Space => Parts.Space;

    internal ChainCore Core => Parts.Core;

    /// <summary>The long-run share of time in each state, from this start. Reducible and periodic chains have one too.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="SolverException">The answer cannot be found to the tolerance.</exception>
    public LongRun<TState> SteadyState(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var context = new SolveContext(options, cancellationToken);
        var (values, accuracy) = LongRunSolver.Solve(Core.Moves, Core.Start, Core.Figures(context), context);
        context.Require(accuracy);
        return new(Space, values, new ChainMeasures(Core, values, values), accuracy);
    }

    /// <summary>The mean length of one stay in a state, in time or steps; infinite for an absorbing state.</summary>
    /// <param name="state">The state.</param>
    public double MeanSojourn(TState state)
    {
        var (space, core, _) = Parts.Including([state], nameof(state), default);
        return 1 / core.Moves.ExitRates[space.IndexOf(state)];
    }

    /// <summary>
    /// The mean time from one entry into a state to the next or, in steps, from one visit to the next. It is infinite
    /// for a transient state, and for an absorbing one in continuous time.
    /// </summary>
    /// <param name="state">The state.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public double MeanReturnTime(TState state, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        var context = new SolveContext(options, cancellationToken);
        var (space, core, _) = Parts.Including([state], nameof(state), context);
        int index = space.IndexOf(state);
        var components = core.Moves.Components;
        int component = components.Of(index);
        double leaving = core.IsDiscrete ? 1 : core.Moves.ExitRates[index];
        if (!components.IsClosed(component) || leaving == 0)
        {
            return double.PositiveInfinity;
        }

        var figure = new double[core.Size];
        figure[index] = 1;
        var stationary = LongRunSolver.SolveClass(core.Moves, component, [figure], context);
        context.Require(stationary.Accuracy);
        var share = stationary[components.Members(component).BinarySearch(index)];
        return Occupancy.Narrow(new Wide(1) / (share * leaving), "The mean return time");
    }

    /// <summary>The communicating classes, their periods, and the absorbing, transient and unreachable states.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Classification<TState> Classify(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        new SolveContext(options, cancellationToken).Report("Classifying states", 0);
        return new(Space, Core);
    }

    /// <summary>The chain's name and size.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Core.Info.Name ?? "Chain"}: {StateCount:N0} states, {TransitionCount:N0} transitions, {(Core.IsDiscrete ? "discrete" : "continuous")} time");

    private protected Distribution<TState>[] Distributions(Horizon[] horizons, SolveContext context)
    {
        Horizon[] ascending = [.. horizons.Distinct().Order()];
        var solutions = ascending.Length == 0
            ? []
            : TransientSolver.Solve(Core.Problem(ascending) with { Figures = Core.Figures(context) }, context);
        return Array.ConvertAll(horizons, horizon =>
        {
            var (values, accuracy) = solutions[Array.BinarySearch(ascending, horizon)];
            return new Distribution<TState>(Space, values, new ChainMeasures(Core, values, values), accuracy);
        });
    }

    private protected Distribution<TState> Mean(Horizon horizon, CycleCounting counting, SolveContext context)
    {
        if (horizon.Time == 0)
        {
            return Distributions([horizon], context)[0];
        }

        var (totals, measures, accuracy) = Accumulation.Over(Core, horizon, 0, counting, context);
        var shares = Share(totals);
        return new(Space, shares, new ChainMeasures(Core, shares, measures.Moved == totals ? shares : Share(measures.Moved)), accuracy);

        double[] Share(double[] times) => Array.ConvertAll(times, time => Math.Min(1, time / horizon.Time));
    }

    private protected StateMatrix<TState> Matrix(Horizon horizon, bool accumulate, SolveContext context) =>
        StateMatrix<TState>.OfRows(
            Space, TransientSolver.SolveFromEachState(Core.Problem(horizon) with { Accumulate = accumulate }, context));

    private static int CountPairs(RateMatrix moves)
    {
        var lastSource = new int[moves.Size];
        int pairs = 0;
        for (int state = 0; state < moves.Size; state++)
        {
            foreach (int target in moves.Targets(state))
            {
                pairs += lastSource[target] == state + 1 ? 0 : 1;
                lastSource[target] = state + 1;
            }
        }

        return pairs;
    }
}
