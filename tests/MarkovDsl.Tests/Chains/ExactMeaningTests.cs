using MarkovDsl.Samples;
using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Chains;

/// <summary>The terms that have two plausible readings.</summary>
public class ExactMeaningTests
{
    [Fact]
    public void An_enum_chain_holds_every_member() =>
        Assert.Equal(
            7,
            new ContinuousChainBuilder<DayOfWeek>()
                .Add(DayOfWeek.Monday, DayOfWeek.Friday, 1)
                .Initial(DayOfWeek.Monday)
                .Build()
                .StateCount
        );

    [Fact]
    public void Another_start_explores_the_rules_further()
    {
        var countdown = Rules(2, (n, moves) => moves.Add(n - 1, n > 0 ? 4 : 0)).Build();
        Assert.Equal((3, 11), (countdown.StateCount, countdown.StartingIn(10).StateCount));
        Near.Relative(2.5, countdown.StartingIn(10).Until(0).Mean);
        Assert.Equal(0, countdown.At(1)[10]);
    }

    [Fact]
    public void A_passage_that_starts_in_its_target_takes_no_time()
    {
        var passage = Unit(1, 1).Until("Up", avoiding: "Up");
        Assert.Equal(
            (1, 0, 0, 1, 0),
            (passage.Probability, passage.Mean, passage.Variance, passage.Within(0), passage.Quantile(1))
        );
    }

    [Fact]
    public void A_passage_that_can_be_missed()
    {
        var passage = Rates(("A", "Hit", 1), ("A", "Trap", 3), ("Trap", "Hit", 1))
            .Build()
            .Until("Hit", avoiding: "Trap");
        Near.Relative(0.25, passage.Probability);
        Near.Relative(0.25, passage.MeanIfReached);
        Near.Relative(0.25 * (1 - Math.Exp(-2)), passage.Within(0.5));
        Near.Relative(-Math.Log(0.2) / 4, passage.Quantile(0.2));
        Assert.All(
            [passage.Mean, passage.Variance, passage.Quantile(0.3)],
            value => Assert.Equal(double.PositiveInfinity, value)
        );
        Near.Relative(0.25, passage.Totals["A"]);
        Near.Relative(0.75, passage.Totals.Flows["A>Trap"]);
        Assert.Equal((0, 0), (passage.Totals["Trap"], passage.Ends["Trap"]));
    }

    [Fact]
    public void In_steps_within_includes_its_step_and_a_quantile_is_the_least()
    {
        var passage = Steps(("A", "B", 0.5)).Build().Until("B");
        Assert.Equal((0.75, 2, 3), (passage.Within(2), passage.Quantile(0.75), passage.Quantile(0.76)));
        Near.Relative(2, passage.Variance);
        Assert.Equal(2, Steps(("A", "B", 1), ("B", "C", 1)).Build().Until("C").Quantile(1));
    }

    [Fact]
    public void Mass_that_starts_down_has_failed()
    {
        var unit = Unit(2, 5).StartingWith(("Up", 0.75), ("Down", 0.25));
        Assert.Equal((0.75, 0.25), (unit.Reliability(0), unit.Unreliability(0)));
        Near.Relative(0.375, unit.MeanTimeToFailure());
        Near.Relative(2, unit.FailureRate(1000));
    }

    [Fact]
    public void The_failure_rate_is_conditional_on_survival()
    {
        Near.Relative(3.0 / 4, Rates(("A", "B", 1), ("B", "C", 1)).Down("C").Build().FailureRate(3));
        var steps = Steps(("A", "B", 1), ("B", "C", 0.3)).Down("C").Build();
        Assert.Equal(0, steps.FailureRate(0));
        Near.Relative(0.3, steps.FailureRate(1));
        Assert.Equal(
            double.PositiveInfinity,
            Rates(("A", "B", 1), ("A", "C", 1e-30)).Down("B").Build().MeanTimeToFailure()
        );
    }

    [Fact]
    public void Failures_are_the_flow_from_up_to_down()
    {
        var run = Rates(("Up", "Down", 1), ("Down", "Worse", 2), ("Worse", "Up", 4))
            .Down("Down", "Worse")
            .Build()
            .SteadyState();
        Near.Relative(1 / 1.75, run.FailureFrequency);
        Near.Relative(1, run.MeanUpTime);
        Near.Relative(0.75, run.MeanDownTime);
    }

    [Theory]
    [InlineData(CycleCounting.Start, 1 + (0.5 / 1.25))]
    [InlineData(CycleCounting.End, (0.5 / 1.25) + (0.25 / 1.5625))]
    [InlineData(CycleCounting.HalfCycle, 0.5 + (0.5 / 1.25) + (0.125 / 1.5625))]
    public void Counting_moves_the_states_but_not_the_flows(CycleCounting counting, double alive)
    {
        var cohort = Steps(("A", "B", 0.5)).Down("B").Build();
        var totals = cohort.TotalOver(2, discountRate: 0.25, counting);
        Near.Relative(alive, totals["A"]);
        Near.Relative(0.5 + (0.25 / 1.25), totals.Flows["A>B"]);
        Near.Relative(0.5 + (0.25 / 1.25), totals.Failures);
        Near.Relative(0.25, cohort.At(1).Flows["A>B"]);
    }

    [Fact]
    public void Return_times_are_from_entry_to_entry_within_the_class()
    {
        var chain = Rates(("S", "A", 1), ("S", "X", 1), ("A", "B", 2), ("B", "A", 4), ("A", "A", 9)).Build();
        Near.Relative(0.75, chain.MeanReturnTime("A"));
        Assert.Equal(
            (double.PositiveInfinity, 0.5, 1),
            (chain.MeanReturnTime("S"), chain.MeanSojourn("A"), chain.Embedded().Transitions["A", "B"])
        );
        Near.Relative(9.0 / 3, chain.SteadyState().Flows["A>A"]);
        Near.Relative(1.25, Steps(("A", "B", 0.2), ("B", "A", 0.8)).Build().MeanReturnTime("A"));
    }

    [Fact]
    public void Continuous_discounting_is_exponential()
    {
        var chain = Rates(("A", "B", 2)).Build();
        Near.Relative((1 - Math.Exp(-2.1 * 3)) / 2.1, chain.TotalOver(3, discountRate: 0.1)["A"]);
        Near.Relative(10 - (1 / 2.1), chain.Total(discountRate: 0.1)["B"]);
        Assert.Equal((0.5, double.PositiveInfinity), (chain.Total()["A"], chain.Total()["B"]));
        Near.Relative(1.25 / 0.75, Steps(("A", "B", 0.5)).Build().Total(0.25)["A"]);
    }

    [Fact]
    public void A_remainder_of_rounding_hides_no_period()
    {
        var chain = Steps(
                ("A", "B", 0.1),
                ("A", "C", 0.2),
                ("A", "D", 0.7),
                ("B", "A", 1),
                ("C", "A", 1),
                ("D", "A", 1)
            )
            .Build();
        Assert.Equal((2, 0), (chain.Classify().Classes[0].Period, chain.At(1_000_000_000_000_001)["A"]));
    }

    [Fact]
    public void The_Briggs_cohort_and_the_protection_unit_give_their_published_figures()
    {
        var cohort = new Cohort().Build();
        Near.Relative(44663.4535637, cohort.TotalOver(20, 0.06, CycleCounting.End).Cost, 2e-12);
        Near.Absolute(7.9912066, cohort.TotalOver(20, counting: CycleCounting.End).Alive, 5e-8);
        Near.Relative(
            2386982.98196562,
            new ProtectionUnit().Build().Without(ProtectionUnit.State.Safe).MeanTimeToFailure()
        );
    }
}
