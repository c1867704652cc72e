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

    public ModelKind Kind =>
        Rules.Any(rule => rule.Kind == RuleKind.Drawing) ? ModelKind.SimulationOnly
        : Transitions.Any(transition => transition.IsSemiMarkov) ? ModelKind.SemiMarkov
        : Transitions.Any(transition => transition.IsTimeVarying) ? ModelKind.TimeVarying
        : ModelKind.Constant;

    public bool HasDownStates => Downs.Count > 0 || State.Members.Any(state => state.IsDown);
}

/// <summary>Decides which questions have a meaning. The reader never lets one model be of two kinds.</summary>
internal enum ModelKind
{
    Constant,
    TimeVarying,
    SemiMarkov,
    SimulationOnly,
}
