namespace MarkovDsl;

/// <summary>
/// Marks the states in which the system has failed. It goes on a method <c>bool M(State s)</c>. A state is down if any
/// such method, or its own <see cref="StateAttribute.Down"/>, says so.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class DownAttribute : Attribute;
