namespace MarkovDsl;

/// <summary>A constant-rate chain, generated or not. Files, diagrams and reports accept either through this.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public interface IChain<TState>
    where TState : notnull
{
    /// <summary>The chain without its generated accessors.</summary>
    MarkovChain<TState> Untyped { get; }
}
