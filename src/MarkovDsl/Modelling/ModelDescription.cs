using MarkovDsl.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Modelling.Exploration;
using MarkovDsl.Solvers;
using MathNet.Numerics.Distributions;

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

    public List<RewardDefinition<TState>> Rewards { get; } = [];

    /// <summary>What single transitions earn each time, by their places in the lists of transitions and rewards.</summary>
    public List<(int Transition, int Reward, double Amount)> TransitionRewards { get; } = [];

    /// <summary>The function of time or step of each transition that has one, by its place in the list.</summary>
    public Dictionary<int, Func<double, double>> VaryingRates => field ??= [];

    /// <summary>The holding time of each transition that has one, and its chance if it is a branch, by its place.</summary>
    public Dictionary<int, (IContinuousDistribution? Time, double? Branch)> Holdings => field ??= [];

    /// <summary>The names of the rewards that are conditions, and so lie between 0 and 1.</summary>
    public HashSet<string> Conditions { get; } = [];

    public RuleSet<TState>? Rules { get; set; }

    /// <summary>The rule that draws each next state, in a model that can only be simulated.</summary>
    public (string Name, Func<TState, Random, TState> Draw)? Drawing { get; set; }

    /// <summary>True if no state is listed, so that rules must find them.</summary>
    public bool NeedsExploring => Rules is not null && States.Count == 0 && !typeof(TState).IsEnum;

    public ModelInfo Info =>
        new(Name, Unit, [.. Parameters.Select(p => p.Name)], Parameters.Select(p => p.Value).ToArray())
        {
            UncountedRules = Rules?.Uncounted,
            IsExploredOnDemand = Rules?.IsTimed == true || NeedsExploring && Rewards.Exists(reward => reward.IsTimed),
        };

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

    /// <summary>The number of a reward, which earns nothing until it is given a part.</summary>
    public int RegisterReward(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        int index = Rewards.FindIndex(reward => reward.Name == name);
        if (index < 0)
        {
            Rewards.Add(new(name));
        }

        return index < 0 ? Rewards.Count - 1 : index;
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
        TState[] states = States.Count > 0 ? [.. States] : [.. Start.Select(mass => mass.State).Distinct()];
        var space = new ListedStates<TState>(states) { Codec = Rules?.Codec };
        if (DownStates?.Where(state => space.IndexOf(state) < 0).ToList() is [var stray, ..])
        {
            throw new ModelException(
                $"'{StateSpace<TState>.Describe(stray)}' is marked down but is not a state of the model. Is it misspelt?"
            );
        }

        // Rules that read the time have no moves to list here.
        var all = Rules is { IsTimed: false } ? [.. Transitions, .. ApplyRules(Rules, space, isDiscrete)] : Transitions;
        int[] from = [.. all.Select(t => t.From)];
        int[] to = [.. all.Select(t => t.To)];
        var list = new TransitionList(space.Count, from, to, [.. all.Select(t => t.Flow)], [.. FlowNames])
        {
            Rewards = RewardsOnMoves(space, from, to),
        };
        var labels = Labelling.All(space, IsDown, [.. Rewards], isDiscrete);
        return new(space, StartDistribution.Over(space, Start), labels, Info, list, [.. all.Select(t => t.Rate)]);
    }

    private double[]?[] RewardsOnMoves(StateSpace<TState> space, int[] from, int[] to)
    {
        if (TransitionRewards.Count == 0 && Rewards.TrueForAll(reward => reward.OnMove is null))
        {
            return [];
        }

        var earned = MoveRewards.ByTransition(space, Rewards, from, to);
        foreach (var (transition, reward, amount) in TransitionRewards)
        {
            (earned[reward] ??= new double[from.Length])[transition] += amount;
        }

        return earned;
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
        if (!typeof(TState).IsEnum)
        {
            return;
        }

        foreach (object value in Enum.GetValuesAsUnderlyingType(typeof(TState)))
        {
            Declare((TState)Enum.ToObject(typeof(TState), value));
        }
    }
}
