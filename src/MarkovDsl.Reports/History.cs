using MarkovDsl.Core;
using MarkovDsl.Core.SemiMarkov;
using MarkovDsl.Solvers;
using MarkovDsl.Solvers.Transient;
using OxyPlot;
using OxyPlot.Axes;

namespace MarkovDsl.Reports;

/// <summary>A chain or mission solved at many times, and the plots of it.</summary>
/// <param name="times">The times, ascending.</param>
/// <param name="size">The number of states.</param>
/// <param name="nameOf">Names a state.</param>
/// <param name="timeAxis">Makes the axis of time.</param>
/// <param name="outcomes">The distribution at each time.</param>
/// <param name="failures">The reliability and unreliability at each time.</param>
internal sealed class History(
    double[] times,
    int size,
    Func<int, string> nameOf,
    Func<Axis> timeAxis,
    Lazy<Outcome[]> outcomes,
    Func<IEnumerable<(double Reliability, double Unreliability)>> failures
)
{
    /// <summary>A curve that stays below this cannot be read on a linear axis.</summary>
    private const double Tiny = 0.02;

    public static History Of<TState>(MarkovProcess<TState> process, double horizon, SolveContext context)
        where TState : notnull
    {
        var core = process.Core;
        double[] times = Grid(
            core.Origin,
            horizon,
            core.IsDiscrete,
            core.Size > 100_000 || core is SemiMarkovCore ? 40 : 160,
            core is not SemiMarkovCore
        );
        Horizon[] horizons = [.. times.Select(t => core.HorizonAt(t, nameof(horizon)))];
        return new(
            times,
            core.Size,
            process.Space.NameOf,
            () => Axes.Time(core.Info.Unit, core.IsDiscrete, core.Origin, horizon),
            new(() => core.At(horizons, context)),
            () =>
                core.UntilDown(context)
                    .Stopped.At(horizons, context)
                    .Select(each => (each.Measures.Up, each.Measures.Down))
        );
    }

    /// <summary>Both sides of each phase's end are taken, so that a jump is drawn as one.</summary>
    public static History Of<TState, TDistribution, TTotals>(
        Mission<TState, TDistribution, TTotals> mission,
        double horizon,
        SolveContext context
    )
        where TState : notnull
    {
        var grid = Grid(0, horizon, mission.IsDiscrete, 160, isRefined: true);
        double elapsed = 0;
        double[] ends = [.. mission.Phases.Select(phase => elapsed += phase.Duration ?? 0)];
        var edges = Enumerable
            .Range(0, !mission.IsDiscrete && horizon / elapsed * ends.Length <= 300 ? (int)(horizon / elapsed) + 1 : 0)
            .SelectMany(repeat => ends.Select(end => (repeat * elapsed) + end))
            .SelectMany(end => new[] { end * (1 - 1e-9), end });
        double[] times = [.. grid.Union(edges.Where(t => t <= horizon)).Order()];
        string[] names = mission.StateNames(context);
        return new(
            times,
            names.Length,
            state => names[state],
            () => Axes.Time(mission.Unit, mission.IsDiscrete, 0, horizon),
            new(() => mission.Outcomes(times, stopsAtFailure: false, context)),
            () =>
                mission
                    .Outcomes(times, stopsAtFailure: true, context)
                    .Select(each => (each.Values[..^1].Sum(), each.Values[^1]))
        );
    }

    /// <summary>The plot on a linear axis and then, if some curve is too small to read there, on a logarithmic one.</summary>
    public IEnumerable<string> Plots(PlotKind kind) =>
        kind switch
        {
            PlotKind.States => StatePlots(),
            PlotKind.Reliability => ReliabilityPlots(),
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "There is no such plot."),
        };

    /// <summary>Equal steps, with shorter ones at first, where curves are steepest.</summary>
    private static double[] Grid(double origin, double horizon, bool isDiscrete, int steps, bool isRefined)
    {
        if (!(Arguments.TimeOrSteps(horizon, isDiscrete).Time > origin))
        {
            throw new ArgumentOutOfRangeException(nameof(horizon), horizon, "The horizon must lie after the start.");
        }

        var shares = Enumerable
            .Range(0, steps + 1)
            .Select(i => (double)i / steps)
            .Concat(Enumerable.Range(1, isRefined ? 14 : 0).Select(i => 3.1 / steps * Math.Pow(0.7, i)));
        return
        [
            .. shares
                .Select(share => double.Lerp(origin, horizon, share))
                .Select(t => isDiscrete ? Math.Round(t) : t)
                .Distinct()
                .Order(),
        ];
    }

    private IEnumerable<string> StatePlots()
    {
        var all = outcomes.Value;
        var likeliest = Enumerable
            .Range(0, size)
            .OrderByDescending(state => all.Sum(each => each.Values[state]))
            .Take(Axes.MostLines)
            .Order();
        (string, double[] Values)[] curves =
        [
            .. likeliest.Select(state => (nameOf(state), Array.ConvertAll(all, each => each.Values[state]))),
        ];
        yield return Plot("State probabilities", curves, isLogarithmic: false);
        if (curves.Any(curve => curve.Values.Max() is > 0 and < Tiny))
        {
            yield return Plot("State probabilities, log scale", curves, isLogarithmic: true);
        }
    }

    private IEnumerable<string> ReliabilityPlots()
    {
        var (first, all) = (failures().ToList(), outcomes.Value);
        yield return Plot(
            "Availability and reliability",
            [
                ("Availability", [.. all.Select(each => each.Measures.Up)]),
                ("Reliability", [.. first.Select(each => each.Reliability)]),
            ],
            isLogarithmic: false
        );
        (string, double[] Values)[] complements =
        [
            ("Unavailability", [.. all.Select(each => each.Measures.Down)]),
            ("Unreliability", [.. first.Select(each => each.Unreliability)]),
        ];
        if (complements.Any(curve => curve.Values.Max() is > 0 and < Tiny))
        {
            yield return Plot("Unavailability and unreliability, log scale", complements, isLogarithmic: true);
        }
    }

    private string Plot(string title, (string Name, double[] Values)[] curves, bool isLogarithmic)
    {
        Axis vertical = Axes.Linear(AxisPosition.Left, "Probability");
        (vertical.Minimum, vertical.Maximum) = (0, 1.03 * Math.Max(curves.Max(curve => curve.Values.Max()), 1e-300));
        if (isLogarithmic)
        {
            var peaks = curves.Select(curve => curve.Values.Max()).Where(peak => peak > 0).ToList();
            vertical = Axes.Logarithmic(Math.Max(peaks.Min() / 100, 1e-300), peaks.Max());
        }

        return Axes.Plot(
            title,
            timeAxis(),
            vertical,
            [
                .. curves.Select(curve =>
                    (
                        (string?)curve.Name,
                        times.Zip(curve.Values, (t, value) =>
                            isLogarithmic && value <= 0 ? DataPoint.Undefined : new DataPoint(t, value)
                        )
                    )
                ),
            ]
        );
    }
}
