namespace MarkovDsl.Generators.Model;

/// <summary>
/// All that is well formed in a model. It holds no symbol and no location, so an edit that leaves the model's meaning
/// alone gives an equal value and regenerates nothing.
/// </summary>
/// <param name="Unit">The name of a member of <c>TimeUnit</c>, or null for none.</param>
/// <param name="Initial">The member that gives the start. If null, see <see cref="EnumState.IsInitial"/>.</param>
/// <param name="CanBeRebuilt">Whether <paramref name="Parameters"/> suffice to make an equal model anew.</param>
internal sealed record ModelDefinition(
    ModelType Type,
    bool IsDiscrete,
    string? Unit,
    StateType State,
    EquatableArray<Transition> Transitions,
    EquatableArray<Rule> Rules,
    InitialMember? Initial,
    EquatableArray<Member> Downs,
    EquatableArray<Reward> Rewards,
    EquatableArray<Parameter> Parameters,
    bool CanBeRebuilt
)
{
    /// <summary>The model's errors, which <c>Build()</c> and <c>Simulator()</c> throw; null if it has none.</summary>
    public string? Fault { get; init; }

    /// <summary>How many states and transitions the rules give, in words; null if the compiler cannot tell.</summary>
    public string? Size { get; init; }

    /// <summary>The rules whose firings are counted, so that they have a use even if they change no state.</summary>
    public EquatableArray<string> CountedRules { get; init; }

    /// <summary>Whether the model says <c>Unbounded = true</c>.</summary>
    public bool IsUnbounded { get; init; }

    /// <summary>Whether a rate, a rule or a reward takes the time or the step.</summary>
    public bool ReadsTime =>
        Transitions.Any(transition => transition.IsTimeVarying)
        || Rules.Any(rule => rule.IsTimed)
        || Rewards.Any(reward => reward.Parts.Any(part => part.IsTimed));

    /// <summary>Whether it has both global time and holding times, which only the simulator takes together.</summary>
    public bool IsMixed => ReadsTime && HasHoldingTimes;

    public ModelKind Kind
    {
        get
        {
            if (IsMixed || Rules.Any(rule => rule.Kind == RuleKind.Drawing))
            {
                return ModelKind.SimulationOnly;
            }

            if (HasHoldingTimes)
            {
                return ModelKind.SemiMarkov;
            }

            // Rules that read the time are always explored as far as a question needs, and an enum has an end.
            if (ReadsTime)
            {
                return ModelKind.TimeVarying;
            }

            return IsUnbounded && !State.IsEnum ? ModelKind.Unbounded : ModelKind.Constant;
        }
    }

    public bool HasDownStates => Downs.Count > 0 || State.Members.Any(state => state.IsDown);

    private bool HasHoldingTimes => Transitions.Any(transition => transition.IsSemiMarkov);
}

/// <summary>Decides which questions have a meaning.</summary>
internal enum ModelKind
{
    Constant,
    TimeVarying,
    SemiMarkov,
    SimulationOnly,
    Unbounded,
}
