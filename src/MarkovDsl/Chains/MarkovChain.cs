using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.LongRun;
using MarkovDsl.Solvers.Transient;
using MarkovDsl.Solvers.Transient.Dispatch;

namespace MarkovDsl;

/// <summary>
/// A chain with constant rates or probabilities: the questions that continuous and discrete time share. Immutable,
/// and safe to use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public abstract class MarkovChain<TState> : MarkovProcess<TState>
    where TState : notnull
{
    private protected MarkovChain(ChainParts<TState> parts)
        : base(parts.Space) => Parts = parts;

    internal ChainParts<TState> Parts { get; }

    internal override ChainCore Core => Parts.Core;

    /// <summary>The long-run share of time in each state, from this start. Reducible and periodic chains have one too.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="SolverException">The answer cannot be found to the tolerance.</exception>
    public LongRun<TState> SteadyState(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var context = new SolveContext(options, cancellationToken);
        var (values, accuracy) = LongRunSolver.Solve(Core.Rates, Core.Start, Core.Functionals(context), context);
        context.Require(accuracy);
        return new(Space, Core.Outcome(new(values, accuracy)));
    }

    /// <summary>The mean length of one stay in a state, in time or steps; infinite for an absorbing state.</summary>
    /// <param name="state">The state.</param>
    public double MeanSojourn(TState state)
    {
        var (space, core, _) = Parts.Including([state], nameof(state), default);
        return 1 / core.Rates.ExitRates[space.IndexOf(state)];
    }

    /// <summary>
    /// The mean time from one entry into a state to the next or, in steps, from one visit to the next. It is infinite
    /// for a transient state, and for an absorbing one in continuous time.
    /// </summary>
    /// <param name="state">The state.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public double MeanReturnTime(
        TState state,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var context = new SolveContext(options, cancellationToken);
        var (space, core, _) = Parts.Including([state], nameof(state), context);
        int index = space.IndexOf(state);
        var components = core.Rates.Components;
        int component = components.Of(index);
        double leaving = core.IsDiscrete ? 1 : core.Rates.ExitRates[index];
        if (!components.IsClosed(component) || leaving == 0)
        {
            return double.PositiveInfinity;
        }

        var figure = new double[core.Size];
        figure[index] = 1;
        int place = components.Members(component).BinarySearch(index);
        var stationary = LongRunSolver.SolveClass(core.Rates, component, [figure], context, divisor: place);
        context.Require(stationary.Accuracy);
        var share = stationary[place];
        return Occupancy.Narrow(new ExtendedRange(1) / (share * leaving), "The mean return time");
    }

    /// <summary>The communicating classes, their periods, and the absorbing, transient and unreachable states.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Classification<TState> Classify(SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        new SolveContext(options, cancellationToken).Report("Classifying states", 0);
        return new(Space, Core);
    }

    /// <summary>The eigenvalues, the relaxation time, and P(t) as a sum of exponentials. For up to 500 states.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public Spectrum<TState> Spectrum(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new(Space, Core, new(options, cancellationToken));

    /// <summary>The forward and the balance equations, in the names of the transitions, as text or LaTeX.</summary>
    /// <exception cref="SolverException">The chain has over 10,000 states and transitions together.</exception>
    public ChainEquations Equations() => new(Core, Space.NameOf);

    /// <summary>Closed forms for the long run and the mean time to failure, in the names of the transitions.</summary>
    /// <param name="cancellationToken">Stops the work, also when a formula is read later.</param>
    /// <exception cref="SolverException">The chain has over 256 states.</exception>
    public ChainFormulas<TState> Formulas(CancellationToken cancellationToken = default) =>
        new(Space, new(Core, Space.NameOf, cancellationToken));

    private protected StateMatrix<TState> Matrix(Horizon horizon, bool accumulate, SolveContext context) =>
        StateMatrix<TState>.OfRows(
            Space,
            TransientSolver.SolveFromEachState(Core.Problem(horizon) with { Accumulate = accumulate }, context)
        );
}
