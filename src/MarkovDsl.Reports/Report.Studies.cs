using MarkovDsl.Reports.Pages;
using MarkovDsl.Reports.Pictures;
using MarkovDsl.Studies;

namespace MarkovDsl.Reports;

// Reports and plots of studies.
public static partial class Report
{
    /// <summary>Writes an HTML report of a study: its warnings, its table and its plots.</summary>
    /// <param name="result">The result of a sweep, of draws, of a comparison or of a fit.</param>
    /// <param name="path">The file.</param>
    /// <param name="figure">What was studied, such as "Unavailability", for titles and axes.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SaveReport(
        this StudyResult result,
        string path,
        string? figure = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        Save(
            path,
            StudyReport.Of(
                result ?? throw new ArgumentNullException(nameof(result)),
                figure,
                new(options, cancellationToken)
            )
        );

    /// <summary>Writes a study as SVG: lines, a tornado, histograms, the cost-effectiveness plane, or fitted against observed shares.</summary>
    /// <param name="result">The result of a sweep, of draws, of a comparison or of a fit.</param>
    /// <param name="path">The file.</param>
    /// <param name="figure">What was studied, such as "Unavailability", for titles and axes.</param>
    /// <param name="options">Settings for the solver; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static void SavePlot(
        this StudyResult result,
        string path,
        string? figure = null,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        Save(
            path,
            StudyPlots.Of(
                result ?? throw new ArgumentNullException(nameof(result)),
                figure,
                new(options, cancellationToken)
            )
        );

    /// <summary>Writes each strategy's chance of being the best, against the price of a unit of effect, as SVG.</summary>
    /// <param name="comparison">A comparison, usually over draws.</param>
    /// <param name="path">The file.</param>
    /// <param name="highestPrice">The price at which the plot ends; null for one well past the last ICER.</param>
    public static void SaveAcceptabilityPlot(this Comparison comparison, string path, double? highestPrice = null)
    {
        ArgumentNullException.ThrowIfNull(comparison);
        if (highestPrice is <= 0 or double.PositiveInfinity or double.NaN)
        {
            throw new ArgumentOutOfRangeException(
                nameof(highestPrice),
                highestPrice,
                "The highest price is finite and above 0."
            );
        }

        Save(path, ComparisonPlots.Acceptability(comparison, highestPrice));
    }

    /// <summary>Writes an HTML report of a sensitivity analysis: its table and its plot.</summary>
    /// <param name="effects">The result of <c>Sensitivity</c>.</param>
    /// <param name="path">The file.</param>
    /// <param name="figure">What was studied, such as "Unavailability", for titles and axes.</param>
    public static void SaveReport(this Effects effects, string path, string? figure = null) =>
        Save(path, StudyReport.Of(effects ?? throw new ArgumentNullException(nameof(effects)), figure));

    /// <summary>Writes each parameter's elasticity as a bar, as SVG.</summary>
    /// <param name="effects">The result of <c>Sensitivity</c>.</param>
    /// <param name="path">The file.</param>
    /// <param name="figure">What was studied, such as "Unavailability", for titles and axes.</param>
    public static void SavePlot(this Effects effects, string path, string? figure = null) =>
        Save(path, StudyPlots.Elasticities(effects ?? throw new ArgumentNullException(nameof(effects)), figure));
}
