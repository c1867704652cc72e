namespace MarkovDsl;

/// <summary>
/// Gives each state a value, such as an output or a cost, whose expectation results offer under the method's name. It
/// goes on a method of the state that returns a number, or a <see cref="bool"/> for the probability that it holds.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class RewardAttribute : Attribute;
