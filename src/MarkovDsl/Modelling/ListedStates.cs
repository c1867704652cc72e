namespace MarkovDsl.Modelling;

/// <summary>States held as they are, in a given order.</summary>
internal sealed class ListedStates<TState>(TState[] states, bool isExplored = false) : StateSpace<TState>
    where TState : notnull
{
    private Dictionary<TState, int>? indices;

    public override int Count => states.Length;

    public override bool IsExplored => isExplored;

    public override TState this[int index] => states[index];

    public override int IndexOf(TState state) =>
        (indices ??= states.Index().ToDictionary(pair => pair.Item, pair => pair.Index)).GetValueOrDefault(state, -1);
}
