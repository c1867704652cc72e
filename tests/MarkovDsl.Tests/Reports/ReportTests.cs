using System.Xml.Linq;
using MarkovDsl.Reports;
using MarkovDsl.Samples;
using MarkovDsl.Tests.Files;

namespace MarkovDsl.Tests;

public class ReportTests : WithFolder
{
    [Fact]
    public void Diagrams_hold_names_rates_and_marks()
    {
        var plant = new PowerPlant().Build();
        Assert.Contains("s0 -> s1 [label=\"FirstFailure: 0.001\"]", plant.ToDot());
        Assert.Matches("(?s)s2 \\[label=\"BothDown\".*peripheries=2.*start -> s0", plant.ToDot());
        Assert.Matches(
            "(?s)s2\\(\"BothDown\"\\):::down.*start --> s0.*s1 -->\\|\"Repair#58; 0.005\"\\| s0",
            plant.ToMermaid()
        );
    }

    [Fact]
    public void Names_stay_text_in_diagrams()
    {
        Assert.All(
            RoundTripTests.Awkward().ToDot().Split('\n').Where(line => line.Contains("label")),
            line =>
                Assert.Matches(
                    """^    \w+( -> \w+)? \[(shape=point, )?label="([^"\\&]|\\["\\n]|&amp;)*"(, style=.*)?\];$""",
                    line
                )
        );
        Assert.All(
            RoundTripTests.Awkward().ToMermaid().Split('\n').Where(line => line.Contains('"')),
            line => Assert.Matches("""^[^"]*"([\p{L}\d .-]|#\d+;|<br>)+"[^"]*$""", line)
        );
    }

    [Fact]
    public void A_report_holds_its_figures_and_needs_nothing_else()
    {
        string page = Page(new PowerPlant().Build(), 20_000);
        Assert.All(
            [
                "<td>Mtbf</td><td>2000</td>",
                "Generator matrix",
                "<td>0.9917355372</td><td>Elimination</td>",
                "<td>13000</td>",
                "log scale",
                "FirstFailure: 0.001",
            ],
            part => Assert.Contains(part, page)
        );
        Assert.DoesNotMatch("<script|href=|src=|url\\((?!#)|NaN", page);
    }

    [Fact]
    public void Every_kind_of_chain_has_a_report()
    {
        Assert.Contains("Extrapolation", Page(new WearOut(0.5).Build(), 2000));
        Assert.Contains("Renewal", Page(new HeavyTailedLink().Build(), 400));
        Assert.Contains("Transition matrix", Page(new Cohort().Build(), 20));
        Assert.DoesNotMatch(
            "Exception|long run|Mean time",
            Page(new StepVaryingChainBuilder<int>().Add(0, 1, step => 0.06 * step).Initial(0).Down(1).Build(), 5)
        );
        Assert.Contains("too large to draw", Page(new Cluster(4).Build(), 100));
        Assert.Contains("<svg", Page(new ContinuousChainBuilder<int>().Initial(0).Build(), 1));
    }

    [Fact]
    public void Names_stay_text_in_a_report()
    {
        var builder = RoundTripTests.Names.Aggregate(
            new ContinuousChainBuilder<string>()
                .Name("<b>")
                .Parameter("<i>", "</td>\u0001")
                .Initial("<script>&amp;</script>"),
            (each, name) => each.Add("<script>&amp;</script>", name, 1, name)
        );
        string page = Page(builder.Build(), 1);
        Assert.DoesNotMatch("<script|<b>|<i>", page);
        Assert.Contains(
            "<script>&amp;</script>",
            XDocument.Parse(page.Replace("\"utf-8\">", "\"utf-8\"/>").Replace("scale=1\">", "scale=1\"/>")).Root.Value
        );
    }

    [Fact]
    public void Pictures_can_be_saved_alone()
    {
        var mission = Mission.Start(new InService().Build(), 8760).ThenJump(new ProofTest(0.9).Build());
        Assert.Contains("BothDown", Picture(path => new PowerPlant().Build().SaveDiagram(path)));
        Assert.Contains("OneUp", Picture(path => new PowerPlant().Build().SavePlot(path, 1000)));
        Assert.Contains("2. ProofTest: a jump", Picture(mission.SaveDiagram));
        Assert.Contains("Unavailability", Picture(path => mission.SavePlot(path, 87_600, PlotKind.Reliability)));
        Assert.Contains("OneUp", Picture(path => new PowerPlant().Simulator(1).Path(20_000).SavePlot(path)));
        Assert.Contains(
            "track",
            Picture(path => new LevyFlight().Simulator(1).Path(500).SavePlot(path, s => s.X, s => s.Y))
        );
        Assert.Throws<ArgumentException>(() => mission.SaveDiagram(PathOf("a.png")));
        Assert.Throws<ModelException>(() => new Cluster(4).Build().SaveDiagram(PathOf("a.svg")));
    }

    private string Page<TState>(IChain<TState> chain, double horizon)
    {
        chain.SaveReport(PathOf("a.html"), horizon);
        return File.ReadAllText(PathOf("a.html"));
    }

    private string Picture(Action<string> save)
    {
        save(PathOf("a.svg"));
        var root = XDocument.Load(PathOf("a.svg")).Root;
        Assert.Equal(XName.Get("svg", "http://www.w3.org/2000/svg"), root.Name);
        return root.Value;
    }
}
