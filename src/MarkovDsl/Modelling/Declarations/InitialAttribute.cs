namespace MarkovDsl;

/// <summary>
/// Sets a model's start in code. It goes on a field, a property or a method without parameters that gives a state, or
/// an <c>IEnumerable&lt;(State, double)&gt;</c> of states with probabilities that sum to 1.
/// </summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property | AttributeTargets.Method)]
public sealed class InitialAttribute : Attribute;
