using MarkovDsl.Samples;

namespace MarkovDsl.Tests;

/// <summary>Ordinary chains that the cheap method answers, and that a dearer one would answer ten times as slowly.</summary>
public class DetourTests
{
    [Fact]
    public void Sweeps_end_a_swing_that_their_own_period_hides()
    {
        var stages = new Stages();
        var longRun = new Tandem(255).Build().SteadyState(new() { Progress = stages });
        Assert.Equal(["Iterating to the long run"], stages.Seen);

        // In the long run the second queue loses what it gains.
        Near.Relative(longRun.Flows.MoveOn, longRun.Flows.Leave, 1e-9);
    }

    [Fact]
    public void A_chain_that_settles_well_before_the_horizon_is_left_to_uniformization() =>
        Assert.Equal(SolverMethod.Uniformization, new Cluster(48).Build().TotalOver(2000).Accuracy.Method);

    private sealed class Stages : IProgress<SolverProgress>
    {
        public HashSet<string> Seen { get; } = [];

        public void Report(SolverProgress value) => Seen.Add(value.Stage);
    }
}
