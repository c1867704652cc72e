using System.ComponentModel;
using System.Runtime.CompilerServices;
using MarkovDsl.Core;
using MarkovDsl.Features.Systems;

namespace MarkovDsl.Systems;

/// <summary>The questions whose answers have a member for each of a system's components and rewards.</summary>
/// <typeparam name="TSelf">The system's own type.</typeparam>
/// <typeparam name="TDistribution">The type of its figures at a time.</typeparam>
/// <typeparam name="TLongRun">The type of its long run.</typeparam>
/// <typeparam name="TTotals">The type of its totals.</typeparam>
/// <typeparam name="TImportance">The type of its components' importance.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class MarkovSystem<TSelf, TDistribution, TLongRun, TTotals, TImportance> : MarkovSystem
{
    /// <summary>For generated code: the same system.</summary>
    /// <param name="system">The system.</param>
    protected MarkovSystem(MarkovSystem system)
        : base(system.Core) { }

    private protected MarkovSystem(SystemCore core)
        : base(core) { }

    /// <summary>The system without its generated accessors.</summary>
    public ComponentSystem Untyped => new(Core);

    /// <summary>The figures at a time. A test at exactly that time has been made.</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TDistribution At(double t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        At([Arguments.Time(t).Time], options, cancellationToken)[0];

    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    public TDistribution At(TimeSpan t, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        At(Unit.Measure(t), options, cancellationToken);

    /// <summary>The figures at several times, from one pass, in the order given.</summary>
    /// <param name="times">The times: finite and not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public IReadOnlyList<TDistribution> At(
        IEnumerable<double> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        double[] all = [.. times.Select(t => Arguments.Time(t, nameof(times)).Time)];
        return Array.ConvertAll(Core.At(all, new(options, cancellationToken)), outcome =>
            Typed(new SystemDistribution(outcome))
        );
    }

    /// <inheritdoc cref="At(IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<TDistribution> At(
        IEnumerable<int> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(times.Select(t => (double)t), options, cancellationToken);

    /// <inheritdoc cref="At(IEnumerable{double}, SolverOptions, CancellationToken)"/>
    public IReadOnlyList<TDistribution> At(
        IEnumerable<TimeSpan> times,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => At(Unit.Measure(times), options, cancellationToken);

    /// <summary>The means over [0, t]. For a safety function the unavailability is PFDavg, and the failure frequency PFH.</summary>
    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    public TDistribution MeanOver(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Typed(new SystemDistribution(Core.MeanOver(Arguments.Time(t).Time, new(options, cancellationToken))));

    /// <inheritdoc cref="MeanOver(double, SolverOptions, CancellationToken)"/>
    public TDistribution MeanOver(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => MeanOver(Unit.Measure(t), options, cancellationToken);

    /// <summary>The expected times and counts during [0, t].</summary>
    /// <param name="t">The time: finite and not negative.</param>
    /// <param name="discountRate">Time s is weighted by exp(-discountRate s). Not negative.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public TTotals TotalOver(
        double t,
        double discountRate = 0,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        Typed(
            new SystemTotals(
                Core.TotalOver(
                    Arguments.Time(t).Time,
                    Arguments.DiscountRate(discountRate),
                    new(options, cancellationToken)
                )
            )
        );

    /// <inheritdoc cref="TotalOver(double, double, SolverOptions, CancellationToken)"/>
    public TTotals TotalOver(
        TimeSpan t,
        double discountRate = 0,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => TotalOver(Unit.Measure(t), discountRate, options, cancellationToken);

    /// <summary>The figures in the long run. With periodic tests they are means over a period.</summary>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">The intervals of its tests have no common period.</exception>
    public TLongRun SteadyState(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Typed(new SystemLongRun(Core.SteadyState(new(options, cancellationToken))));

    /// <summary>How much each component matters to the unavailability, in the long run.</summary>
    /// <inheritdoc cref="SteadyState"/>
    public TImportance Importance(SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        Typed(new SystemImportance(Core.Importance(null, new(options, cancellationToken))));

    /// <summary>How much each component matters to the unavailability at a time.</summary>
    /// <inheritdoc cref="At(double, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public TImportance Importance(
        double t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Typed(new SystemImportance(Core.Importance(Arguments.Time(t).Time, new(options, cancellationToken))));

    /// <inheritdoc cref="Importance(double, SolverOptions, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public TImportance Importance(
        TimeSpan t,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => Importance(Unit.Measure(t), options, cancellationToken);

    /// <summary>The system that stays down once it is down. Until then its components are repaired as before.</summary>
    public TSelf WithoutRepair() => Typed(new ComponentSystem(Core.WithoutRepair()));

    /// <summary>The system in which no component ever leaves its down states, as on a mission with no maintenance.</summary>
    public TSelf WithoutComponentRepair() => Typed(new ComponentSystem(Core.WithoutComponentRepair()));

    /// <summary>For generated code: gives a value the system's own accessors.</summary>
    /// <param name="value">The value.</param>
    protected abstract TSelf Typed(ComponentSystem value);

    /// <inheritdoc cref="Typed(ComponentSystem)"/>
    protected abstract TDistribution Typed(SystemDistribution value);

    /// <inheritdoc cref="Typed(ComponentSystem)"/>
    protected abstract TLongRun Typed(SystemLongRun value);

    /// <inheritdoc cref="Typed(ComponentSystem)"/>
    protected abstract TTotals Typed(SystemTotals value);

    /// <inheritdoc cref="Typed(ComponentSystem)"/>
    protected abstract TImportance Typed(SystemImportance value);
}
