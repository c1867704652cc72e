namespace MarkovDsl;

/// <summary>The answer cannot be given to the accuracy asked for. The message says what to try.</summary>
/// <param name="message">What accuracy was reached and what to try.</param>
/// <param name="reached">The best accuracy that was reached, if a solver ran.</param>
public sealed class SolverException(string message, Accuracy? reached = null) : MarkovException(message, null)
{
    /// <summary>The best accuracy that was reached, or null if the work was refused before it gave a result.</summary>
    public Accuracy? Reached { get; } = reached;
}
