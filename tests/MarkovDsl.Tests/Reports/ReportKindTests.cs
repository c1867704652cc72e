using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using MarkovDsl.Reports;
using MarkovDsl.Samples;
using MarkovDsl.Studies;
using MarkovDsl.Systems;
using MarkovDsl.Tests.Files;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests;

/// <summary>Each kind of model gets the report that it is for.</summary>
public class ReportKindTests : WithFolder
{
    [Fact]
    public void A_cohort_has_its_discounted_totals_and_its_trace()
    {
        double[] deaths = [0.5, 0.5, 0.5];
        var cohort = new StepVaryingChainBuilder<string>()
            .Add("Alive", "Dead", step => deaths[step])
            .Initial("Alive")
            .Down("Dead")
            .Reward("Cost", state => state == "Alive" ? 100.0 : 0)
            .Build();
        string page = Page(path => cohort.SaveReport(path, 3, discountRate: 0.25));
        Near.Relative(100 * (1 + 0.4 + 0.16), Figure(page, "Cost, [^<]*discounted at 25 %"), 1e-7);
        Near.Relative(175, Figure(page, "Cost, [^<]*not discounted"), 1e-7);
        Assert.Contains("Trace", Sections(page));
        Assert.DoesNotContain("Exception", page);
    }

    [Fact]
    public void A_tested_mission_has_its_saw_tooth_and_its_average()
    {
        var wear = new ContinuousChainBuilder<string>().Add("Ok", "Stuck", 0.01).Initial("Ok").Down("Stuck").Build();
        var test = new DiscreteChainBuilder<string>().Add("Stuck", "Ok", 1).Initial("Ok").Build();
        string page = Page(path => Mission.Start(wear, 10).ThenJump(test).SaveReport(path, 40));
        Near.Relative(1 - (1 - Math.Exp(-0.1)) / 0.1, Figure(page, @"Unavailability \(PFDavg\), mean[^<]*"), 1e-8);
        Assert.Superset(new HashSet<string> { "Phases", "Unavailability over time" }, Sections(page).ToHashSet());
    }

    [Fact]
    public void A_system_has_its_warnings_first_then_its_blocks_cut_sets_and_importance()
    {
        var builder = new SystemBuilder("Cooling", TimeUnit.Hours);
        var fans = builder.Add("<Fans>", new Repairable(990, 10).Build(), count: 2);
        builder.Add("Forgotten", new Repairable(990, 10).Build());
        string page = Page(path => builder.Structure(fans.Any).Build().SaveReport(path, 1000));
        Assert.Equal(["Warnings", "Key figures"], Sections(page)[..2]);
        Assert.Superset(
            new HashSet<string> { "Block diagram", "Minimal cut sets", "Importance" },
            Sections(page).ToHashSet()
        );
        Near.Relative(1e-4, Figure(page, "Unavailability, in the long run"), 1e-8);
        Assert.Contains("2 of &lt;Fans&gt;", page);
        Assert.DoesNotContain("<Fans>", page);
    }

    [Fact]
    public void Every_study_has_its_table_and_its_plot()
    {
        var plant = new PowerPlant();
        var draws = plant.Uncertain(m => m.Mttr, new Gamma(4, 0.02)).Draw(50, seed: 1);
        var visits = Histories.From([
            ("a", 0.0, "BothUp"),
            ("a", 900.0, "OneUp"),
            ("b", 0.0, "BothUp"),
            ("b", 700.0, "BothUp"),
            ("c", 0.0, "BothUp"),
            ("c", 800.0, "BothUp"),
        ]);
        StudyResult[] results =
        [
            plant.Vary(m => m.Mttr, 50, 100).Of(Outage),
            plant.Vary(m => m.Mttr, 50, 400).Vary(m => m.Mtbf, 1000, 4000).OneAtATime(Outage),
            draws.Of(Outage),
            SickSickerExample.Probabilistic(20),
            plant.Fit(visits, m => m.Mtbf),
        ];
        Assert.All(results, result =>
            Assert.Matches("(?s)<table.*<svg", Page(path => result.SaveReport(path, "Outage")))
        );
        Assert.Contains("Decision by price", Sections(Page(path => results[3].SaveReport(path))));

        static double Outage(PowerPlant.Chain chain) => chain.SteadyState().Unavailability;
    }

    [Fact]
    public void Structured_states_are_plotted_by_field_or_by_the_users_grouping()
    {
        var shop = new MachineShop().Build();
        Assert.Contains("By Broken", Page(path => shop.SaveReport(path, 100)));
        shop.SavePlot(PathOf("a.svg"), 100, by: state => state.Broken > 0 ? "Short" : "Complete");
        Assert.Matches("Complete.*Short|Short.*Complete", XDocument.Load(PathOf("a.svg")).Root.Value);
    }

    [Fact]
    public void In_a_full_matrix_no_two_arrows_share_a_line_and_no_label_needs_paint_order()
    {
        var grades = new DiscreteChainBuilder<int>().Initial(0);
        foreach (
            var (from, to) in Enumerable
                .Range(0, 64)
                .Select(i => (i / 8, i % 8))
                .Where(pair => pair.Item1 != pair.Item2)
        )
        {
            grades.Add(from, to, 0.01);
        }

        grades.Build().SaveDiagram(PathOf("a.svg"));
        string picture = File.ReadAllText(PathOf("a.svg"));
        var lines = Regex
            .Matches(picture, "<polyline points=\"([^\"]*)\"")
            .Select(line =>
                string.Join(
                    ' ',
                    Regex.Matches(line.Groups[1].Value, @"-?[\d.]+").Select(number => number.Value).Order()
                )
            )
            .ToList();
        Assert.InRange(lines.Count, 56, int.MaxValue);
        Assert.Distinct(lines);
        Assert.DoesNotContain("paint-order", picture);
    }

    private static string[] Sections(string page) =>
        [.. Regex.Matches(page, "<h2[^>]*>([^<]*)").Select(heading => heading.Groups[1].Value)];

    private static double Figure(string page, string name) =>
        double.Parse(
            Regex.Match(page, $"<t[dh][^>]*>{name}</t[dh]><td[^>]*>([^<]*)").Groups[1].Value,
            NumberStyles.Any,
            CultureInfo.InvariantCulture
        );

    private string Page(Action<string> save)
    {
        save(PathOf("a.html"));
        return File.ReadAllText(PathOf("a.html"));
    }
}
