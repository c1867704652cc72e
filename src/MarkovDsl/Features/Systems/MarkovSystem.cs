using MarkovDsl.Core;
using MarkovDsl.Features.Systems;
using MarkovDsl.Features.Systems.Composition;

namespace MarkovDsl.Systems;

/// <summary>
/// A built system of components, generated or not: the questions whose answers have no names of its own in them.
/// Immutable, and safe to use from many threads.
/// </summary>
public abstract class MarkovSystem
{
    private protected MarkovSystem(SystemCore core) => Core = core;

    /// <summary>The unit of time.</summary>
    public TimeUnit Unit => Core.System.Definition.Info.Unit;

    /// <summary>What is probably a slip, for the parameters really used: a component that nothing reads, or a start that is down.</summary>
    public IReadOnlyList<ModelWarning> Warnings => field ??= [.. SystemReview.Warnings(Core.System)];

    internal SystemCore Core { get; }

    /// <summary>The chance that the system has not been down up to and including a time.</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public double Reliability(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Core.Survival([Arguments.Time(t).Time], new(options, cancellationToken))[0].Reliability;

    /// <inheritdoc cref="Reliability(double, SolverOptions, CancellationToken)"/>
    public double Reliability(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Reliability(Unit.Measure(t), options, cancellationToken);

    /// <summary>The chance that it has been down by a time. It is summed directly, so it keeps its digits when tiny.</summary>
    /// <inheritdoc cref="Reliability(double, SolverOptions, CancellationToken)"/>
    public double Unreliability(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Core.Survival([Arguments.Time(t).Time], new(options, cancellationToken))[0].Unreliability;

    /// <inheritdoc cref="Unreliability(double, SolverOptions, CancellationToken)"/>
    public double Unreliability(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Unreliability(Unit.Measure(t), options, cancellationToken);

    /// <summary>The hazard of the first failure, -R'(t) / R(t).</summary>
    /// <inheritdoc cref="Reliability(double, SolverOptions, CancellationToken)"/>
    public double FailureRate(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Core.FailureRate(Arguments.Time(t).Time, new(options, cancellationToken));

    /// <inheritdoc cref="FailureRate(double, SolverOptions, CancellationToken)"/>
    public double FailureRate(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => FailureRate(Unit.Measure(t), options, cancellationToken);

    /// <summary>The mean time until the system is first down; infinite if that may never happen.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The intervals of its tests have no common period.</exception>
    public double MeanTimeToFailure(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Core.MeanTimeToFailure(new(options, cancellationToken));

    /// <summary>The smallest sets of failures that take the system down. A system inside it counts as one component.</summary>
    /// <param name="maxOrder">Leaves out the sets of more failed copies than this.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="SolverException">There are over a million.</exception>
    public CutSets MinimalCutSets(int maxOrder = int.MaxValue, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxOrder);
        return new(Core.System.Definition, maxOrder, cancellationToken);
    }

    /// <summary>The system as one plain chain, in which alike copies are counted. It has every question of a chain.</summary>
    /// <param name="options">The most states, and progress; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The system has periodic tests.</exception>
    /// <exception cref="SolverException">The chain is too large to hold.</exception>
    public ContinuousChain<SystemState> Expand(
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Expansion.Of(Core, new(options, cancellationToken));

    /// <summary>A simulator of the system. It needs no chain, so the system may be of any size.</summary>
    /// <param name="seed">The same seed gives the same results, for any number of threads.</param>
    public Simulator<SystemState> Simulator(long seed) => SystemWalker.Simulator(Core, seed);

    /// <summary>The system's name and size.</summary>
    public override string ToString()
    {
        var system = Core.System.Definition;
        long copies = system.Components.Sum(component => (long)component.Count);
        return FormattableString.Invariant(
            $"{system.Info.Name ?? "System"}: {copies:N0} components, {system.Couplings.Length:N0} couplings"
        );
    }
}
