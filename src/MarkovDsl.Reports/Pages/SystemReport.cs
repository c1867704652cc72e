using System.Globalization;
using MarkovDsl.Features.Systems.Declarations;
using MarkovDsl.Features.Systems.Logic;
using MarkovDsl.Reports.Pictures;
using MarkovDsl.Reports.Subjects;
using MarkovDsl.Systems;
using static System.FormattableString;

namespace MarkovDsl.Reports.Pages;

/// <summary>The report of a system: to the shared sections it adds its parts, block diagram, cut sets and importance.</summary>
internal sealed class SystemReport(SystemSubject system, ModelReport report)
{
    private const int MostRows = 30;
    private const int MostInnerSystems = 4;

    private SystemDefinition Definition => system.Definition;

    public Page Write()
    {
        report
            .Page.Section("Components", Components)
            .Section("Couplings", Couplings)
            .Section("Block diagram", Diagrams);
        report.AddHistory();
        return report
            .Page.Section("Minimal cut sets", () => Page.IfItApplies(CutSets))
            .Section("Importance", () => Page.IfItApplies(Importance));
    }

    private static IEnumerable<string> Table(string[] headings, IReadOnlyCollection<string[]> rows) =>
        [
            .. rows.Count > MostRows
                ? [Html.Note(Invariant($"The first {MostRows} of {rows.Count:N0}."))]
                : Array.Empty<string>(),
            .. rows.Count > 0 ? [Html.Table(headings, rows.Take(MostRows))] : Array.Empty<string>(),
        ];

    private static string Known(Func<double> figure)
    {
        try
        {
            return figure() is var value && double.IsInfinity(value) ? "infinite" : Cells.Brief(value);
        }
        catch (ModelException)
        {
            return "";
        }
    }

    private IEnumerable<string> Components() =>
        Table(
            ["Component", "Copies", "Model", "Parameters"],
            Array.ConvertAll(Definition.Components, each =>
                new[] { each.Name, Invariant($"{each.Count:N0}"), each.Model.Name ?? "", Cells.InOneLine(each.Model) }
            )
        );

    private IEnumerable<string> Couplings() =>
        Table(
            ["Coupling", "Parts", "Meaning"],
            Array.ConvertAll(Definition.Couplings, each =>
                new[]
                {
                    each.Name,
                    string.Join(", ", each.Coupling.Targets.Select(target => target.Name)),
                    Meaning(each.Coupling),
                }
            )
        );

    private string Meaning(Coupling coupling)
    {
        object?[] arguments =
        [
            .. coupling.Meaning.GetArguments().Select(each => each is Formula formula ? InWords(formula, 0) : each),
        ];
        string meaning = string.Format(CultureInfo.InvariantCulture, coupling.Meaning.Format, arguments);
        return coupling.Test?.Invoke(system.Info.Unit) is { } plan
            ? $"{meaning}, every {Cells.Time(plan.Every)} {system.Units}, first at {Cells.Time(plan.First)}"
            : meaning;
    }

    /// <summary>A block as it would be written, to a depth that can be read.</summary>
    private string InWords(Formula formula, int depth)
    {
        if (formula is Atom atom)
        {
            var component = Definition.Components[atom.Component];
            return component.Count == 1 ? component.Name : Invariant($"{atom.Needed} of {component.Name}");
        }

        if (depth > 3)
        {
            return "…";
        }

        if (formula is Negation negation)
        {
            return $"not {InWords(negation.Operand, depth + 1)}";
        }

        var vote = ((Vote)formula).Merged();
        string[] operands =
        [
            .. vote.Operands.Take(6).Select(each => InWords(each, depth + 1)),
            .. vote.Operands.Skip(6).Take(1).Select(_ => "…"),
        ];
        string joined = string.Join(
            vote.IsSeries ? " and "
                : vote.IsParallel ? " or "
                : ", ",
            operands
        );
        return !vote.IsSeries && !vote.IsParallel ? Invariant($"{vote.Needed} of ({joined})")
            : depth == 0 ? joined
            : $"({joined})";
    }

    private IEnumerable<string> Diagrams()
    {
        var inner = Definition
            .Components.Where(each => each.Inner is not null)
            .DistinctBy(each => each.Member)
            .Take(MostInnerSystems);
        return
        [
            .. Diagram("The system works while a path of working blocks leads from left to right.", Definition),
            .. inner.SelectMany(each => Diagram($"Inside {each.Name}:", each.Inner!)),
        ];

        static string[] Diagram(string note, SystemDefinition definition) =>
            Page.IfItApplies(() => [Html.Note(note), Html.Figure(BlockDiagram.Of(definition))]);
    }

    private IEnumerable<string> CutSets()
    {
        var sets = new CutSets(Definition, int.MaxValue, system.Context.CancellationToken);
        return Table(
            ["Order", "These down together bring the system down"],
            [.. sets.Select(set => new[] { Invariant($"{set.Order}"), set.ToString()[1..^1].Trim() })]
        );
    }

    private IEnumerable<string> Importance()
    {
        double? time = report.Figures.HasLongRun ? null : report.Horizon;
        var importance = new SystemImportance(system.Core.Importance(time, system.Context));

        // The entries of a short list are worth telling apart.
        var ranked = importance
            .SelectMany(each => Definition.Components.Length <= MostRows ? each.Entries : [each])
            .OrderByDescending(each => each.Rank)
            .ToList();
        var rows = ranked.ConvertAll(each =>
            new[]
            {
                each.Name,
                Cells.Brief(each.Birnbaum),
                Known(() => each.Criticality),
                Known(() => each.AchievementWorth),
                Known(() => each.ReductionWorth),
            }
        );
        string when = time is null ? "In the long run" : $"At {Cells.Time(report.Horizon)} {system.Units}";
        return
        [
            Html.Note(
                $"{when}. Criticality is the share of the unavailability that would go if the component never failed."
            ),
            .. Table(["Component", "Birnbaum", "Criticality", "Achievement worth", "Reduction worth"], rows),
            .. Page.IfItApplies(() =>
                [Html.Figure(StudyPlots.Ranking("Criticality", ranked.Select(each => (each.Name, each.Criticality))))]
            ),
        ];
    }
}
