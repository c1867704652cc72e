using MarkovDsl.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Solvers;

namespace MarkovDsl.Modelling.Exploration;

/// <summary>
/// Builds the chain of a model that is written as rules. States are numbered by their fields and not by discovery, so
/// the chain is the same on every run and for any number of threads. Immutable, so a chain can explore further later.
/// </summary>
/// <param name="description">The model, which is copied.</param>
/// <param name="isDiscrete">True if the rules give probabilities.</param>
/// <param name="built">The options of the first build, whose limits stand unless a later question brings its own.</param>
internal sealed class Explorer<TState>(ModelDescription<TState> description, bool isDiscrete, SolverOptions built)
    where TState : notnull
{
    private readonly (TState State, double Probability)[] start = [.. description.Start];
    private readonly ModelInfo info = description.Info;

    public RuleSet<TState> Rules { get; } = description.Rules!;

    public bool IsDiscrete => isDiscrete;

    public int[] FlowOfRule { get; } = Array.ConvertAll(description.Rules!.Names, description.RegisterFlow);

    public string[] FlowNames { get; } = [.. description.FlowNames];

    public Func<TState, bool>? IsDown { get; } = description.IsDown;

    public RewardDefinition<TState>[] Rewards { get; } = [.. description.Rewards];

    /// <summary>The chain of all that the start, and the given states besides, lead to.</summary>
    public ChainParts<TState> Explore(IReadOnlyList<TState> besides, SolveContext context)
    {
        StartDistribution.Check(start);
        if (ReferenceEquals(context.Options, SolverOptions.Default))
        {
            context = context.With(built with { Progress = null });
        }

        TState[] seeds = [.. start.Where(mass => mass.Probability > 0).Select(mass => mass.State), .. besides];
        using var team = new WorkerTeam(context.Threads);
        if (besides.Count == 0 && KnownStates.Reuse(seeds, Write) is { } unchanged)
        {
            return unchanged;
        }

        var found = StateSearch<TState>.Run(Rules, isDiscrete, seeds, team, context);
        KnownStates.Remember(found.Space, found.Moves);
        return Write(found.Space, found.Moves);

        ChainParts<TState> Write(StateSpace<TState> space, int moves)
        {
            int? root = seeds.Length == 1 ? space.IndexOf(seeds[0]) : null;
            var (table, labels) = new RowWriter<TState>(this, space, moves).Write(root, team, context);
            (table, labels) = MoveRewards.Attach(space, Rewards, table, labels, isDiscrete);
            var stay = isDiscrete ? DiscreteRows.Stay(table, space.NameOf) : null;
            return new(space, new(table, stay, StartDistribution.Over(space, start), labels, info), Explore);
        }
    }
}
