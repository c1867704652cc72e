using MarkovDsl.Reports.Pictures;

namespace MarkovDsl.Reports;

// Pictures of simulated paths.
public static partial class Report
{
    /// <summary>Writes a simulated path over time as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="simulated">The path.</param>
    /// <param name="path">The file.</param>
    /// <param name="value">The number to plot for each state; null to name the states on the axis.</param>
    public static void SavePlot<TState>(
        this SimulatedPath<TState> simulated,
        string path,
        Func<TState, double>? value = null
    )
        where TState : notnull =>
        Save(path, PathPlots.OverTime(simulated ?? throw new ArgumentNullException(nameof(simulated)), value));

    /// <summary>Writes the track of a simulated path in the plane as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="simulated">The path.</param>
    /// <param name="path">The file.</param>
    /// <param name="x">A state's first coordinate.</param>
    /// <param name="y">Its second.</param>
    public static void SavePlot<TState>(
        this SimulatedPath<TState> simulated,
        string path,
        Func<TState, double> x,
        Func<TState, double> y
    )
        where TState : notnull =>
        Save(path, PathPlots.InPlane(simulated ?? throw new ArgumentNullException(nameof(simulated)), x, y));
}
