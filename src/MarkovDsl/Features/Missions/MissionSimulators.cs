using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace MarkovDsl;

/// <summary>A mission, seen by the type of its distributions, which tells the type of its simulator.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TDistribution">The type of its distributions.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IMission<TState, out TDistribution>
    where TState : notnull
{
    internal TDistribution Initial { get; }

    internal Simulator<TState> UntypedSimulator(long seed);
}

/// <summary>A generated result that tells a mission which type its simulator has.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
/// <typeparam name="TSimulator">The type of the model's simulator.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISimulated<TState, TSimulator>
    where TState : notnull
{
    /// <summary>Gives a simulator the model's accessors.</summary>
    /// <param name="simulator">The simulator.</param>
    TSimulator Typed(Simulator<TState> simulator);
}

/// <summary>Makes simulators for missions.</summary>
public static class MissionSimulators
{
    /// <summary>A simulator of a mission whose timed phases are of one model, with that model's accessors.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TSimulator">The type of the model's simulator.</typeparam>
    /// <param name="mission">The mission. Its runs repeat it, jumps included, up to their horizon.</param>
    /// <param name="seed">The same seed gives the same results, for any number of threads.</param>
    [OverloadResolutionPriority(1)]
    public static TSimulator Simulator<TState, TSimulator>(
        this IMission<TState, ISimulated<TState, TSimulator>> mission,
        long seed
    )
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(mission);
        return mission.Initial.Typed(mission.UntypedSimulator(seed));
    }

    /// <summary>A simulator of a mission.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <param name="mission">The mission. Its runs repeat it, jumps included, up to their horizon.</param>
    /// <param name="seed">The same seed gives the same results, for any number of threads.</param>
    public static Simulator<TState> Simulator<TState, TDistribution>(
        this IMission<TState, TDistribution> mission,
        long seed
    )
        where TState : notnull => (mission ?? throw new ArgumentNullException(nameof(mission))).UntypedSimulator(seed);
}
