namespace MarkovDsl.Features.Fitting;

/// <summary>What is known about the way from one row to the next.</summary>
internal enum Sighting : byte
{
    /// <summary>Only the states at both ends.</summary>
    Visit,

    /// <summary>The last state was entered at the very end, from some other.</summary>
    Entry,

    /// <summary>The subject stayed in its state throughout.</summary>
    Stay,

    /// <summary>The subject stayed, and moved straight to the last state at the very end.</summary>
    Jump,
}

/// <summary>What the intervals have in common that are solved on one chain.</summary>
/// <param name="Setting">The number of the covariates' setting.</param>
/// <param name="Start">The time at which they begin; 0 if the model's rates are constant, so that it does not matter.</param>
internal readonly record struct Circumstances(int Setting, double Start);

/// <summary>The span from one row of a subject to the next. Those that can share work sort side by side.</summary>
/// <param name="Circumstances">The covariates and the start.</param>
/// <param name="From">The number of the first state, among those observed.</param>
/// <param name="To">The number of the last.</param>
/// <param name="Sighting">What is known of the way.</param>
/// <param name="Length">The time, or the number of steps.</param>
/// <param name="Row">The index of the row at its end.</param>
internal readonly record struct Interval(
    Circumstances Circumstances,
    int From,
    int To,
    Sighting Sighting,
    double Length,
    int Row
) : IComparable<Interval>
{
    public bool IsSameMove(Interval other) =>
        Circumstances == other.Circumstances && From == other.From && To == other.To && Sighting == other.Sighting;

    public int CompareTo(Interval other)
    {
        int order = (Circumstances.Setting, Circumstances.Start, From, To).CompareTo(
            (other.Circumstances.Setting, other.Circumstances.Start, other.From, other.To)
        );
        return order != 0 ? order : (Length, Row).CompareTo((other.Length, other.Row));
    }
}
