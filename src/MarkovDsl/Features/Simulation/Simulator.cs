using MarkovDsl.Core;
using MarkovDsl.Features.Simulation;

namespace MarkovDsl;

/// <summary>Draws paths of a model. Immutable, and safe to use from many threads: the same call gives the same result.</summary>
/// <typeparam name="TState">The type of the states.</typeparam>
public sealed class Simulator<TState>
    where TState : notnull
{
    private readonly long seed;
    private readonly SimulationModel<TState> model;

    internal Simulator(long seed, SimulationModel<TState> model) => (this.seed, this.model) = (seed, model);

    /// <summary>Estimates, with 95 % intervals, from many independent paths.</summary>
    /// <param name="horizon">The time, or the whole number of steps, at which each path ends.</param>
    /// <param name="runs">The number of paths, at least 1.</param>
    /// <param name="options">The threads to use and where progress goes; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public SimulatedRuns<TState> Run(
        double horizon,
        int runs,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(runs);
        cancellationToken.ThrowIfCancellationRequested();
        return new(model, new(seed, Checked(horizon), runs, new(options, cancellationToken)));
    }

    /// <summary>One path, with its visits and the time in each state.</summary>
    /// <param name="horizon">The time, or the whole number of steps, at which it ends.</param>
    /// <param name="run">Which of the seed's paths to draw. Each number gives another.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public SimulatedPath<TState> Path(double horizon, int run = 0, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(run);
        return model.Path(seed, Checked(horizon), run, cancellationToken);
    }

    /// <summary>The simulator whose paths start later than at 0. Horizons stay absolute.</summary>
    /// <param name="t0">The time or step of the start.</param>
    public Simulator<TState> StartingAt(double t0) =>
        new(seed, model with { Origin = Arguments.TimeOrSteps(t0, model.IsDiscrete).Time });

    private double Checked(double horizon) =>
        Arguments.TimeOrSteps(horizon, model.IsDiscrete).Time >= model.Origin
            ? horizon
            : throw new ArgumentOutOfRangeException(nameof(horizon), horizon, "The horizon lies before the start.");
}
