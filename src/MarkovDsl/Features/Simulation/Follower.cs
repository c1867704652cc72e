using MarkovDsl.Solvers.Sampling;

namespace MarkovDsl.Features.Simulation;

/// <summary>Leads a follower through one run, from a place to the place at the horizon. One thread at a time.</summary>
internal delegate TPlace Course<TPlace>(TPlace start, Follower<TPlace> follower);

/// <summary>Draws the events of a run, stretch by stretch, and keeps what it needs of them. One thread at a time.</summary>
/// <typeparam name="TPlace">What tells where a run is: the number of a listed state, or the state itself.</typeparam>
internal abstract class Follower<TPlace>
{
    /// <summary>What one event costs, in the operations of a <see cref="Solvers.WorkMeter"/>.</summary>
    protected const double OperationsPerEvent = 20;

    public SeededRandom Random { get; } = new();

    /// <summary>Follows a walker from one time to another, both included, and gives the place at the end.</summary>
    public abstract TPlace Follow(
        Walker<TPlace> walker,
        SimulatedLabels<TPlace> labels,
        TPlace place,
        double from,
        double to
    );

    /// <summary>Takes one step of a discrete walker in no time. Nothing is down until the labels are next entered.</summary>
    public abstract TPlace Jump(Walker<TPlace> walker, SimulatedLabels<TPlace> labels, TPlace place, double time);

    /// <summary>Makes the labels say what is down and what is earned, from now on.</summary>
    public virtual void Enter(SimulatedLabels<TPlace> labels, TPlace place) { }
}
