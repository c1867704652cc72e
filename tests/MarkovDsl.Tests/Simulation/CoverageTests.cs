using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests;

/// <summary>How often an interval holds the true mean where a few runs decide it, over many seeds.</summary>
public class CoverageTests
{
    private const int Seeds = 400;

    private static readonly SolverOptions OneThread = new() { MaxThreads = 1 };

    [Theory]
    [InlineData("LogNormal", 2, 100, 0.94)]
    [InlineData("LogNormal", 3, 300, 0.92)]
    [InlineData("Pareto", 1.5, 100, 0.92)]
    [InlineData("Pareto", 1.2, 300, 0.87)]
    public void A_heavy_tail_is_covered_or_called_doubtful(string family, double shape, int runs, double least)
    {
        IContinuousDistribution repair = family == "Pareto" ? new Pareto(1, shape) : new LogNormal(0, shape);
        var chain = new SemiMarkovChainBuilder<int>().Add(0, 1, repair).Initial(0).Down(0).Build();
        var found = Estimates(seed => chain.Simulator(seed).Run(1e30, runs, OneThread).TotalOver.DownTime);
        Assert.InRange(Share(found, each => Covers(each, repair.Mean)), least, 0.995);
        Assert.InRange(Share(found, each => Covers(each, repair.Mean) || each.IsDoubtful), 0.95, 1);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(150)]
    public void A_long_outage_that_most_samples_never_meet_is_allowed_for(int runs)
    {
        var chain = Make.Rates(
                ("Up", "Brief", 1e-4),
                ("Brief", "Up", 0.1),
                ("Brief", "Long", 0.01),
                ("Long", "Up", 0.005)
            )
            .Down("Brief", "Long")
            .Build();
        double exact = chain.TotalOver(1000).DownTime;
        var found = Estimates(seed => chain.Simulator(seed).Run(1000, runs, OneThread).TotalOver.DownTime);
        Assert.InRange(Share(found, each => Covers(each, exact)), 0.95, 1);
    }

    [Fact]
    public void A_light_tail_is_neither_doubtful_nor_much_wider_than_Students()
    {
        var chain = Make.Rates(("Down", "Up", 1)).Down("Down").Build();
        var found = Estimates(seed => chain.Simulator(seed).Run(1e3, 1000, OneThread).TotalOver.DownTime);
        Assert.InRange(Share(found, each => Covers(each, 1)), 0.93, 0.985);
        Assert.InRange(Share(found, each => each.IsDoubtful), 0, 0.01);
        Assert.InRange(
            found.Average(each => each.High - each.Low),
            3.92 / Math.Sqrt(1000),
            1.2 * 3.92 / Math.Sqrt(1000)
        );
    }

    private static Estimate[] Estimates(Func<int, Estimate> simulate) =>
        [.. Enumerable.Range(0, Seeds).Select(simulate)];

    private static bool Covers(Estimate estimate, double exact) => estimate.Low <= exact && exact <= estimate.High;

    private static double Share(Estimate[] found, Func<Estimate, bool> holds) =>
        found.Count(holds) / (double)found.Length;
}
