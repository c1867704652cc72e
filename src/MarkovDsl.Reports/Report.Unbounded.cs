using MarkovDsl.CompilerServices;
using MarkovDsl.Reports.Pages;
using MarkovDsl.Reports.Subjects;

namespace MarkovDsl.Reports;

// Reports and plots of unbounded chains, which have no diagram.
public static partial class Report
{
    /// <summary>Writes an HTML report: warnings, key figures with their accuracy, inputs and plots.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">An unbounded chain.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="discountRate">The rate at which totals are discounted, as <c>TotalOver</c> takes it.</param>
    /// <param name="counting">In discrete time, how the cycles count in totals.</param>
    /// <param name="by">Gives each state the group in which it is plotted and tabled; null for its fields, or the state itself.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveReport<TState>(
        this UnboundedChain<TState> chain,
        string path,
        double horizon,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        Func<TState, object>? by = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(chain);
        var report = new ModelReport(
            new UnboundedSubject<TState>(chain, by, new(options, cancellationToken)),
            horizon,
            discountRate,
            counting
        );
        report.AddHistory();
        Save(path, report.Page);
    }

    /// <summary>Writes an HTML report: warnings, key figures with their accuracy, inputs and plots.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TUntyped">The kind of chain.</typeparam>
    /// <typeparam name="TTotals">The type of the totals.</typeparam>
    /// <param name="chain">An unbounded chain.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="discountRate">The rate at which totals are discounted, as <c>TotalOver</c> takes it.</param>
    /// <param name="counting">In discrete time, how the cycles count in totals.</param>
    /// <param name="by">Gives each state the group in which it is plotted and tabled; null for its fields, or the state itself.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveReport<TState, TUntyped, TTotals>(
        this TypedUnboundedChain<TState, TUntyped, TTotals> chain,
        string path,
        double horizon,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        Func<TState, object>? by = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull
        where TUntyped : UnboundedChain<TState> =>
        SaveReport(
            (chain ?? throw new ArgumentNullException(nameof(chain))).Untyped,
            path,
            horizon,
            discountRate,
            counting,
            by,
            options,
            cancellationToken
        );

    /// <summary>Writes a plot over time as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">An unbounded chain.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="kind">What it shows.</param>
    /// <param name="by">Gives each state the group in which it is plotted and tabled; null for its fields, or the state itself.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SavePlot<TState>(
        this UnboundedChain<TState> chain,
        string path,
        double horizon,
        PlotKind kind = PlotKind.States,
        Func<TState, object>? by = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull =>
        SavePlot(
            new UnboundedSubject<TState>(
                chain ?? throw new ArgumentNullException(nameof(chain)),
                by,
                new(options, cancellationToken)
            ),
            path,
            horizon,
            kind
        );

    /// <summary>Writes a plot over time as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TUntyped">The kind of chain.</typeparam>
    /// <typeparam name="TTotals">The type of the totals.</typeparam>
    /// <param name="chain">An unbounded chain.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="kind">What it shows.</param>
    /// <param name="by">Gives each state the group in which it is plotted and tabled; null for its fields, or the state itself.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SavePlot<TState, TUntyped, TTotals>(
        this TypedUnboundedChain<TState, TUntyped, TTotals> chain,
        string path,
        double horizon,
        PlotKind kind = PlotKind.States,
        Func<TState, object>? by = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull
        where TUntyped : UnboundedChain<TState> =>
        SavePlot(
            (chain ?? throw new ArgumentNullException(nameof(chain))).Untyped,
            path,
            horizon,
            kind,
            by,
            options,
            cancellationToken
        );
}
