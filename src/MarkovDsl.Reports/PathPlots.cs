using MarkovDsl.Kernels.Inflows;
using MarkovDsl.Modelling;
using OxyPlot;
using OxyPlot.Axes;

namespace MarkovDsl.Reports;

/// <summary>Plots of a simulated path.</summary>
internal static class PathPlots
{
    private const int MostNames = 20;

    public static string OverTime<TState>(SimulatedPath<TState> path, Func<TState, double>? value)
        where TState : notnull
    {
        var vertical = Axes.Linear(AxisPosition.Left, null);
        if (value is null)
        {
            List<TState> states = [.. typeof(TState).IsEnum ? path.States.Order() : path.States.AsEnumerable()];
            value =
                states.Count <= MostNames
                    ? state => -states.IndexOf(state)
                    : throw new ArgumentException(
                        $"The path visits {states.Count} states, too many to name on an axis. Pass the number to plot for each.",
                        nameof(value)
                    );
            (vertical.Minimum, vertical.Maximum, vertical.MajorStep, vertical.MinorStep) = (
                0.5 - states.Count,
                0.5,
                1,
                1
            );
            vertical.LabelFormatter = place =>
                Axes.Plain(
                    StateSpace<TState>.Describe(states[Math.Clamp((int)Math.Round(-place), 0, states.Count - 1)])
                );
        }

        var points = path.Visits.SelectMany(visit =>
            Checked(value, visit.State) is var height
                ? new DataPoint[] { new(visit.Start, height), new(visit.End, height) }
                : []
        );
        return Axes.Plot(
            "Simulated path",
            Axes.Time(path.Unit, path.IsDiscrete, path.Visits[0].Start, path.Horizon),
            vertical,
            [(null, points)]
        );
    }

    public static string InPlane<TState>(SimulatedPath<TState> path, Func<TState, double> x, Func<TState, double> y)
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        return Axes.Plot(
            "Simulated track",
            Axes.Linear(AxisPosition.Bottom, null),
            Axes.Linear(AxisPosition.Left, null),
            [(null, path.Visits.Select(visit => new DataPoint(Checked(x, visit.State), Checked(y, visit.State))))]
        );
    }

    private static double Checked<TState>(Func<TState, double> value, TState state)
        where TState : notnull => Labelling.Reward(state, "plotted", value);
}
