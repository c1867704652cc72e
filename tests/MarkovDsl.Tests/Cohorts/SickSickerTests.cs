using MarkovDsl.Samples;

namespace MarkovDsl.Tests.Cohorts;

public class SickSickerTests
{
    /// <summary>The table of expected outcomes in Alarid-Escudero et al. (2023), to its printed digits.</summary>
    [Theory]
    [InlineData(false, false, 151_580, 20.711)]
    [InlineData(true, false, 284_805, 21.499)]
    [InlineData(false, true, 259_100, 22.184)]
    [InlineData(true, true, 378_875, 23.137)]
    public void The_sample_gives_the_published_totals(bool a, bool b, double cost, double qalys)
    {
        var totals = new SickSicker(a, b).Build().TotalWeighted(SickSickerExample.Weights);
        Near.Absolute(cost, totals.Cost, 0.5);
        Near.Absolute(qalys, totals.Qaly, 0.0005);
    }

    [Fact]
    public void The_sample_gives_the_published_icers()
    {
        var choice = SickSickerExample.BaseCase();
        Assert.Equal(["Usual care", "B", "A and B"], choice.Frontier.Select(strategy => strategy.Name));
        Near.Absolute(72_988, choice["B"].Icer, 0.5);
        Near.Absolute(125_764, choice["A and B"].Icer, 0.5);
    }

    /// <summary>
    /// The paper's best strategy changes at about 80,000 and 120,000. The other figures are from 400,000 draws in NumPy,
    /// and are held to four standard errors of 2,000 draws.
    /// </summary>
    [Fact]
    public void The_probabilistic_analysis_leads_to_the_published_choices()
    {
        var choice = SickSickerExample.Probabilistic(2000);
        Assert.Equal(
            ["Usual care", "B", "B", "A and B"],
            new[] { 70_000, 80_000, 115_000, 125_000 }.Select(price => choice.Best(price).Name)
        );
        Near.Absolute(258_712, choice["B"].Cost, 2800);
        Near.Absolute(21.968, choice["B"].Effect, 0.08);
        Near.Absolute(0.772, choice["B"].Acceptability(100_000), 0.038);
        Near.Absolute(2820, choice.ValueOfInformation(100_000), 650);
    }

    [Fact]
    public void States_are_summed_by_a_key()
    {
        var chain = new MachineShop().Build();
        var byParity = chain.At(30).By(s => s.Broken % 2 == 0 ? "even" : "odd");
        Near.Relative(chain.At(30)[new(1)] + chain.At(30)[new(3)], byParity["odd"]);
        Assert.Equal(["even", "odd"], byParity.States);
        Assert.Equal(0, byParity["neither"]);
        Near.Relative(30, chain.TotalOver(30).By(_ => true)[true]);
        Assert.Contains("Total", chain.TotalOver(30).By(s => s.Broken).ToString());
    }
}
