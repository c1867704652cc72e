using System.Xml.Linq;
using MarkovDsl.Edges.Files;
using MarkovDsl.Modelling;
using OxyPlot;
using OxyPlot.Axes;

namespace MarkovDsl.Reports.Pictures;

/// <summary>Plots of a simulated path.</summary>
internal static class PathPlots
{
    private const int MostNames = 20;
    private const double Thickness = 1.2;

    public static XElement OverTime<TState>(SimulatedPath<TState> path, Func<TState, double>? value)
        where TState : notnull
    {
        var vertical = Axes.Linear(AxisPosition.Left, null);
        if (value is null)
        {
            List<TState> states = [.. typeof(TState).IsEnum ? path.States.Order() : path.States.AsEnumerable()];
            if (states.Count > MostNames)
            {
                throw new ArgumentException(
                    $"The path visits {states.Count} states, too many to name on an axis. Pass the number to plot for each.",
                    nameof(value)
                );
            }

            value = state => -states.IndexOf(state);
            vertical = Axes.Names([.. states.Select(state => Diagram.Caption(StateSpace<TState>.Describe(state)))]);
        }

        var points =
            from visit in path.Visits
            let height = Checked(value, visit.State)
            from time in new[] { visit.Start, visit.End }
            select new DataPoint(time, height);
        return new Chart(
            "Simulated path",
            Axes.Time(path.Unit, path.IsDiscrete, path.Visits[0].Start, path.Horizon),
            vertical
        )
            .Line(null, 0, points, Thickness)
            .Draw();
    }

    public static XElement InPlane<TState>(SimulatedPath<TState> path, Func<TState, double> x, Func<TState, double> y)
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        return new Chart(
            "Simulated track",
            Axes.Linear(AxisPosition.Bottom, null),
            Axes.Linear(AxisPosition.Left, null)
        )
            .Line(
                null,
                0,
                path.Visits.Select(visit => new DataPoint(Checked(x, visit.State), Checked(y, visit.State))),
                Thickness
            )
            .Draw();
    }

    private static double Checked<TState>(Func<TState, double> value, TState state)
        where TState : notnull => Labelling.Reward(state, "plotted", value);
}
