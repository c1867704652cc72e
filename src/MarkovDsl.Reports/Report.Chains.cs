using System.Runtime.CompilerServices;
using MarkovDsl.Foundation;
using MarkovDsl.Reports.Pages;
using MarkovDsl.Reports.Pictures;
using MarkovDsl.Reports.Subjects;

namespace MarkovDsl.Reports;

// Reports and pictures of chains.
public static partial class Report
{
    /// <summary>Writes an HTML report: warnings, key figures with their accuracy, inputs, diagram, equations and plots.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind. A large one is summarised and not drawn.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveReport<TState>(
        this IChain<TState> chain,
        string path,
        double horizon,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull =>
        SaveReport(chain, path, horizon, 0, CycleCounting.Start, null, options, cancellationToken);

    /// <summary>Writes an HTML report: warnings, key figures with their accuracy, inputs, diagram, equations and plots.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind. A large one is summarised and not drawn.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveReport<TState>(
        this IChain<TState> chain,
        string path,
        TimeSpan horizon,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull =>
        SaveReport(chain, path, Untyped(chain).Unit.Measure(horizon), options, cancellationToken);

    /// <summary>Writes an HTML report with discounted totals, or with states in groups of your own.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind. A large one is summarised and not drawn.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="discountRate">The rate at which totals are discounted, as <c>TotalOver</c> takes it.</param>
    /// <param name="counting">In discrete time, how the cycles count in totals.</param>
    /// <param name="by">Gives each state the group in which it is plotted and tabled; null for its fields, or the state itself.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    [OverloadResolutionPriority(-1)]
    public static void SaveReport<TState>(
        this IChain<TState> chain,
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
        var subject = new ChainSubject<TState>(Untyped(chain), by, new(options, cancellationToken));
        var report = new ModelReport(subject, horizon, discountRate, counting);
        Save(path, new ChainReport<TState>(chain.Untyped, cancellationToken).Write(report));
    }

    /// <summary>Writes an HTML report with discounted totals, or with states in groups of your own.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind. A large one is summarised and not drawn.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="discountRate">The rate at which totals are discounted, as <c>TotalOver</c> takes it.</param>
    /// <param name="counting">In discrete time, how the cycles count in totals.</param>
    /// <param name="by">Gives each state the group in which it is plotted and tabled; null for its fields, or the state itself.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    [OverloadResolutionPriority(-1)]
    public static void SaveReport<TState>(
        this IChain<TState> chain,
        string path,
        TimeSpan horizon,
        double discountRate = 0,
        CycleCounting counting = CycleCounting.Start,
        Func<TState, object>? by = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull =>
        SaveReport(
            chain,
            path,
            Untyped(chain).Unit.Measure(horizon),
            discountRate,
            counting,
            by,
            options,
            cancellationToken
        );

    /// <summary>Writes the state diagram as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind.</param>
    /// <param name="path">The file.</param>
    /// <exception cref="ModelException">The chain has over 60 states or 200 transitions.</exception>
    public static void SaveDiagram<TState>(this IChain<TState> chain, string path)
        where TState : notnull => Save(path, StateDiagram.Of(Untyped(chain).Core, chain.Untyped.Space.NameOf));

    /// <summary>Writes a plot over time as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="kind">What it shows.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SavePlot<TState>(
        this IChain<TState> chain,
        string path,
        double horizon,
        PlotKind kind = PlotKind.States,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull =>
        SavePlot(new ChainSubject<TState>(Untyped(chain), null, new(options, cancellationToken)), path, horizon, kind);

    /// <summary>Writes the probability of each group of states over time as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, up to which figures and plots go.</param>
    /// <param name="by">Gives each state its group.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    [OverloadResolutionPriority(-1)]
    public static void SavePlot<TState>(
        this IChain<TState> chain,
        string path,
        double horizon,
        Func<TState, object> by,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull =>
        SavePlot(
            new ChainSubject<TState>(
                Untyped(chain),
                by ?? throw new ArgumentNullException(nameof(by)),
                new(options, cancellationToken)
            ),
            path,
            horizon,
            PlotKind.States
        );

    private static MarkovProcess<TState> Untyped<TState>(IChain<TState> chain)
        where TState : notnull => (chain ?? throw new ArgumentNullException(nameof(chain))).Untyped;
}
