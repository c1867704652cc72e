namespace MarkovDsl;

/// <summary>
/// Gives each state a value, such as an output or a cost, whose expectation results offer under the method's name. It
/// goes on a method of the state that returns a number, or a <see cref="bool"/> for the probability that it holds.
/// </summary>
/// <remarks>
/// A method of two states, <c>M(State from, State to)</c>, gives what a move earns each time it is made. Either kind may
/// also take <c>double t</c> or <c>long step</c> last. Methods of one name add up to one reward.
/// </remarks>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Property | AttributeTargets.Field)]
public sealed class RewardAttribute : Attribute;
