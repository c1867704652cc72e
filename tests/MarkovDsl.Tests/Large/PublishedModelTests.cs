using MarkovDsl.Samples;

namespace MarkovDsl.Tests.Large;

/// <summary>Sizes and exact values from the Quantitative Verification Benchmark Set; the rest are SciPy's and PRISM's.</summary>
public class PublishedModelTests
{
    [Theory]
    [InlineData(5, 66, 189, 5.679249959967679)]
    [InlineData(31, 2016, 6819, 31.81500388515128)]
    public void Tandem(int capacity, int states, int transitions, double customers)
    {
        var chain = new Tandem(capacity).Build();
        Assert.Equal((states, transitions), (chain.StateCount, chain.TransitionCount));
        Near.Relative(customers, chain.SteadyState().Customers, 1e-9);
    }

    [Theory]
    [InlineData(31, 31.7226375476625)]
    [InlineData(255, 255.736269137)]
    public void Tandem_at_time_two(int capacity, double customers)
    {
        var at = new Tandem(capacity).Build().At(2);
        Near.Relative(customers, at.Customers, 1e-9);
        Assert.Equal(SolverMethod.Uniformization, at.Accuracy.Method);
    }

    [Fact]
    public void Cluster()
    {
        var (small, large) = (new Cluster(2).Build(), new Cluster(16).Build());
        Assert.Equal(
            (276, 1120, 10_132, 48_160),
            (small.StateCount, small.TransitionCount, large.StateCount, large.TransitionCount)
        );
        Near.Relative(0.9999615335623628, small.SteadyState().Premium, 1e-9);
        Near.Relative(8.26072369138e-6, large.Unreliability(20), 1e-9);
        Near.Relative(2.51776257106e-5, large.TotalOver(20).DownTime, 1e-9);
    }

    [Theory]
    [InlineData(1, 160, 616, 0.0925846346333826)]
    [InlineData(3, 58_400, 446_400, 0.233071166010)]
    public void Kanban(int cards, int states, int transitions, double throughput)
    {
        var chain = new Kanban(cards).Build();
        Assert.Equal((states, transitions), (chain.StateCount, chain.TransitionCount));
        Near.Relative(throughput, chain.SteadyState().Flows.Enter, 1e-9);
    }

    [Fact]
    public void The_number_of_threads_changes_nothing()
    {
        var runs = new[] { 1, 2 }
            .Select(threads => new SolverOptions { MaxThreads = threads })
            .Select(options => (Chain: new Kanban(3).Build(options), options))
            .Select(each => each.Chain.At(5, each.options).Concat(each.Chain.SteadyState(each.options)).ToList())
            .ToList();
        Assert.True(runs[0].SequenceEqual(runs[1]));
    }
}
