using MarkovDsl.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;

namespace MarkovDsl.Modelling.Unbounded;

/// <summary>Constant rules that may reach states without end. Each question explores them for itself. Immutable.</summary>
internal sealed record UnboundedModel<TState>
    where TState : notnull
{
    public UnboundedModel(ModelDescription<TState> description, bool isDiscrete, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        if (!description.NeedsExploring)
        {
            throw new ModelException("An unbounded model has rules, and lists neither states nor transitions.");
        }

        Rules = description.Rules!;
        FlowOfRule = Array.ConvertAll(Rules.Names, description.RegisterFlow);
        FlowNames = [.. description.FlowNames];
        Start = DeclaredStart = StartDistribution.Checked(description.Start, "start");
        IsDown = description.IsDown;
        Rewards = [.. description.Rewards];
        Info = description.Info;
        IsDiscrete = isDiscrete;
        MaxStates = context.Options.MaxStates;
    }

    public RuleSet<TState> Rules { get; }

    public int[] FlowOfRule { get; }

    public string[] FlowNames { get; }

    public ModelInfo Info { get; }

    public bool IsDiscrete { get; }

    /// <summary>The limit that the build set, which stands unless a question brings options of its own.</summary>
    public int MaxStates { get; }

    public (TState State, double Probability)[] Start { get; init; }

    /// <summary>The model's own start, which <see cref="Start"/> is until the user sets another.</summary>
    public (TState State, double Probability)[] DeclaredStart { get; }

    public Func<TState, bool>? IsDown { get; init; }

    public RewardDefinition<TState>[] Rewards { get; init; }

    /// <summary>The states in which the chain is stopped, so that their rules are never run; null for none.</summary>
    public Func<TState, bool>? Stops { get; init; }

    /// <summary>The distribution at each of at least one horizon.</summary>
    public (StateSpace<TState> Space, Outcome Outcome)[] At(Horizon[] ascending, SolveContext context) =>
        Solve((core, inner) => core.At(ascending, inner), context);

    /// <summary>The outcomes of a question over finite time, of which the last has the most mass outside.</summary>
    public (StateSpace<TState> Space, Outcome Outcome)[] Solve(
        Func<ChainCore, SolveContext, Outcome[]> question,
        SolveContext context
    )
    {
        var refinement = new Refinement<TState>(this, context, (cut, inner) =>
            new TimedStage<TState>(cut, question(cut.Core, inner))
        );
        int settled = refinement.FirstWhere(0, "The answer", stage => stage.Outside <= refinement.NegligibleShare);
        return
        [
            .. refinement[settled]
                .Outcomes.Select((_, index) => TruncatedMeasures<TState>.Of(refinement, settled, index)),
        ];
    }
}
