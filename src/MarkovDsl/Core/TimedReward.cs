namespace MarkovDsl.Core;

/// <summary>The part of a reward that changes with time. Both functions give finite values or throw the model's fault.</summary>
/// <param name="InState">Given a state and the time or step, what is earned there per unit of time or per step.</param>
/// <param name="OnMove">Given a move's ends and the time or the step that it leaves, what one firing earns.</param>
internal sealed record TimedReward(Func<int, double, double>? InState, Func<int, int, double, double>? OnMove);
