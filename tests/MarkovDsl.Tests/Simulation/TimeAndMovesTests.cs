using MarkovDsl.CompilerServices;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests;

/// <summary>Simulating rules that read the time, rewards on moves, and models that mix both kinds of time.</summary>
public class TimeAndMovesTests
{
    [Fact]
    public void Age_and_time_since_onset_share_one_model()
    {
        var model = new MixedChainBuilder<string>()
            .Add("Well", "Sick", 0.1)
            .Add("Well", "Dead", t => 0.01 * Math.Exp(0.09 * t))
            .Add("Sick", "Dead", new Weibull(shape: 0.7, scale: 5))
            .Initial("Well")
            .Down("Dead");
        Simulated.Agrees(13.240835265998326, model.Simulator(seed: 1).Run(500, 100_000).TotalOver.UpTime, 0.02);
    }

    [Fact]
    public void A_rate_of_age_races_a_clock_and_both_earn()
    {
        // The clock rings at 2, unless the hazard t has struck by then.
        var model = new MixedChainBuilder<string>()
            .Add("Running", "Failed", t => t, "Fail")
            .Earning("Cost", 100)
            .Add("Running", "Retired", new FixedTime(2), "Retire")
            .Earning("Cost", 10)
            .MoveReward("Cost", (_, _) => 1)
            .MoveRewardAt("Late", (_, _, t) => t * t)
            .RewardAt("Wear", (s, t) => s == "Running" ? t : 0)
            .Initial("Running");
        var totals = model.Simulator(seed: 1).Run(5, 50_000).TotalOver;
        double retires = Math.Exp(-2);
        Simulated.Agrees(retires, totals.Flows["Retire"]);
        Simulated.Agrees(101 - (90 * retires), totals.Rewards["Cost"], 0.01);
        Simulated.Agrees(1 - retires, totals.Rewards["Wear"], 0.02);
        Simulated.Agrees(2 * (1 - retires), totals.Rewards["Late"], 0.02);
    }

    [Fact]
    public void A_periodic_reward_is_not_aliased()
    {
        var model = new MixedChainBuilder<int>().Initial(0).RewardAt("Sun", (_, t) => 1 + Math.Cos(2 * Math.PI * t));
        Simulated.Agrees(8192, model.Simulator(seed: 1).Run(8192, 2000).TotalOver.Rewards["Sun"], 0.03);
    }

    [Fact]
    public void Rules_read_continuous_time_in_states_without_end()
    {
        // Arrivals at the rate 5 + 3 sin t to endless servers of rate 1.
        var rules = new RuleSet<int>(
            ["Change"],
            (n, moves) =>
            {
                moves.Add(n + 1, 5 + (3 * Math.Sin(moves.Time)));
                moves.Add(n - 1, n);
            },
            null
        )
        {
            IsTimed = true,
        };
        var model = new TimeVaryingChainBuilder<int>().Initial(0).Rules(rules).Reward("Busy", n => n);
        double mean = 5 + (1.5 * (Math.Sin(10) - Math.Cos(10))) - (3.5 * Math.Exp(-10));
        Simulated.Agrees(mean, model.Simulator(seed: 1).Run(10, 5000).At.Rewards["Busy"], 0.03);
    }

    [Fact]
    public void Rules_read_the_step_and_staying_is_a_move()
    {
        var rules = new RuleSet<int>(["Climb"], (n, moves) => moves.Add(n + 1, 1 / (2 + moves.Time)), null)
        {
            IsTimed = true,
        };
        var model = new StepVaryingChainBuilder<int>()
            .Initial(0)
            .Rules(rules)
            .MoveReward("Cost", (from, to) => from == to ? 1 : 10);
        double climbs = Enumerable.Range(0, 8).Sum(step => 1.0 / (2 + step));
        var totals = model.Simulator(seed: 1).Run(8, 20_000).TotalOver;
        Simulated.Agrees(climbs, totals.Flows["Climb"], 0.03);
        Simulated.Agrees(8 + (9 * climbs), totals.Rewards["Cost"], 0.03);
    }

    [Fact]
    public void Rewards_on_moves_agree_with_the_solved_chain_of_every_kind()
    {
        IChain<int>[] chains =
        [
            Earning(
                    new ContinuousChainBuilder<int>()
                        .Add(0, 1, 0.3)
                        .Earning("Cost", 7)
                        .Add(0, 1, 0.1)
                        .Add(1, 0, 0.5)
                        .Add(1, 1, 0.2)
                )
                .Build(),
            Earning(
                    new DiscreteChainBuilder<int>()
                        .Add(0, 1, 0.3)
                        .Earning("Cost", 7)
                        .Add(0, 1, 0.1)
                        .Add(1, 0, 0.5)
                        .Add(1, 1, 0.5)
                )
                .Build(),
            Earning(
                    new SemiMarkovChainBuilder<int>()
                        .Add(0, 1, new Weibull(2, 3))
                        .Earning("Cost", 7)
                        .Add(0, 1, 0.1)
                        .Add(1, 0, new FixedTime(1))
                )
                .Build(),
        ];
        foreach (var chain in chains)
        {
            var solved = chain.Untyped.Core.Over(
                chain.Untyped.Core.HorizonAt(12, "t"),
                0,
                CycleCounting.Start,
                default
            );
            var runs = chain.Simulator(seed: 1).Run(12, 20_000);
            Simulated.Agrees(solved.Measures.Reward(0), runs.TotalOver.Rewards["Cost"], 0.02, chain.ToString()!);
            Says.Error<InvalidOperationException>(() => runs.At.Rewards["Cost"], "'Cost'", "TotalOver");
            Assert.Contains("Cost", runs.ToString());
        }

        static T Earning<T>(ChainBuilder<int, T> builder)
            where T : ChainBuilder<int, T> =>
            builder.Initial(0).Reward("Cost", s => 2.0 * s).MoveReward("Cost", (from, to) => 1 + from + (3 * to));
    }

    [Fact]
    public void A_faulty_rate_is_named_with_its_time()
    {
        var model = new MixedChainBuilder<string>().Add("Up", "Down", t => 0.1 - t, "Wear").Initial("Up");
        Says.Model(() => model.Simulator(seed: 1).Run(5, 100), "At time", "'Wear'", "from Up to Down");
    }

    [Fact]
    public void Endless_work_is_refused_alike_for_any_number_of_threads()
    {
        var simulator = Make.Unit(1, 1).Simulator(seed: 1);
        Assert.All([1, 2], threads =>
            Says.Error<SolverException>(
                () => simulator.Run(1e15, 2, new() { MaxThreads = threads }),
                "Simulating",
                "operations"
            )
        );
    }
}
