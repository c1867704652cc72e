namespace MarkovDsl.Solvers.Transient;

/// <summary>A time, or a number of steps. Steps are kept exactly, since a periodic chain tells 2^60 from 2^60 + 1.</summary>
/// <param name="Time">The time, or the number of steps to the nearest double.</param>
/// <param name="Steps">The number of steps; zero in continuous time.</param>
internal readonly record struct Horizon(double Time, long Steps) : IComparable<Horizon>
{
    public static Horizon OfTime(double time) => new(time, 0);

    public static Horizon OfSteps(long steps) => new(steps, steps);

    public int CompareTo(Horizon other) => (Time, Steps).CompareTo((other.Time, other.Steps));
}
