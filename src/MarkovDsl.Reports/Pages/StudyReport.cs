using MarkovDsl.Features.Fitting;
using MarkovDsl.Features.Studies;
using MarkovDsl.Reports.Pictures;
using MarkovDsl.Solvers;
using MarkovDsl.Studies;
using static System.FormattableString;

namespace MarkovDsl.Reports.Pages;

/// <summary>The report of a study: its table and its plots.</summary>
internal static class StudyReport
{
    private const int MostRows = 200;

    public static Page Of(StudyResult result, string? figure, SolveContext context)
    {
        string of = figure is null ? "" : $" of {figure}";
        var page = result switch
        {
            SweepResult => new Page($"Sweep{of}", "The figure at each setting of the varied parameters.", []),
            Tornado tornado => new(
                $"Tornado{of}",
                $"Each parameter is varied alone. The model's own figure is {StudyResult.Text(tornado.Figure)}.",
                []
            ),
            DrawnValues or IDraws => new(
                $"Uncertainty{of}",
                "In a histogram, the solid line is the mean, and the dashed ones hold the central 95 %.",
                []
            ),
            Comparison comparison => new(
                "Cost-effectiveness",
                Invariant(
                    $"{comparison.Count} strategies, cheapest first{(comparison.DrawCount > 1 ? $"; means of {comparison.DrawCount:N0} draws" : "")}."
                ),
                []
            ),
            IFit fit => new("Fitted model", SummaryOf(fit), fit.Warnings),
            _ => new("Observed and fitted shares", "The share of the subjects in each state.", []),
        };
        page.Section("Results", () => result switch
            {
                DrawnValues values => Table(
                    DrawnValues.SummaryHeadings,
                    [
                        [figure ?? values.Name, .. values.Summary[1..]],
                    ]
                ),
                IDraws draws => Table(DrawnValues.SummaryHeadings, draws.Parameters.Select(each => each.Summary)),
                SweepResult => Table([.. result.Headings[..^1], figure ?? result.Headings[^1]], result.Rows),
                _ => Table(result.Headings, result.Rows),
            });
        if (result is IFit fitted)
        {
            return page.Section("Observed and fitted shares", () => Page.IfItApplies(() => Shares(fitted, context)));
        }

        page.Section("Plot", () => [Html.Figure(StudyPlots.Of(result, figure, context))]);
        return result is Comparison { DrawCount: > 1 } drawn
            ? page.Section("Decision by price", () => Decisions(drawn))
            : page;
    }

    public static Page Of(Effects effects, string? figure) =>
        new Page(
            $"Sensitivity{(figure is null ? "" : $" of {figure}")}",
            $"The figure is {StudyResult.Text(effects.Figure)}.{(effects.NotVaried.Count == 0 ? "" : $" Not varied: {string.Join(", ", effects.NotVaried)}.")}",
            []
        )
            .Section("Results", () => Table(Effects.Headings, effects.Select(effect => effect.Cells)))
            .Section("Plot", () => [Html.Figure(StudyPlots.Elasticities(effects, figure))]);

    private static string SummaryOf(IFit fit) =>
        $"Log-likelihood {StudyResult.Text(fit.LogLikelihood)}, AIC {StudyResult.Text(fit.Aic)}."
        + (fit.Covariates.Count == 0 ? "" : $" Covariates: {string.Join(", ", fit.Covariates)}.");

    private static IEnumerable<string> Shares(IFit fit, SolveContext context)
    {
        var shares = fit.Shares(null, context.Options, context.CancellationToken);
        return [Html.Figure(StudyPlots.Of(shares, null, context)), .. Table(shares.Headings, shares.Rows, "g3")];
    }

    private static IEnumerable<string> Decisions(Comparison comparison)
    {
        var rows =
            from price in ComparisonPlots.PricesOf(comparison, null, 10)
            let best = comparison.Best(price)
            select new object?[] { price, best.Name, best.Acceptability(price), comparison.ValueOfInformation(price) };
        return
        [
            Html.Figure(ComparisonPlots.Acceptability(comparison, null)),
            .. Table(
                [
                    "Price of a unit of effect",
                    "Best on average",
                    "Its chance of being the best",
                    "Value of perfect information",
                ],
                rows
            ),
        ];
    }

    private static IEnumerable<string> Table(string[] headings, IEnumerable<object?[]> rows, string? shareFormat = null)
    {
        var shown = rows.Take(MostRows + 1).ToList();
        string table = Html.Table(headings, shown.Take(MostRows).Select(row => Array.ConvertAll(row, Text)));
        return shown.Count > MostRows
            ? [Html.Note(Invariant($"The first {MostRows} rows. Save writes them all.")), table]
            : [table];

        string Text(object? cell) =>
            cell is double share and < 1 && shareFormat is not null
                ? share.ToString(shareFormat, System.Globalization.CultureInfo.InvariantCulture)
                : StudyResult.Text(cell);
    }
}
