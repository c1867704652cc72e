using MarkovDsl.Core;
using MarkovDsl.Solvers;

namespace MarkovDsl.Modelling;

/// <summary>A chain's states and numbers, and the chains that derive from them in either time domain.</summary>
/// <param name="Space">The states.</param>
/// <param name="Core">The transitions, start and labels.</param>
/// <param name="Explore">For a model written as rules: builds it again, exploring from these states as well.</param>
internal readonly record struct ChainParts<TState>(
    StateSpace<TState> Space,
    ChainCore Core,
    Func<IReadOnlyList<TState>, SolveContext, ChainParts<TState>>? Explore = null
)
    where TState : notnull
{
    /// <summary>A chain that holds the given states: this one, unless its rules must be explored further.</summary>
    /// <exception cref="ArgumentException">The chain's states are listed, and one of these is not among them.</exception>
    public ChainParts<TState> Including(IReadOnlyList<TState> states, string parameter, SolveContext context)
    {
        var (space, core, explore) = this;
        if (states.Select(state => space.Find(state, parameter)).DefaultIfEmpty().Min() >= 0)
        {
            return this;
        }

        TState[] seeds = [.. states];
        (TState, double)[] start = [.. space.Zip(core.Start).Where(pair => pair.Second > 0)];
        var wider = explore!([.. seeds, .. start.Select(pair => pair.Item1)], context);
        return new ChainParts<TState>(wider.Space, wider.Core, (more, inner) =>
            explore([.. seeds, .. more], inner)
        ).StartingWith(start, parameter, context);
    }

    /// <summary>The result of a change that is made again whenever the rules are explored further.</summary>
    public ChainParts<TState> Changed(Func<ChainParts<TState>, ChainCore> change) =>
        Changed((parts, _) => change(parts), default);

    /// <summary>The same for a change that solves. Made again, it keeps these options and obeys the later token.</summary>
    public ChainParts<TState> Changed(Func<ChainParts<TState>, SolveContext, ChainCore> change, SolveContext context)
    {
        var explore = Explore;
        return new(
            Space,
            change(this, context),
            explore is null
                ? null
                : (seeds, later) => explore(seeds, later).Changed(change, later.With(context.Options))
        );
    }

    public ChainParts<TState> WithoutRepair() =>
        Changed(parts => parts.Core.StoppingIn(parts.Core.Labels.RequireDown().ToArray()));

    public ChainParts<TState> Without(TState state)
    {
        Space.Find(state, nameof(state));
        return Changed(parts =>
        {
            int barred = parts.Space.IndexOf(state);
            return parts.Core.Keeping((_, to) => to != barred);
        });
    }

    public ChainParts<TState> StartingWith(
        IEnumerable<(TState State, double Probability)> start,
        string parameter,
        SolveContext context
    )
    {
        var masses = StartDistribution.Checked(start, parameter);
        var parts = Including(
            [.. masses.Where(mass => mass.Probability > 0).Select(mass => mass.State)],
            parameter,
            context
        );
        return parts with { Core = parts.Core.WithStart(StartDistribution.Over(parts.Space, masses)) };
    }
}
