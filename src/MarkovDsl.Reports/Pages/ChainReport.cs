using System.Globalization;
using MarkovDsl.Core;
using MarkovDsl.Edges.Files;
using MarkovDsl.Foundation;
using MarkovDsl.Reports.Pictures;

namespace MarkovDsl.Reports.Pages;

/// <summary>The report of a chain: to the shared sections it adds the diagram, the equations and the matrix.</summary>
internal sealed class ChainReport<TState>(MarkovProcess<TState> process, CancellationToken cancellationToken)
    where TState : notnull
{
    private const int WidestMatrix = 8;
    private const int MostEquations = 6;
    private const int LongestFormula = 240;

    private ProcessCore Core => process.Core;

    public Page Write(ModelReport report)
    {
        // Rules that read the time have no one set of states and transitions to show.
        bool isListed = !process.Dynamics.Info.IsExploredOnDemand;
        bool isDrawn = isListed && StateDiagram.FitsOnPage(Core);
        if (isDrawn)
        {
            report.Page.Section("State diagram", Picture).Section(MatrixHeading, Transitions);
            if (process is MarkovChain<TState> { StateCount: <= MostEquations } chain)
            {
                report.Page.Section("Equations", () =>
                    [Html.Lines(chain.Equations().ToString().Split(Environment.NewLine))]
                );
                report.Page.Section("Closed forms", () => ClosedForms(chain, report.Figures));
            }
        }
        else if (isListed)
        {
            report.Page.Section("Structure", () =>
                [Html.Note("The model is too large to draw."), Html.Table(["Property", "Value"], Summary())]
            );
        }

        report.AddHistory();
        return report.Page;
    }

    private string MatrixHeading =>
        Core is not ChainCore { Size: <= WidestMatrix } ? "Transitions"
        : Core.IsDiscrete ? "Transition matrix"
        : "Generator matrix";

    private string NameOf(int state) => Diagram.Caption(process.Space.NameOf(state));

    private IEnumerable<string> Picture() =>
        [
            Html.Note(
                $"The dot marks the start.{(Core.Labels.Down is null ? "" : " Down states have a thick red border.")}"
            ),
            Html.Figure(StateDiagram.Of(Core, NameOf)),
        ];

    private IEnumerable<string> Transitions()
    {
        if (Core is not ChainCore { Size: <= WidestMatrix } chain)
        {
            var rows = Core.DrawnTransitions.Select(arrow =>
                new[] { NameOf(arrow.From), NameOf(arrow.To), arrow.Name ?? "", arrow.Value }
            );
            return [Html.Table(["From", "To", "Name", Core.IsDiscrete ? "Probability" : "Rate or time"], rows)];
        }

        var states = Enumerable.Range(0, Core.Size).ToList();
        var matrix = states.Select(from =>
            (string[])[NameOf(from), .. states.Select(to => Cells.Brief(Entry(from, to)))]
        );
        return [Html.Table(["From \\ to", .. states.Select(NameOf)], matrix)];

        double Entry(int from, int to) =>
            from != to ? chain.Rates[from, to] : chain.Stay?[from] ?? 0 - chain.Rates.ExitRates[from];
    }

    /// <summary>Those that are short enough to read. A refusal is no loss, since the numbers stand above.</summary>
    private List<string> ClosedForms(MarkovChain<TState> chain, KeyFigures figures)
    {
        if (!figures.HasDownStates)
        {
            return [];
        }

        try
        {
            var formulas = chain.Formulas(cancellationToken);
            List<string> lines = figures.HasLongRun ? [$"Unavailability = {formulas.Unavailability}"] : [];
            lines.Add($"Mean time to failure = {formulas.MeanTimeToFailure}");
            lines.RemoveAll(line => line.Length > LongestFormula);
            return lines.Count == 0 ? [] : [Html.Lines(lines)];
        }
        catch (MarkovException)
        {
            return [];
        }
    }

    private List<string[]> Summary()
    {
        var (classes, states) = (Core.Graph.Components, Enumerable.Range(0, Core.Size));
        List<string[]> rows =
        [
            ["Start", string.Join("; ", states.Where(state => Core.Start[state] > 0).Take(5).Select(NameOf))],
            Count("Communicating classes", classes.Count),
            Count("Closed classes", Enumerable.Range(0, classes.Count).Count(classes.IsClosed)),
            Count("Absorbing states", states.Count(state => Core.Graph.Targets(state).IsEmpty)),
            Count("Down states", states.Count(state => Core.Labels.Down?[state] == true)),
            ["Named transitions", Core.FlowNames.Length == 0 ? "none" : string.Join(", ", Core.FlowNames)],
        ];
        if (Core is ChainCore)
        {
            rows.Add([
                Core.IsDiscrete ? "Largest chance of moving" : "Largest exit rate",
                TextTable.Brief(Core.Graph.ExitRates.Max()),
            ]);
        }

        return rows;

        static string[] Count(string name, int count) => [name, count.ToString("N0", CultureInfo.InvariantCulture)];
    }
}
