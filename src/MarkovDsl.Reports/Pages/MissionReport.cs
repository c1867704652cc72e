using MarkovDsl.Reports.Pictures;
using MarkovDsl.Reports.Subjects;

namespace MarkovDsl.Reports.Pages;

/// <summary>The report of a mission: to the shared sections it adds the phases and their diagrams.</summary>
internal static class MissionReport
{
    private const int MostDrawn = 8;

    public static Page Write(MissionSubject mission, ModelReport report)
    {
        report.Page.Section("Phases", () => [Phases(mission)]);
        report.Page.Section("State diagrams", () =>
            Enumerable
                .Range(0, mission.Stages.Length)
                .Where(index => StateDiagram.FitsOnPage(mission.Stages[index].Core))
                .DistinctBy(index => mission.Phases[index].Core)
                .Take(MostDrawn)
                .Select(index => Html.Figure(Svg.Stack("State diagram", [StateDiagram.OfPhase(mission, index)])))
        );
        report.AddHistory();
        return report.Page;
    }

    private static string Phases(MissionSubject mission)
    {
        double elapsed = 0;
        double[] ends = [.. mission.Phases.Select(phase => elapsed += phase.Duration ?? 0)];
        var rows = mission.Phases.Zip(ends, (phase, end) =>
            new[]
            {
                $"{phase.Number}. {phase.Core.Info.Name ?? "Phase"}",
                phase.Duration is { } time ? Cells.Time(time) : "a jump",
                Cells.Time(end),
                Cells.InOneLine(phase.Core.Info),
            }
        );
        return Html.Table(["Phase", $"Duration ({mission.Units})", "Ends at", "Parameters"], rows);
    }
}
