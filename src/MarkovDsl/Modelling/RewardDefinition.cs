namespace MarkovDsl.Modelling;

/// <summary>A reward as a model declares it: the sum of what is earned in states and on moves, with or without time.</summary>
/// <param name="Name">The name that results give it.</param>
internal sealed record RewardDefinition<TState>(string Name)
    where TState : notnull
{
    private static readonly Func<TState, double> Nothing = _ => 0;

    /// <summary>What is earned in a state, per unit of time or per step.</summary>
    public Func<TState, double> Value { get; init; } = Nothing;

    /// <summary>What a move from one state to another earns each time. In steps, staying is a move.</summary>
    public Func<TState, TState, double>? OnMove { get; init; }

    /// <summary>Like <see cref="Value"/>, given the time or the step too.</summary>
    public Func<TState, double, double>? ValueAt { get; init; }

    /// <summary>Like <see cref="OnMove"/>, given the time, or the step that the move leaves, too.</summary>
    public Func<TState, TState, double, double>? OnMoveAt { get; init; }

    public bool HasValue => !ReferenceEquals(Value, Nothing);

    public bool IsTimed => ValueAt is not null || OnMoveAt is not null;

    /// <summary>The reward that is always what this one is at one time.</summary>
    public RewardDefinition<TState> FrozenAt(double time) =>
        new(Name)
        {
            Value = ValueAt is null ? Value : state => Value(state) + ValueAt(state, time),
            OnMove = OnMoveAt is null
                ? OnMove
                : (from, to) => (OnMove?.Invoke(from, to) ?? 0) + OnMoveAt(from, to, time),
        };
}
