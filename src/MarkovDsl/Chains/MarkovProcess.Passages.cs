using System.Runtime.CompilerServices;
using MarkovDsl.Modelling;
using MarkovDsl.Solvers;

namespace MarkovDsl;

public abstract partial class MarkovProcess<TState>
{
    /// <summary>The first passage into a target. A chain that starts there has arrived at time 0.</summary>
    /// <param name="target">The state to reach, or a test for the states to reach.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work, also when the passage's figures are read later.</param>
    [OverloadResolutionPriority(1)]
    public Passage<TState> Until(
        TState target,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Passage(StateTest<TState>.Of(target), null, new(options, cancellationToken));

    /// <inheritdoc cref="Until(TState, SolverOptions, CancellationToken)"/>
    public Passage<TState> Until(
        Func<TState, bool> target,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Passage(StateTest<TState>.Of(target), null, new(options, cancellationToken));

    /// <summary>The first passage into a target, which is missed if an avoided state comes first.</summary>
    /// <param name="target">The state to reach, or a test for the states to reach.</param>
    /// <param name="avoiding">The state to avoid, or a test for them. A state that is both counts as a target.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work, also when the passage's figures are read later.</param>
    [OverloadResolutionPriority(2)]
    public Passage<TState> Until(
        TState target,
        TState avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Passage(StateTest<TState>.Of(target), StateTest<TState>.Of(avoiding), new(options, cancellationToken));

    /// <inheritdoc cref="Until(TState, TState, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public Passage<TState> Until(
        TState target,
        Func<TState, bool> avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Passage(StateTest<TState>.Of(target), StateTest<TState>.Of(avoiding), new(options, cancellationToken));

    /// <inheritdoc cref="Until(TState, TState, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public Passage<TState> Until(
        Func<TState, bool> target,
        TState avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Passage(StateTest<TState>.Of(target), StateTest<TState>.Of(avoiding), new(options, cancellationToken));

    /// <inheritdoc cref="Until(TState, TState, SolverOptions, CancellationToken)"/>
    public Passage<TState> Until(
        Func<TState, bool> target,
        Func<TState, bool> avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Passage(StateTest<TState>.Of(target), StateTest<TState>.Of(avoiding), new(options, cancellationToken));

    /// <summary>The mean time, or number of steps, to the first down state; infinite if failure can be missed.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The model has no down states.</exception>
    public double MeanTimeToFailure(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Dynamics.UntilDown(new(options, cancellationToken)).Mean;

    private Passage<TState> Passage(StateTest<TState> target, StateTest<TState>? avoided, SolveContext context)
    {
        var (states, core) = Dynamics.Until(target, avoided, context);
        return new(states, core);
    }
}
