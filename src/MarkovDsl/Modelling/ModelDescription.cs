using MarkovDsl.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Kernels;
using MarkovDsl.Modelling.Exploration;
using MarkovDsl.Solvers;

namespace MarkovDsl.Modelling;

/// <summary>All that a builder has been told, whatever the kind of model. Nothing is checked until it is built.</summary>
internal sealed class ModelDescription<TState>
    where TState : notnull
{
    private readonly Dictionary<TState, int> indices = [];
    private readonly Dictionary<string, int> flowIndices = [];

    public string? Name { get; set; }

    public TimeUnit Unit { get; set; }

    public List<(string Name, object? Value)> Parameters { get; } = [];

    /// <summary>The states that were listed or are an end of a listed transition, in that order.</summary>
    public List<TState> States { get; } = [];

    public List<string> FlowNames { get; } = [];

    public List<(int From, int To, double Rate, int Flow)> Transitions { get; } = [];

    public List<(TState State, double Probability)> Start { get; } = [];

    public HashSet<TState>? DownStates { get; set; }

    public Func<TState, bool>? DownTest { get; set; }

    public List<(string Name, Func<TState, double> Value)> Rewards { get; } = [];

    /// <summary>The names of the rewards that are conditions, and so lie between 0 and 1.</summary>
    public HashSet<string> Conditions { get; } = [];

    public RuleSet<TState>? Rules { get; set; }

    /// <summary>The rule that draws each next state, in a model that can only be simulated.</summary>
    public (string Name, Func<TState, Random, TState> Draw)? Drawing { get; set; }

    /// <summary>True if no state is listed, so that rules must find them.</summary>
    public bool NeedsExploring => Rules is not null && States.Count == 0 && !typeof(TState).IsEnum;

    public ModelInfo Info =>
        new(Name, Unit, [.. Parameters.Select(p => p.Name)], Parameters.Select(p => p.Value).ToArray());

    /// <summary>The test for down states, or null if the model has no notion of them.</summary>
    public Func<TState, bool>? IsDown
    {
        get
        {
            var (states, test) = (DownStates?.ToHashSet(), DownTest);
            return states is null ? test : state => states.Contains(state) || test?.Invoke(state) == true;
        }
    }

    /// <summary>Lists a state, unless it is listed already.</summary>
    public int Declare(TState state)
    {
        if (indices.TryAdd(state ?? throw new ArgumentNullException(nameof(state)), States.Count))
        {
            States.Add(state);
            return States.Count - 1;
        }

        return indices[state];
    }

    /// <summary>The number of a transition's end. It stays the same in the built model.</summary>
    public int Register(TState state)
    {
        if (States.Count == 0)
        {
            DeclareEnumMembers();
        }

        return Declare(state);
    }

    /// <summary>The number of a transition's name.</summary>
    public int RegisterFlow(string? name)
    {
        if (name is not null && flowIndices.TryAdd(name, FlowNames.Count))
        {
            FlowNames.Add(name);
        }

        return name is null ? NamedMatrix.Unnamed : flowIndices[name];
    }

    /// <summary>Builds the constant-rate chain.</summary>
    public ChainParts<TState> Build(bool isDiscrete, SolveContext context)
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        return NeedsExploring
            ? new Explorer<TState>(this, isDiscrete, context.Options).Explore([], context)
            : List(isDiscrete).Fill(isDiscrete);
    }

    /// <summary>Fixes the listed states, and applies the rules, start, down marks and rewards to them.</summary>
    public ListedModel<TState> List(bool isDiscrete)
    {
        StartDistribution.Check(Start);
        DeclareEnumMembers();
        var space = new ListedStates<TState>(
            States.Count > 0 ? [.. States] : [.. Start.Select(mass => mass.State).Distinct()]
        );
        if (
            DownStates?.Where(state => space.IndexOf(state) < 0).Select(StateSpace<TState>.Describe).FirstOrDefault() is
            { } stray
        )
        {
            throw new ModelException($"'{stray}' is marked down but is not a state of the model. Is it misspelt?");
        }

        var all = Rules is null ? Transitions : [.. Transitions, .. ApplyRules(Rules, space, isDiscrete)];
        var list = new TransitionList(
            space.Count,
            [.. all.Select(t => t.From)],
            [.. all.Select(t => t.To)],
            [.. all.Select(t => t.Flow)],
            [.. FlowNames]
        );
        var labels = new StateLabels(
            IsDown is { } isDown ? Labelling.Down(space, isDown) : default(Coded<bool>?),
            [.. Rewards.Select(reward => reward.Name)],
            [.. Rewards.Select(reward => Labelling.Reward(space, reward.Name, reward.Value))]
        );
        return new(space, StartDistribution.Over(space, Start), labels, Info, list, [.. all.Select(t => t.Rate)]);
    }

    private IEnumerable<(int From, int To, double Rate, int Flow)> ApplyRules(
        RuleSet<TState> rules,
        StateSpace<TState> space,
        bool isDiscrete
    )
    {
        var moves = new Moves<TState>();
        for (int from = 0; from < space.Count; from++, moves.Count = 0)
        {
            rules.Expand(space[from], moves, isDiscrete);
            for (int i = 0; i < moves.Count; i++)
            {
                string? name = rules.Names[moves.Rules[i]];
                yield return space.IndexOf(moves.Targets[i]) is >= 0 and int to
                    ? (from, to, moves.Rates[i], RegisterFlow(name))
                    : throw new ModelException(
                        $"The rule '{name}' leads from {space.NameOf(from)} to {StateSpace<TState>.Describe(moves.Targets[i])}, "
                            + "which is not a state of the model."
                    );
            }
        }
    }

    private void DeclareEnumMembers()
    {
        foreach (
            object value in typeof(TState).IsEnum
                ? Enum.GetValuesAsUnderlyingType(typeof(TState))
                : Array.Empty<object>()
        )
        {
            Declare((TState)Enum.ToObject(typeof(TState), value));
        }
    }
}
