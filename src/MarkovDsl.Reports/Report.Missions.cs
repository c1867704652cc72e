using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Reports.Pages;
using MarkovDsl.Reports.Pictures;
using MarkovDsl.Reports.Subjects;

namespace MarkovDsl.Reports;

// Reports and pictures of missions.
public static partial class Report
{
    /// <summary>Writes an HTML report: warnings, key figures, the phases with their diagrams, and plots.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <typeparam name="TTotals">The type of the totals.</typeparam>
    /// <param name="mission">The mission.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time up to which figures and plots go; null for the end of the first repeat.</param>
    /// <param name="discountRate">The rate at which totals are discounted, as <c>TotalOver</c> takes it.</param>
    /// <param name="counting">In discrete time, how the cycles count in totals.</param>
    /// <param name="by">Gives each state the group in which it is plotted and tabled; null for its fields, or the state itself.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveReport<TState, TDistribution, TTotals>(
        this Mission<TState, TDistribution, TTotals> mission,
        string path,
        double? horizon = null,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        Func<TState, object>? by = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull
    {
        var subject = MissionSubject.Of(mission, by, new(options, cancellationToken));
        Save(path, MissionReport.Write(subject, new(subject, horizon ?? mission.Duration, discountRate, counting)));
    }

    /// <summary>Writes an HTML report: warnings, key figures, the phases with their diagrams, and plots.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <typeparam name="TTotals">The type of the totals.</typeparam>
    /// <param name="mission">The mission.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="discountRate">The rate at which totals are discounted, as <c>TotalOver</c> takes it.</param>
    /// <param name="counting">In discrete time, how the cycles count in totals.</param>
    /// <param name="by">Gives each state the group in which it is plotted and tabled; null for its fields, or the state itself.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveReport<TState, TDistribution, TTotals>(
        this Mission<TState, TDistribution, TTotals> mission,
        string path,
        TimeSpan horizon,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        Func<TState, object>? by = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(mission);
        SaveReport(
            mission,
            path,
            mission.Unit.Measure(horizon),
            discountRate,
            counting,
            by,
            options,
            cancellationToken
        );
    }

    /// <summary>Writes the state diagram of each phase, one below the other, as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <typeparam name="TTotals">The type of the totals.</typeparam>
    /// <param name="mission">The mission.</param>
    /// <param name="path">The file.</param>
    /// <exception cref="ModelException">A phase has over 60 states or 200 transitions.</exception>
    public static void SaveDiagram<TState, TDistribution, TTotals>(
        this Mission<TState, TDistribution, TTotals> mission,
        string path
    )
        where TState : notnull => Save(path, StateDiagram.Of(MissionSubject.Of(mission, null, default)));

    /// <summary>Writes a plot over time as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <typeparam name="TTotals">The type of the totals.</typeparam>
    /// <param name="mission">The mission.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="kind">What it shows.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SavePlot<TState, TDistribution, TTotals>(
        this Mission<TState, TDistribution, TTotals> mission,
        string path,
        double horizon,
        PlotKind kind = PlotKind.States,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull =>
        SavePlot(MissionSubject.Of(mission, null, new(options, cancellationToken)), path, horizon, kind);

    /// <summary>Writes the probability of each group of states over time as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <typeparam name="TTotals">The type of the totals.</typeparam>
    /// <param name="mission">The mission.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="by">Gives each state its group.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    [OverloadResolutionPriority(-1)]
    public static void SavePlot<TState, TDistribution, TTotals>(
        this Mission<TState, TDistribution, TTotals> mission,
        string path,
        double horizon,
        Func<TState, object> by,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull =>
        SavePlot(
            MissionSubject.Of(
                mission,
                by ?? throw new ArgumentNullException(nameof(by)),
                new(options, cancellationToken)
            ),
            path,
            horizon,
            PlotKind.States
        );
}
