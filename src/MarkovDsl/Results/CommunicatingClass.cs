namespace MarkovDsl;

/// <summary>A largest set of states that all lead to each other.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class CommunicatingClass<TState>
{
    internal CommunicatingClass(IReadOnlyList<TState> states, bool isClosed, int period, bool isReachable)
    {
        States = states;
        IsClosed = isClosed;
        Period = period;
        IsReachable = isReachable;
    }

    /// <summary>The states, in the chain's order.</summary>
    public IReadOnlyList<TState> States { get; }

    /// <summary>True if the class is never left, so that its states are recurrent; else they are transient.</summary>
    public bool IsClosed { get; }

    /// <summary>
    /// The greatest common divisor of the numbers of steps in which a state can return: 1 if aperiodic, as always in
    /// continuous time, and 0 for a single state that cannot return.
    /// </summary>
    public int Period { get; }

    /// <summary>True if the class can be reached from the start.</summary>
    public bool IsReachable { get; }
}
