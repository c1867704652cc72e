namespace MarkovDsl.Features.Systems.Solving;

/// <summary>The sizes at which a system is reduced in one way or another. Tests move them, to reach each on small systems.</summary>
internal sealed record Reductions
{
    public static Reductions Default { get; } = new();

    /// <summary>A system of up to this many states is integrated over time as one chain, which needs no quadrature.</summary>
    public int IntegratedWholeUpTo { get; init; } = 100;

    /// <summary>Subsystems in series with up to this many states in all make one chain for the mean time to failure.</summary>
    public int SeriesWholeUpTo { get; init; } = 500;

    /// <summary>Uncoupled alike copies with up to this many states are counted in a chain, and others by the binomial law.</summary>
    public int CountedUpTo { get; init; } = 50;

    /// <summary>A cluster of up to this many states is explored in full, and a larger one likeliest first.</summary>
    public int CompleteUpTo { get; init; } = 20_000;

    /// <summary>Alike copies of an inner system of up to this many states are counted, and others are laid out one by one.</summary>
    public int InnerCountedUpTo { get; init; } = 32;
}
