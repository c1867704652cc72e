using MarkovDsl.Core;
using MarkovDsl.Edges.Files;
using MarkovDsl.Foundation;
using MarkovDsl.Foundation.Tables;

namespace MarkovDsl.Reports;

/// <summary>What a plot over time shows.</summary>
public enum PlotKind
{
    /// <summary>The probability of each state, or of the eight likeliest. The axis is logarithmic if some are tiny.</summary>
    States,

    /// <summary>Availability and reliability or, where those are near 1, their complements on a logarithmic axis.</summary>
    Reliability,
}

/// <summary>
/// Writes reports, diagrams and plots. Each file stands alone: it needs no network, script or other program, and
/// replaces an earlier file only once it is complete.
/// </summary>
public static class Report
{
    /// <summary>Writes an HTML report: parameters, diagram, matrix, key figures with their accuracy, and plots.</summary>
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
        Save(path, new ReportPage<TState>(Untyped(chain), horizon, new(options, cancellationToken)).Write());

    /// <inheritdoc cref="SaveReport{TState}(IChain{TState}, string, double, SolverOptions, CancellationToken)"/>
    public static void SaveReport<TState>(
        this IChain<TState> chain,
        string path,
        TimeSpan horizon,
        SolverOptions? options = null,
        CancellationToken cancellationToken = default
    )
        where TState : notnull =>
        SaveReport(chain, path, Untyped(chain).Unit.Measure(horizon), options, cancellationToken);

    /// <summary>Writes the state diagram as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind.</param>
    /// <param name="path">The file.</param>
    /// <exception cref="ModelException">The chain has over 60 states or 200 transitions.</exception>
    public static void SaveDiagram<TState>(this IChain<TState> chain, string path)
        where TState : notnull =>
        Save(path, DiagramPicture.Of([(null, Drawable(Untyped(chain).Core, Untyped(chain).Space.NameOf))]));

    /// <summary>Writes the state diagram of each phase, one below the other, as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <typeparam name="TTotals">The type of the mission's totals.</typeparam>
    /// <param name="mission">The mission.</param>
    /// <param name="path">The file.</param>
    /// <exception cref="ModelException">A phase has over 60 states or 200 transitions.</exception>
    public static void SaveDiagram<TState, TDistribution, TTotals>(
        this Mission<TState, TDistribution, TTotals> mission,
        string path
    )
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(mission);
        var names = mission.StateNames(default);
        Save(
            path,
            DiagramPicture.Of([
                .. mission
                    .Layout(default)
                    .Stages.Select(
                        (stage, index) =>
                        {
                            var diagram = Drawable(stage.Core, state => names[stage.Places[state]]);
                            string length = stage.Duration is { } time
                                ? $"{TextTable.Brief(time)} {Axes.UnitOf(mission.Unit, mission.IsDiscrete)}"
                                : "a jump";
                            return (
                                (string?)$"{index + 1}. {stage.Core.Info.Name ?? "Phase"}: {length}",
                                diagram with
                                {
                                    States =
                                    [
                                        .. diagram.States.Select(state =>
                                            state with
                                            {
                                                IsStart = state.IsStart && index == 0,
                                            }
                                        ),
                                    ],
                                }
                            );
                        }
                    ),
            ])
        );
    }

    /// <summary>Writes a plot over time as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <param name="chain">A chain of any kind.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, at which the plot ends.</param>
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
        Save(path, History.Of(Untyped(chain), horizon, new(options, cancellationToken)).Plots(kind).Last());

    /// <summary>Writes a plot over mission time as SVG.</summary>
    /// <typeparam name="TState">The type of the states.</typeparam>
    /// <typeparam name="TDistribution">The type of the mission's distributions.</typeparam>
    /// <typeparam name="TTotals">The type of the mission's totals.</typeparam>
    /// <param name="mission">The mission.</param>
    /// <param name="path">The file.</param>
    /// <param name="horizon">The time, or whole number of steps, at which the plot ends.</param>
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
        Save(
            path,
            History
                .Of(
                    mission ?? throw new ArgumentNullException(nameof(mission)),
                    horizon,
                    new(options, cancellationToken)
                )
                .Plots(kind)
                .Last()
        );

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

    private static MarkovProcess<TState> Untyped<TState>(IChain<TState> chain)
        where TState : notnull => (chain ?? throw new ArgumentNullException(nameof(chain))).Untyped;

    private static Diagram Drawable(ProcessCore core, Func<int, string> nameOf) =>
        core.Size <= 60 && core.Graph.EntryCount <= 200
            ? Diagram.Of(core, nameOf)
            : throw new ModelException(
                FormattableString.Invariant(
                    $"With {core.Size:N0} states and {core.Graph.EntryCount:N0} transitions, a diagram could not be read. Use SaveReport or ToDot."
                )
            );

    private static void Save(string path, string text)
    {
        if (Path.GetExtension(path)?.ToUpperInvariant() is ".PNG" or ".JPG" or ".JPEG" or ".PDF" or ".DOCX")
        {
            throw new ArgumentException(
                "Reports are HTML and pictures are SVG, so no program could open the file under this ending.",
                nameof(path)
            );
        }

        AtomicFile.Write(path, writer => writer.Write(text));
    }
}
