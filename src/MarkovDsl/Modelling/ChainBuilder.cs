using System.ComponentModel;
using MarkovDsl.CompilerServices;
using MarkovDsl.Modelling;
using MathNet.Numerics.Distributions;

namespace MarkovDsl;

/// <summary>
/// What the builders of every kind of model share: states, the start, down marks and rewards. A builder is not
/// thread-safe, and what it has built does not follow later changes to it.
/// </summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TBuilder">The builder's own type, which each method returns.</typeparam>
public abstract class ChainBuilder<TState, TBuilder>
    where TState : notnull
    where TBuilder : ChainBuilder<TState, TBuilder>
{
    private protected ChainBuilder() { }

    internal ModelDescription<TState> Description { get; } = new();

    private TBuilder Self => (TBuilder)this;

    /// <summary>Names the model, for reports and diagrams.</summary>
    /// <param name="name">The name.</param>
    public TBuilder Name(string name)
    {
        Description.Name = name;
        return Self;
    }

    /// <summary>Sets the unit of time, which lets questions take a <see cref="TimeSpan"/>.</summary>
    /// <param name="unit">The unit.</param>
    public TBuilder Unit(TimeUnit unit)
    {
        Description.Unit = Enum.IsDefined(unit) ? unit : throw new ArgumentOutOfRangeException(nameof(unit));
        return Self;
    }

    /// <summary>Records a value that the model was made from, for reports.</summary>
    /// <param name="name">The parameter's name.</param>
    /// <param name="value">Its value.</param>
    public TBuilder Parameter(string name, object? value)
    {
        Description.Parameters.Add((name ?? throw new ArgumentNullException(nameof(name)), value));
        return Self;
    }

    /// <summary>
    /// Lists states, to fix their order or to add some that no transition touches. Otherwise states come in the order
    /// in which transitions name them, and an enum's all come in the order of their values.
    /// </summary>
    /// <param name="states">The states.</param>
    public TBuilder States(params IEnumerable<TState> states)
    {
        foreach (var state in states ?? throw new ArgumentNullException(nameof(states)))
        {
            Description.Declare(state);
        }

        return Self;
    }

    /// <summary>Sets the state to start in or, called several times, a part of a random start.</summary>
    /// <param name="state">The state.</param>
    /// <param name="probability">The chance of starting there. All of them must sum to 1.</param>
    public TBuilder Initial(TState state, double probability = 1)
    {
        Description.Start.Add((state ?? throw new ArgumentNullException(nameof(state)), probability));
        return Self;
    }

    /// <summary>Sets a random start.</summary>
    /// <param name="start">States with their probabilities, which must sum to 1.</param>
    public TBuilder Initial(IEnumerable<(TState State, double Probability)> start)
    {
        foreach (var (state, probability) in start ?? throw new ArgumentNullException(nameof(start)))
        {
            Initial(state, probability);
        }

        return Self;
    }

    /// <summary>Marks states as down.</summary>
    /// <param name="states">The states.</param>
    public TBuilder Down(params IEnumerable<TState> states)
    {
        (Description.DownStates ??= []).UnionWith(states ?? throw new ArgumentNullException(nameof(states)));
        return Self;
    }

    /// <summary>Marks as down the states that pass a test.</summary>
    /// <param name="isDown">The test.</param>
    public TBuilder Down(Func<TState, bool> isDown)
    {
        ArgumentNullException.ThrowIfNull(isDown);
        Description.DownTest = Description.DownTest is { } earlier ? state => earlier(state) || isDown(state) : isDown;
        return Self;
    }

    /// <summary>Adds a reward: a value that is earned per unit of time, or per step, in each state.</summary>
    /// <param name="name">The name that results give it.</param>
    /// <param name="reward">Its value in a state.</param>
    public TBuilder Reward(string name, Func<TState, double> reward)
    {
        ArgumentNullException.ThrowIfNull(reward);
        return AddPart(name, known => known.HasValue, known => known with { Value = reward });
    }

    /// <summary>Adds a reward of 1 where a condition holds, whose expected value is the condition's probability.</summary>
    /// <param name="name">The name that results give it.</param>
    /// <param name="condition">The condition.</param>
    public TBuilder Reward(string name, Func<TState, bool> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        bool isNew = !Description.Rewards.Exists(known => known.Name == name);
        Reward(name, state => condition(state) ? 1.0 : 0);
        if (isNew)
        {
            Description.Conditions.Add(name);
        }

        return Self;
    }

    /// <summary>
    /// Adds a reward that is earned once each time a move is made, and is counted as flows are. In steps, staying put is
    /// a move from a state to itself. It adds to a reward of the same name that is earned in states.
    /// </summary>
    /// <param name="name">The name that results give it.</param>
    /// <param name="reward">Its value, given the state that is left and the state that is entered.</param>
    public TBuilder MoveReward(string name, Func<TState, TState, double> reward)
    {
        ArgumentNullException.ThrowIfNull(reward);
        return AddPart(name, known => known.OnMove is not null, known => known with { OnMove = reward });
    }

    /// <summary>
    /// Lets the transition that was added last earn a reward each time it fires. Other transitions between the same
    /// states keep their own. It adds to any other reward of that name.
    /// </summary>
    /// <param name="name">The name that results give the reward.</param>
    /// <param name="amount">What one firing earns.</param>
    /// <exception cref="InvalidOperationException">No transition has been added.</exception>
    public TBuilder Earning(string name, double amount)
    {
        if (!double.IsFinite(amount))
        {
            throw new ArgumentOutOfRangeException(nameof(amount), amount, $"The reward '{name}' must be finite.");
        }

        if (Description.Transitions.Count == 0)
        {
            throw new InvalidOperationException("Earning follows the Add of the transition that earns the reward.");
        }

        Description.TransitionRewards.Add(
            (Description.Transitions.Count - 1, Description.RegisterReward(name), amount)
        );
        Description.Conditions.Remove(name);
        return Self;
    }

    /// <summary>For generated code: sets the rules. They run on each listed state or, if none is, on all that they reach.</summary>
    /// <param name="rules">The rules.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TBuilder Rules(RuleSet<TState> rules)
    {
        Description.Rules = rules ?? throw new ArgumentNullException(nameof(rules));
        Array.ForEach(rules.Names, name => Description.RegisterFlow(name));
        return Self;
    }

    /// <summary>Gives a reward one of its parts, which it must not have yet.</summary>
    private protected TBuilder AddPart(
        string name,
        Func<RewardDefinition<TState>, bool> hasPart,
        Func<RewardDefinition<TState>, RewardDefinition<TState>> withPart
    )
    {
        int index = Description.RegisterReward(name);
        if (hasPart(Description.Rewards[index]))
        {
            throw new ArgumentException($"There is already a reward named '{name}'.", nameof(name));
        }

        Description.Rewards[index] = withPart(Description.Rewards[index]);
        Description.Conditions.Remove(name);
        return Self;
    }

    private protected TBuilder AddTimedReward(string name, Func<TState, double, double> reward) =>
        AddPart(name, known => known.ValueAt is not null, known => known with { ValueAt = reward });

    private protected TBuilder AddTimedMoveReward(string name, Func<TState, TState, double, double> reward) =>
        AddPart(name, known => known.OnMoveAt is not null, known => known with { OnMoveAt = reward });

    private protected TBuilder AddVarying(TState from, TState to, Func<double, double> rate, string? name)
    {
        AddConstant(from, to, 0, name);
        Description.VaryingRates[Description.Transitions.Count - 1] = rate;
        return Self;
    }

    private protected TBuilder AddHeld(
        TState from,
        TState to,
        IContinuousDistribution time,
        double? branch,
        string? name
    )
    {
        AddConstant(from, to, 0, name);
        Description.Holdings[Description.Transitions.Count - 1] = (time, branch);
        return Self;
    }

    private protected TBuilder AddConstant(TState from, TState to, double value, string? name)
    {
        Description.Transitions.Add(
            (Description.Register(from), Description.Register(to), value, Description.RegisterFlow(name))
        );
        return Self;
    }
}
