using MarkovDsl.Foundation;
using MarkovDsl.Reports.Pages;
using MarkovDsl.Reports.Pictures;
using MarkovDsl.Reports.Subjects;
using MarkovDsl.Systems;

namespace MarkovDsl.Reports;

// Reports and pictures of systems of components.
public static partial class Report
{
    /// <summary>Writes an HTML report: warnings, key figures, components, couplings, block diagram, plots, cut sets and importance.</summary>
    /// <param name="system">The system.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time up to which figures and plots go.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveReport(
        this MarkovSystem system,
        string path,
        double horizon,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var subject = new SystemSubject(Given(system), new(options, cancellationToken));
        Save(path, new SystemReport(subject, new(subject, horizon, 0, CycleCounting.Start)).Write());
    }

    /// <summary>Writes an HTML report: warnings, key figures, components, couplings, block diagram, plots, cut sets and importance.</summary>
    /// <param name="system">The system.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time up to which figures and plots go.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveReport(
        this MarkovSystem system,
        string path,
        TimeSpan horizon,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SaveReport(system, path, Given(system).Unit.Measure(horizon), options, cancellationToken);

    /// <summary>Writes the block diagram as SVG.</summary>
    /// <param name="system">The system.</param>
    /// <param name="path">The file.</param>
    /// <exception cref="ModelException">The structure has over 300 blocks, once long rows are shortened.</exception>
    public static void SaveDiagram(this MarkovSystem system, string path) =>
        Save(path, BlockDiagram.Of(Given(system).Core.System.Definition));

    /// <summary>Writes a plot over time as SVG.</summary>
    /// <param name="system">The system.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time up to which figures and plots go.</param>
    /// <param name="kind">What it shows. A system does not list its states.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SavePlot(
        this MarkovSystem system,
        string path,
        double horizon,
        PlotKind kind = PlotKind.Unavailability,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SavePlot(new SystemSubject(Given(system), new(options, cancellationToken)), path, horizon, kind);

    private static MarkovSystem Given(MarkovSystem system) => system ?? throw new ArgumentNullException(nameof(system));
}
