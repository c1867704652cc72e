using MarkovDsl.Samples;
using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Chains;

public class BadInputTests
{
    [Theory]
    [InlineData(-200, "-0.005")]
    [InlineData(0, "Infinity")]
    [InlineData(double.NaN, "NaN")]
    public void A_bad_rate_is_named_with_its_state_and_value(double mttr, string value) =>
        Says.Model(() => new PowerPlant(Mttr: mttr).Build(), "'Repair'", "OneUp", value);

    [Fact]
    public void A_row_must_be_a_distribution()
    {
        Says.Model(
            () => Steps(("A", "A", 0.333333), ("A", "B", 0.333333), ("A", "C", 0.333333)).Build(),
            "state A",
            "0.999999",
            "Leave out the self-loop"
        );
        Says.Model(() => Steps(("A", "B", 0.6), ("A", "C", 0.6)).Build(), "1.2", "'A>C'");
    }

    [Fact]
    public void A_start_must_be_a_distribution()
    {
        Says.Model(() => Unit(1, 1).StartingWith(("Up", 0.5), ("Down", 0.4)), "0.9", "Down");
        Says.Model(() => Unit(1, 1).StartingWith(("Up", 1.5), ("Down", -0.5)), "-0.5");
        Says.Model(() => new ContinuousChainBuilder<int>().Add(0, 1, 1).Build(), "no initial state");
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_bad_time_is_a_bad_argument(double t)
    {
        var plant = new PowerPlant().Build();
        Assert.All(
            new Func<object>[]
            {
                () => plant.At(t),
                () => plant.At([1, t]),
                () => plant.MeanOver(t),
                () => plant.Reliability(t),
                () => plant.TotalOver(1, t),
            },
            ask => Assert.Throws<ArgumentOutOfRangeException>(ask)
        );
    }

    [Fact]
    public void A_misspelt_state_is_no_probability_of_zero()
    {
        Assert.Throws<ArgumentException>(() => Unit(1, 1).SteadyState()["down"]);
        Says.Model(() => Rates(("A", "B", 1)).Down("b").Build(), "'b'");
        Says.Model(() => Rates(("A", "B", 1)).Build().Reliability(1), "no down states");
    }

    [Fact]
    public void A_reward_must_be_finite() =>
        Says.Model(() => Rates(("A", "B", 1)).Reward("Cost", s => s == "B" ? double.NaN : 1).Build(), "'Cost'", "B");

    [Fact]
    public void Hours_of_work_are_refused_with_the_estimate()
    {
        var units = Units([.. Enumerable.Repeat((1.0, 1.0), 12), (1e-9, 1e-9)]).Build();
        var refusal = Assert.Throws<SolverException>(() => units.At(1e9, Forced(SolverMethod.Uniformization)));
        Assert.Matches("hours.*SteadyState", refusal.Message);
    }

    [Theory]
    [InlineData("Finding states")]
    [InlineData("Writing transitions")]
    [InlineData("Stepping through time")]
    [InlineData("Iterating to the long run")]
    public void Each_long_stage_reports_and_can_be_cancelled(string stage)
    {
        using var source = new CancellationTokenSource();
        int later = 0;
        var options = new SolverOptions
        {
            Progress = new Watcher(report =>
            {
                later += source.IsCancellationRequested ? 1 : 0;
                if (report.Stage == stage)
                {
                    source.Cancel();
                }
            }),
        };
        Assert.Throws<OperationCanceledException>(() =>
        {
            var line = new Kanban(3).Build(options, source.Token);
            line.At(1, options, source.Token);
            line.SteadyState(options, source.Token);
        });
        Assert.Equal(0, later);
    }
}
