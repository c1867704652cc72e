using System.Runtime.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Modelling;
using MarkovDsl.Modelling.Unbounded;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl;

/// <summary>
/// A chain whose rules reach states without end. Each question explores as far as its tolerance needs, and counts the
/// mass left outside in its accuracy. Immutable, and safe to use from many threads.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public abstract class UnboundedChain<TState>
    where TState : notnull
{
    private protected UnboundedChain(UnboundedModel<TState> model) => Model = model;

    /// <inheritdoc cref="MarkovProcess{TState}.Unit"/>
    public TimeUnit Unit => Model.Info.Unit;

    /// <summary>What is probably a slip. With no list of states, that can only be a start that is down (MKV028).</summary>
    public IReadOnlyList<ModelWarning> Warnings =>
        Model is { IsDown: { } isDown, Start: var start }
        && start == Model.DeclaredStart
        && Array.FindAll(start, mass => mass.Probability > 0) is var held
        && Array.TrueForAll(held, mass => Labelling.IsDown(mass.State, isDown))
            ? [ChainReview<TState>.StartsDown(held[0].State)]
            : [];

    internal UnboundedModel<TState> Model { get; }

    /// <inheritdoc cref="MarkovProcess{TState}.Until(TState, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public Passage<TState> Until(
        TState target,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Passage(StateTest<TState>.Of(target).Holds, null, new(options, cancellationToken));

    /// <inheritdoc cref="MarkovProcess{TState}.Until(Func{TState, bool}, SolverOptions, CancellationToken)"/>
    public Passage<TState> Until(
        Func<TState, bool> target,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Passage(StateTest<TState>.Of(target).Holds, null, new(options, cancellationToken));

    /// <inheritdoc cref="MarkovProcess{TState}.Until(TState, TState, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(2)]
    public Passage<TState> Until(
        TState target,
        TState avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        Passage(
            StateTest<TState>.Of(target).Holds,
            StateTest<TState>.Of(avoiding).Holds,
            new(options, cancellationToken)
        );

    /// <inheritdoc cref="MarkovProcess{TState}.Until(TState, Func{TState, bool}, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public Passage<TState> Until(
        TState target,
        Func<TState, bool> avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        Passage(
            StateTest<TState>.Of(target).Holds,
            StateTest<TState>.Of(avoiding).Holds,
            new(options, cancellationToken)
        );

    /// <inheritdoc cref="MarkovProcess{TState}.Until(Func{TState, bool}, TState, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(1)]
    public Passage<TState> Until(
        Func<TState, bool> target,
        TState avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        Passage(
            StateTest<TState>.Of(target).Holds,
            StateTest<TState>.Of(avoiding).Holds,
            new(options, cancellationToken)
        );

    /// <inheritdoc cref="MarkovProcess{TState}.Until(Func{TState, bool}, Func{TState, bool}, SolverOptions, CancellationToken)"/>
    public Passage<TState> Until(
        Func<TState, bool> target,
        Func<TState, bool> avoiding,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        Passage(
            StateTest<TState>.Of(target).Holds,
            StateTest<TState>.Of(avoiding).Holds,
            new(options, cancellationToken)
        );

    /// <inheritdoc cref="MarkovProcess{TState}.MeanTimeToFailure"/>
    public double MeanTimeToFailure(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        UntilDown(new(options, cancellationToken)).Mean;

    /// <summary>The chain's name and kind.</summary>
    public override string ToString() =>
        $"{Model.Info.Name ?? "Chain"}: unbounded, {(Model.IsDiscrete ? "discrete" : "continuous")} time";

    private protected Distribution<TState>[] Distributions(Horizon[] horizons, SolveContext context) =>
        Distribution<TState>.InOrderOf(horizons, ascending => Model.At(ascending, context));

    private protected Distribution<TState> Mean(Horizon horizon, CycleCounting counting, SolveContext context)
    {
        if (horizon.Time == 0)
        {
            return Distributions([horizon], context)[0];
        }

        var totals = Sum(horizon, 0, counting, context);
        return new(totals.Space, totals.Outcome.Per(horizon.Time));
    }

    private protected Totals<TState> Sum(
        Horizon horizon,
        double discountRate,
        CycleCounting counting,
        SolveContext context
    ) => Totals((core, inner) => core.TotalOver(horizon, discountRate, counting, inner), context);

    private protected Totals<TState> Totals(Func<ChainCore, SolveContext, Outcome> question, SolveContext context)
    {
        var (space, outcome) = Model.Solve((core, inner) => [question(core, inner)], context)[0];
        return new(space, outcome);
    }

    internal PassageCore UntilDown(SolveContext context)
    {
        var isDown = Model.IsDown ?? throw StateLabels.NoDownStates();
        return UnboundedPassage<TState>.Of(Model, state => Labelling.IsDown(state, isDown), null, context);
    }

    private protected UnboundedModel<TState> From(IEnumerable<(TState, double)> start, string parameter) =>
        Model with
        {
            Start = StartDistribution.Checked(start, parameter),
        };

    private Passage<TState> Passage(Func<TState, bool> target, Func<TState, bool>? avoided, SolveContext context)
    {
        var core = UnboundedPassage<TState>.Of(Model, target, avoided, context);
        return new(core.First, core);
    }
}
