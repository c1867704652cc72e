namespace MarkovDsl;

/// <summary>One stay in a state on a simulated path.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <param name="State">The state.</param>
/// <param name="Start">The time or step at which it was entered.</param>
/// <param name="End">When it was left, or the horizon if the path ends in it.</param>
/// <param name="Transition">The name of the transition that led here; null at the start, or if it has none.</param>
public readonly record struct Visit<TState>(TState State, double Start, double End, string? Transition)
{
    /// <summary>The length of the stay, up to the horizon.</summary>
    public double Duration => End - Start;
}
