namespace MarkovDsl.Features.Systems.Joint;

/// <summary>The times of a periodic test: <paramref name="First"/>, and then <paramref name="Every"/> apart.</summary>
/// <param name="Name">The coupling that declares it.</param>
/// <param name="Every">The interval: positive and finite.</param>
/// <param name="First">The first time: finite and not negative.</param>
internal sealed record Schedule(string Name, double Every, double First)
{
    /// <summary>The time of a test, counting from 0.</summary>
    public double TimeOf(double number) => First + (number * Every);

    public bool HasSameTimes(Schedule other) => (Every, First) == (other.Every, other.First);
}

/// <summary>A periodic test, as the state to which it takes each state of a chain.</summary>
internal sealed record PeriodicTest(Schedule Schedule, int[] Targets);
