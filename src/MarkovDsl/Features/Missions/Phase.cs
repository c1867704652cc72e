using MarkovDsl.Core;
using MarkovDsl.Solvers;

namespace MarkovDsl.Features.Missions;

/// <summary>One chain in a mission, with its states as keys: the name of an enum's member, or else the state itself.</summary>
/// <param name="Number">Its place in the mission, from 1.</param>
/// <param name="Duration">Its length, or null for a jump.</param>
/// <param name="StateType">The type of its states.</param>
/// <param name="Core">The chain.</param>
/// <param name="Including">
/// The chain and its keys, explored further if need be to hold those of the given keys that it can. The number
/// says how many of them come from the phases before it.
/// </param>
internal sealed record Phase(
    int Number,
    double? Duration,
    Type StateType,
    ProcessCore Core,
    Func<IEnumerable<object>, int, SolveContext, (object[] Keys, ProcessCore Core)> Including
)
{
    public bool IsJump => Duration is null;

    /// <summary>The fields of its states, as a codec of their type, if they are structured.</summary>
    public object? Codec { get; private init; }

    /// <summary>Gives the warnings about its chain.</summary>
    public Func<IReadOnlyList<ModelWarning>> Warnings { get; private init; } = () => [];

    public bool IsNamed => StateType.IsEnum || StateType == typeof(string);

    public TimeUnit Unit => Core.Info.Unit;

    public static object KeyOf<TState>(TState state)
        where TState : notnull => state is Enum ? state.ToString()! : state;

    /// <summary>The phases with one more, once it is clear that it fits them.</summary>
    public static Phase[] Append<TState>(Phase[] earlier, IChain<TState> chain, double? duration)
        where TState : notnull
    {
        var process = (chain ?? throw new ArgumentNullException(nameof(chain))).Untyped;
        var phase = new Phase(earlier.Length + 1, duration, typeof(TState), process.Core, (keys, before, context) =>
        {
            if (process is not MarkovChain<TState> { Space.IsExplored: true } explored)
            {
                var whole = process.Dynamics.Including(
                    [.. keys.Take(before).OfType<TState>()],
                    [.. keys.OfType<TState>()]
                );
                return ([.. whole.Space.Select(KeyOf)], whole.Core);
            }

            var parts = explored.Parts.Including([.. keys.OfType<TState>()], nameof(chain), context);
            return ([.. parts.Space.Select(KeyOf)], parts.Core);
        })
        { Codec = process.Space.Codec, Warnings = () => process.Warnings };
        if (duration is { } length)
        {
            Arguments.TimeOrSteps(length, process.Core.IsDiscrete, nameof(duration));
        }

        return phase.Misfit(earlier) is { } fault
            ? throw new ModelException($"In this mission, {phase} {fault}.")
            : [.. earlier, phase];
    }

    public override string ToString() =>
        $"{(IsJump ? "the jump" : "phase")} {Number}{(Core.Info.Name is { } name ? $" ({name})" : "")}";

    private static string Domain(Phase phase) => phase.Core.IsDiscrete ? "moves in steps" : "runs in continuous time";

    private string? Misfit(Phase[] earlier)
    {
        if (Core.HasClocks)
        {
            return "is semi-Markov, and its clocks cannot be carried from one phase to the next";
        }

        if (IsJump && Core.AsConstant is not { IsDiscrete: true })
        {
            return "must be a discrete chain with constant probabilities, of which one step is taken";
        }

        var timed = IsJump ? [] : earlier.Where(other => !other.IsJump).ToList();
        if (timed.Find(other => other.Core.IsDiscrete != Core.IsDiscrete) is { } otherDomain)
        {
            return $"{Domain(this)}, but {otherDomain} {Domain(otherDomain)}. For a step that takes no time, use ThenJump";
        }

        if (
            Unit != TimeUnit.None
            && timed.Find(other => other.Unit != TimeUnit.None && other.Unit != Unit) is { } otherUnit
        )
        {
            return $"counts time in {Unit}, but {otherUnit} in {otherUnit.Unit}. Give both models one unit";
        }

        if (Array.Find(earlier, other => other.StateType != StateType && !(other.IsNamed && IsNamed)) is { } otherType)
        {
            return $"has another type of state than {otherType}. States match by name, so different types must be enums or strings";
        }

        return Core.Origin > earlier.Sum(other => other.Duration ?? 0)
            ? "starts later, by StartingAt, than it comes in the mission. Its rates read mission time, which starts at 0"
            : null;
    }
}
