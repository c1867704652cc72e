using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.Cohorts;

public class MoveRewardTests
{
    /// <summary>Alive earns 1 a step, staying alive 10 and dying 100.</summary>
    private static DiscreteChain<string> Life(double dying = 0.25) =>
        new DiscreteChainBuilder<string>()
            .Add("Alive", "Dead", dying)
            .Initial("Alive")
            .Reward("Cost", s => s == "Alive" ? 1.0 : 0)
            .MoveReward("Cost", (from, to) => (from, to) switch
                {
                    ("Alive", "Alive") => 10,
                    ("Alive", _) => 100,
                    _ => 0,
                })
            .Build();

    [Fact]
    public void Parallel_transitions_keep_their_own_rewards()
    {
        var chain = new ContinuousChainBuilder<string>()
            .Add("Up", "Down", 1)
            .Earning("Cost", 5)
            .Add("Up", "Down", 3)
            .Earning("Cost", 70)
            .Add("Up", "Up", 2)
            .Earning("Cost", 1000)
            .Add("Down", "Up", 4)
            .Initial("Up")
            .Down("Down")
            .Build();
        const double WhileUp = 5 + (3 * 70) + (2 * 1000);
        Near.Relative(WhileUp / 2, chain.SteadyState().Rewards["Cost"]);
        Near.Relative(WhileUp * (1 + ((1 - Math.Exp(-16)) / 16)), chain.TotalOver(2).Rewards["Cost"]);
        Near.Relative(WhileUp / 4, chain.Until("Down").Totals.Rewards["Cost"]);
        Near.Relative(WhileUp / 4, chain.WithoutRepair().Total().Rewards["Cost"]);
        Near.Relative(2000, chain.Without("Down").At(1).Rewards["Cost"]);
        Near.Relative((5 + (3 * 70)) / 4.0, chain.Embedded().At(0).Rewards["Cost"]);
        Assert.Equal(double.PositiveInfinity, chain.Total().Rewards["Cost"]);
    }

    [Theory]
    [InlineData(CycleCounting.Start, 1, 1, 0)]
    [InlineData(CycleCounting.End, 0, 1, 1)]
    [InlineData(CycleCounting.HalfCycle, 0.5, 1, 0.5)]
    [InlineData(CycleCounting.Simpson, 1.0 / 3, 4.0 / 3, 1.0 / 3)]
    public void A_move_has_the_discount_of_the_step_that_it_leaves(
        CycleCounting counting,
        double w0,
        double w1,
        double w2
    )
    {
        const double X = 0.75 / 1.1;
        double twoCycles = w0 + (w1 * X) + (w2 * X * X) + (32.5 * (1 + X));
        Near.Relative(twoCycles, Life().TotalOver(2, 0.1, counting).Rewards["Cost"]);
        Near.Relative(twoCycles / (1 - (X * X)), Life().Total(0.1, counting).Rewards["Cost"]);
    }

    [Fact]
    public void Given_weights_go_to_the_state_and_to_the_move_that_arrives()
    {
        Near.Relative(
            2 + (3 * 0.75) + (5 * 0.5625) + (32.5 * (3 + (5 * 0.75))),
            Life().TotalWeighted([2, 3, 5]).Rewards["Cost"]
        );
        Says.Error<ArgumentException>(() => Life().TotalWeighted([]), "weight for each step");
        Says.Error<ArgumentOutOfRangeException>(() => Life().TotalWeighted([1, double.NaN]), "step 1");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(8)]
    [InlineData(9)]
    public void Simpsons_rule_integrates_a_cubic_exactly(int cycles)
    {
        var clock = new DiscreteChainBuilder<int>()
            .Initial(0)
            .Reward("Cube", k => (double)k * k * k)
            .Reward("One", _ => 1.0);
        Array.ForEach([.. Enumerable.Range(0, 10)], k => clock.Add(k, k + 1, 1));
        var totals = clock.Build().TotalOver(cycles, 0, CycleCounting.Simpson);
        Near.Relative(Math.Pow(cycles, 4) / 4, totals.Rewards["Cube"]);
        Near.Relative(cycles, totals.Rewards["One"]);
    }

    [Fact]
    public void Simpsons_rule_has_no_gaps_at_its_ends()
    {
        Assert.Equal(0, Life().TotalOver(0, 0, CycleCounting.Simpson)["Alive"]);
        Near.Relative(0.875, Life().TotalOver(1, 0, CycleCounting.Simpson)["Alive"]);
        var all = Life().Total(0, CycleCounting.Simpson);
        Near.Relative((1 + 3 + 0.5625) / 3 / (1 - 0.5625), all["Alive"]);
        Assert.Equal(double.PositiveInfinity, all["Dead"]);
    }

    [Fact]
    public void A_barred_move_earns_what_staying_does() =>
        Near.Relative(11, Life().Without("Dead").At(3).Rewards["Cost"]);

    [Fact]
    public void Endless_gains_in_states_are_set_against_endless_losses_on_moves()
    {
        var chain = new ContinuousChainBuilder<int>()
            .Add(0, 1, 1)
            .Earning("Profit", -3)
            .Add(1, 0, 1)
            .Initial(0)
            .Reward("Profit", _ => 1.0);
        Assert.Equal(double.NegativeInfinity, chain.Build().Total().Rewards["Profit"]);
    }

    [Fact]
    public void A_rare_move_of_a_large_chain_is_right_relatively()
    {
        var line = new ContinuousChainBuilder<int>().Initial(0).MoveReward("Prize", (_, to) => to == 60 ? 1 : 0);
        Array.ForEach([.. Enumerable.Range(0, 2000)], k => line.Add(k, k + 1, 1));
        Near.Relative(Poisson.PMF(2, 59), line.Build().At(2).Rewards["Prize"], 1e-10);
    }

    [Fact]
    public void A_semi_Markov_process_earns_once_a_firing()
    {
        var chain = new SemiMarkovChainBuilder<int>()
            .Add(0, 1, new FixedTime(3))
            .Earning("Cost", 20)
            .Add(1, 0, 1.0)
            .Initial(0)
            .Build();
        Near.Relative(5, chain.SteadyState().Rewards["Cost"], 1e-9);
    }

    [Fact]
    public void Faults_name_the_reward_and_the_move()
    {
        ContinuousChainBuilder<string> Pair() => new ContinuousChainBuilder<string>().Add("a", "b", 1).Initial("a");
        Says.Model(() => Pair().MoveReward("Fee", (_, _) => double.NaN).Build(), "'Fee'", "from a to b");
        Says.Error<ArgumentException>(
            () => Pair().MoveReward("Fee", (_, _) => 1).MoveReward("Fee", (_, _) => 2),
            "'Fee'"
        );
        Says.Error<InvalidOperationException>(() => new ContinuousChainBuilder<int>().Earning("Fee", 1), "Add");
    }
}
