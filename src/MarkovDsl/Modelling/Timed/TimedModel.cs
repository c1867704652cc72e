using MarkovDsl.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Solvers;

namespace MarkovDsl.Modelling.Timed;

/// <summary>
/// A model with time whose moves come from rules, so that which moves there are shows only as time passes. Each question
/// runs the rules for itself, on the states that its mass reaches. Immutable.
/// </summary>
internal sealed record TimedModel<TState>
    where TState : notnull
{
    public TimedModel(ModelDescription<TState> description, bool isDiscrete, SolveContext context)
    {
        Rules = description.Rules!;
        FlowOfRule = Array.ConvertAll(Rules.Names, description.RegisterFlow);
        FlowNames = [.. description.FlowNames];
        Start = StartDistribution.Checked(description.Start, "start");
        IsDown = description.IsDown;
        Rewards = [.. description.Rewards];
        Info = description.Info;
        IsDiscrete = isDiscrete;
        MaxStates = context.Options.MaxStates;
        if (!description.NeedsExploring)
        {
            var listed = description.List(isDiscrete);
            listed.Transitions.Check(listed.Rates, listed.Space.NameOf, isDiscrete);
            Space = listed.Space;
            Listed = description
                .Transitions.Select(
                    (t, i) =>
                        new ListedTransition(
                            t.From,
                            t.To,
                            t.Flow,
                            t.Rate,
                            description.VaryingRates.GetValueOrDefault(i)
                        )
                )
                .ToArray();
            ListedRewards = [.. description.TransitionRewards];
        }
    }

    public RuleSet<TState> Rules { get; }

    public int[] FlowOfRule { get; }

    public string[] FlowNames { get; }

    public Func<TState, bool>? IsDown { get; init; }

    public RewardDefinition<TState>[] Rewards { get; init; }

    public ModelInfo Info { get; }

    public bool IsDiscrete { get; }

    /// <summary>The limit that the build set, which stands unless a question brings options of its own.</summary>
    public int MaxStates { get; }

    /// <summary>All the states that there may be; null if the rules are free to find them.</summary>
    public StateSpace<TState>? Space { get; init; }

    /// <summary>The transitions that stand beside the rules, between states of <see cref="Space"/>.</summary>
    public ListedTransition[] Listed { get; } = [];

    /// <inheritdoc cref="ModelDescription{TState}.TransitionRewards"/>
    public (int Transition, int Reward, double Amount)[] ListedRewards { get; } = [];

    public (TState State, double Probability)[] Start { get; init; }

    /// <summary>The time at which the start holds.</summary>
    public double Origin { get; init; }

    public double[] Breakpoints { get; init; } = [];

    /// <summary>Which moves are left, if some have been taken out. In steps, the others stay put.</summary>
    public Func<TState, TState, bool>? Keeps { get; init; }

    /// <summary>The states at which a passage ends. No rule is run in them, and they earn nothing.</summary>
    public Func<TState, bool>? Stops { get; init; }

    public TimedModel<TState> Keeping(Func<TState, TState, bool> keep) =>
        this with
        {
            Keeps = Keeps is { } earlier ? (from, to) => earlier(from, to) && keep(from, to) : keep,
        };

    /// <summary>A model without listed states as one whose rules and rewards always read one time. It keeps every move.</summary>
    public ModelDescription<TState> DescribedAt(double time)
    {
        var description = new ModelDescription<TState>
        {
            Name = Info.Name,
            Unit = Info.Unit,
            DownTest = IsDown,
            Rules = new(Rules.Names, (state, moves) => Rules.ExpandUnchecked(state, time, moves), Rules.Codec),
        };
        Array.ForEach(FlowNames, name => description.RegisterFlow(name));
        description.Parameters.AddRange(
            Info.ParameterNames.Select((name, i) => (name, Info.ParameterValues.GetValue(i)))
        );
        description.Start.AddRange(Start);
        description.Rewards.AddRange(Rewards.Select(reward => reward.FrozenAt(time)));
        return description;
    }

    public Func<TState, bool> RequireDown()
    {
        var isDown = IsDown ?? throw StateLabels.NoDownStates();
        return state => Labelling.IsDown(state, isDown);
    }
}

/// <summary>A transition that is listed by its ends, with a constant rate or a function of time.</summary>
internal readonly record struct ListedTransition(
    int From,
    int To,
    int Flow,
    double Rate,
    Func<double, double>? Function
);
