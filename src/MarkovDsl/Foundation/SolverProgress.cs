using MarkovDsl.Features.Missions;

namespace MarkovDsl;

/// <summary>How far a long piece of work has come.</summary>
/// <param name="Stage">What is being done, in words fit to show.</param>
/// <param name="Completed">The states, steps or runs finished so far in this stage.</param>
/// <param name="Fraction">The share of the stage that is done, from 0 to 1, or null where the end is unknown.</param>
public readonly record struct SolverProgress(string Stage, long Completed, double? Fraction);
