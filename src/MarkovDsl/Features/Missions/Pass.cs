using MarkovDsl.Kernels;

namespace MarkovDsl.Features.Missions;

/// <summary>A timed phase with the jumps at its end.</summary>
/// <param name="Phase">The timed phase.</param>
/// <param name="Jumps">The jumps, in their order.</param>
/// <param name="Begin">When the phase begins, from the start of the pass.</param>
/// <param name="End">When it ends.</param>
internal sealed record Leg(Stage Phase, Stage[] Jumps, double Begin, double End)
{
    public double Duration => Phase.Duration!.Value;
}

/// <summary>One way through a sequence of phases and jumps. Immutable.</summary>
internal sealed class Pass
{
    /// <param name="stages">The phases and jumps. The first is timed, though it may take no time.</param>
    public Pass(Stage[] stages)
    {
        Stages = stages;
        List<Leg> legs = [];
        Sum elapsed = default;
        for (int index = 0; index < stages.Length; index++)
        {
            if (stages[index].Duration is { } duration)
            {
                double begin = elapsed.Value;
                elapsed.Add(duration);
                Stage[] jumps = [.. stages.Skip(index + 1).TakeWhile(stage => stage.Duration is null)];
                legs.Add(new(stages[index], jumps, begin, elapsed.Value));
            }
        }

        Legs = [.. legs];
    }

    public Stage[] Stages { get; }

    public Leg[] Legs { get; }

    public double Length => Legs[^1].End;

    /// <summary>True if every repeat of the pass is the same step of a discrete chain.</summary>
    public bool IsConstant => Stages.All(stage => stage.Core.AsConstant is not null);

    /// <summary>
    /// The phase that says what is down once a leg and its jumps are over: the next one or, at the end of the pass,
    /// the last, since the repeat has not begun.
    /// </summary>
    public Stage JudgeAfter(int leg) => Legs[Math.Min(leg + 1, Legs.Length - 1)].Phase;

    public Pass With(Func<Stage, Stage> change) => new([.. Stages.Select(change)]);
}
