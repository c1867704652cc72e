using MarkovDsl.Samples;
using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Missions;

public class MissionTests
{
    private static readonly DiscreteChain<string> Renewal = Steps(("Down", "Up", 1)).Build();

    [Theory]
    [InlineData("Flights at 5 h", 5)]
    [InlineData("Flights at 10.25 h", 10.25)]
    [InlineData("Flights at 1000 h", 1000)]
    public void Flights(string name, double t)
    {
        var flights = Mission
            .Start(new Flight(0.02, 1e-2, 1e-5).Build(), 0.25)
            .Then(new Flight(2e-4, 1e-4).Build(), 8)
            .Then(new Ground().Build(), 2);
        foreach (var state in Enum.GetValues<Flight.State>())
        {
            Near.Relative(Beyond.Value(name, "At", $"{state}"), flights.At(t)[state]);
            Near.Relative(Beyond.Value(name, "MeanOver", $"{state}"), flights.MeanOver(t)[state]);
        }

        Near.Relative(Beyond.Value(name, "MeanOver", "Lost"), flights.MeanOver(t).Unavailability);
        Near.Relative(Beyond.Value(name, "At", "Lost"), flights.Unreliability(t));
        Assert.Equal(flights.At(t)["Ok"], flights.At(t)[Ground.State.Ok]);
    }

    [Theory]
    [InlineData("1.0", 1)]
    [InlineData("0.9", 0.9)]
    public void Proof_tests(string name, double coverage)
    {
        var mean = Mission
            .Start(new InService().Build(), TimeSpan.FromDays(365))
            .ThenJump(new ProofTest(coverage).Build())
            .MeanOver(87_600);
        Near.Relative(
            Beyond.Value($"Proof-tested 1oo2, test restores with probability {name}", "PFDavg"),
            mean.BothHidden
        );
        Assert.Equal(mean.BothHidden, mean.Unavailability);
    }

    [Fact]
    public void Two_treated_cycles_earn_their_own_costs()
    {
        var course = Mission.Start(new Cohort(0.509, 2086.5).Build(), 2).Then(new Cohort().Build(), 18);
        Near.Relative(50601.6513312, course.TotalOver(20, 0.06, CycleCounting.End).Cost, 2e-12);
        Near.Absolute(8.9373889, course.TotalOver(20, counting: CycleCounting.End).Alive, 5e-8);
    }

    [Fact]
    public void A_billion_repeats_with_a_jump_at_exactly_the_horizon()
    {
        var tested = Mission.Start(Unit(1e-12, 0), 0.1).Then(Unit(1e-12, 0), 0.2).ThenJump(Renewal);
        double once = UnitDown(1e-12, 0, 0.3);
        Assert.Equal((0, 0), (tested.At(0.3).Unavailability, tested.At(3e8).Unavailability));
        Near.Relative(once / 2, tested.At(0.75).Unavailability);
        Near.Relative(1e9 * once, tested.TotalOver(3e8).Flows["Down>Up"]);
        Near.Relative(UnitDown(1e-12, 0, 3e8), tested.Unreliability(3e8));
        Near.Relative(UnitDown(1e-12, 0, 3e8), tested.WithoutRepair().At(3e8).Unavailability);
    }

    [Fact]
    public void Cutting_a_chain_into_phases_changes_nothing()
    {
        var (plant, cohort) = (new PowerPlant().Build(), new Cohort().Build());
        var (whole, cut) = (
            plant.TotalOver(12_345, 1e-4),
            Mission.Start(plant, 70).Then(plant, 31).TotalOver(12_345, 1e-4)
        );
        Near.Relative(whole.Output, cut.Output);
        Near.Relative(whole.Failures, cut.Failures);
        Near.Relative(whole.Flows.Repair, cut.Flows.Repair);
        Near.Relative(plant.At(500).FailureFrequency, Mission.Start(plant, 70).At(500).FailureFrequency);
        Near.Relative(
            cohort.TotalOver(20, 0.06, CycleCounting.HalfCycle).Cost,
            Mission.Start(cohort, 1).Then(cohort, 2).TotalOver(20, 0.06, CycleCounting.HalfCycle).Cost
        );
    }

    [Fact]
    public void A_state_that_a_phase_cannot_name_keeps_its_mass_mark_and_reward()
    {
        var first = Rates(("Gone", "Here", 0)).Down("Gone").Reward("Cost", s => s == "Gone" ? 5.0 : 1).Build();
        var totals = Mission
            .Start(first, 1)
            .Then(Rates(("Here", "There", 1)).Build(), 3)
            .TotalOver(4, discountRate: 0.5);
        Near.Relative(2 * (1 - Math.Exp(-2)), totals.DownTime);
        Near.Relative(10 * (1 - Math.Exp(-2)), totals.Rewards["Cost"]);
    }

    [Fact]
    public void A_state_that_is_down_in_a_later_phase_fails_on_entering_it()
    {
        var mission = Mission
            .Start(Rates(("Both", "One", 1)).Build(), 1)
            .Then(Rates(("One", "Both", 5)).Down("One").Build(), 1);
        Assert.Equal(0, mission.Unreliability(0.999));
        Near.Relative(1 - Math.Exp(-1), mission.Unreliability(1.5));
        Near.Relative(1 - Math.Exp(-1), mission.TotalOver(1.5).Failures);
    }

    [Fact]
    public void A_jump_runs_its_rules_from_every_state_that_can_arrive()
    {
        var wear = Rules(0, (n, moves) => moves.Add(n + 1, n < 3 ? 1 : 0)).Build();
        var test = new DiscreteChainBuilder<int>()
            .Initial(0)
            .Rules(new(["Mend"], (n, moves) => moves.Add(0, n > 0 ? 1 : 0), null, false))
            .Build();
        Assert.Equal(1, test.StateCount);
        Near.Relative(Math.Exp(-0.5), Mission.Start(wear, 2).ThenJump(test).At(20.5)[0]);
    }

    [Fact]
    public void Varying_rates_and_discounting_read_mission_time()
    {
        var ageing = new TimeVaryingChainBuilder<string>()
            .Add("Up", "Down", t => 0.01 * t)
            .Initial("Up")
            .Down("Down")
            .Build();
        Near.Relative(
            Math.Exp(-0.005 * (9 - 4 + 36 - 25)),
            Mission.Start(Unit(0, 0), 2).Then(ageing, 1).Reliability(7),
            1e-8
        );
        Near.Relative(ageing.TotalOver(7, 0.3).DownTime, Mission.Start(ageing, 2).TotalOver(7, 0.3).DownTime, 1e-8);
    }

    [Fact]
    public void At_its_own_end_a_mission_has_not_begun_again()
    {
        var mission = Mission.Start(Pair(0.01, needed: 2), 1).Then(Pair(0.01, needed: 1), 9);
        Near.Relative(0.027062482484925376, mission.Unreliability(mission.Duration));
        Near.Relative(Math.Pow(Within(0.1), 2), mission.At(10).Unavailability);
        Near.Relative(Math.Pow(Within(1), 2), mission.At(100).Unavailability);
        Near.Relative(Within(0.2), mission.Unreliability(10 + 1e-9), 1e-9);
    }

    [Fact]
    public void A_time_that_misses_the_end_by_rounding_is_the_end()
    {
        var mission = Mission.Start(Pair(0.01, needed: 2), 0.03).Then(Pair(0.01, needed: 1), 0.07);
        double summed = 0;
        for (int repeats = 1; repeats <= 1000; repeats++)
        {
            summed += 0.1;
            var expected = Math.Pow(Within(0.001 * repeats), 2);
            Assert.All(mission.At([summed, repeats * mission.Duration, repeats / 10.0]), at =>
                Near.Relative(expected, at.Unavailability)
            );
        }
    }

    [Fact]
    public void A_proof_tested_pair_has_a_mean_life_and_a_long_run()
    {
        var tested = Mission
            .Start(Pair(2e-6, needed: 1), 8760)
            .ThenJump(Steps(("One", "Two", 1), ("None", "Two", 1)).Build());
        Near.Relative(29039542.78165359, tested.MeanTimeToFailure(), 1e-11);
        Near.Relative(0.00010098328098659013, tested.SteadyState().Unavailability, 1e-11);
        Assert.Equal(1, tested.WithoutRepair().SteadyState().Unavailability);
    }

    [Fact]
    public void A_mean_life_is_infinite_if_failure_can_be_missed()
    {
        var retiring = Rates(("Up", "Down", 1), ("Up", "Retired", 1e-30)).Down("Down").Build();
        Assert.Equal(double.PositiveInfinity, Mission.Start(retiring, 1).MeanTimeToFailure());
        Says.Model(() => Mission.Start(Rates(("A", "B", 1)).Build(), 1).MeanTimeToFailure(), "no down states");
    }

    [Fact]
    public void An_ageing_mission_has_a_mean_life_but_no_steady_state()
    {
        var ageing = new TimeVaryingChainBuilder<string>().Add("Up", "Down", t => 2e-4 * t).Initial("Up").Down("Down");
        var mission = Mission.Start(ageing.Build(), 5).ThenJump(Renewal);
        Near.Relative(50 * Math.Sqrt(Math.PI), mission.MeanTimeToFailure(), 1e-8);
        Says.Model(() => mission.SteadyState(), "mission time", "MeanOver");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    [InlineData(21)]
    public void Simpsons_rule_runs_through_the_phases(int cycles)
    {
        var cohort = new Cohort().Build();
        Near.Relative(
            cohort.TotalOver(cycles, 0.06, CycleCounting.Simpson).Cost,
            Mission.Start(cohort, 1).Then(cohort, 2).TotalOver(cycles, 0.06, CycleCounting.Simpson).Cost
        );
    }

    [Fact]
    public void A_test_is_costed_by_what_its_moves_earn()
    {
        var test = Steps(("Down", "Up", 1))
            .States("Up")
            .MoveReward("Cost", (from, _) => from == "Down" ? 500 : 20)
            .Build();
        var mission = Mission.Start(Unit(0.1, 0), 2).ThenJump(test);
        Near.Relative(50 * (20 + (480 * Within(0.2))), mission.TotalOver(100).Rewards["Cost"]);
        Near.Relative((20 + (480 * Within(0.2))) / 2, mission.SteadyState().Rewards["Cost"]);
    }

    [Fact]
    public void Too_many_times_are_refused_before_they_are_solved()
    {
        var line = Rules(0, (n, moves) => moves.Add(n + 1, n < 100_000 ? 1 : 0)).Build();
        Says.Error<SolverException>(
            () => Mission.Start(line, 1).At(Enumerable.Range(0, 1_000_000)),
            "1,000,000 distributions",
            "MB"
        );
    }

    [Fact]
    public void Phases_that_do_not_fit_are_named()
    {
        var start = Mission.Start(new PowerPlant().Build(), 1);
        Says.Model(() => start.Then(new Cohort().Build(), 1), "phase 2 (Cohort)", "phase 1 (PowerPlant)", "steps");
        Says.Model(() => start.Then(new Ranks().Build(), 1), "Ranks", "Years", "Hours");
        Says.Model(() => start.Then(new HeavyTailedLink().Build(), 1), "HeavyTailedLink", "semi-Markov");
        Says.Model(() => start.Then(new MachineShop().Build(), 1), "MachineShop", "enums");
        Says.Model(() => start.ThenJump(new PowerPlant().Build()), "discrete");
        Says.Model(() => start.ThenJump(Steps(("BothDwon", "BothUp", 1)).Build()).At(1), "jump 2", "BothDwon");
        Assert.Throws<ArgumentOutOfRangeException>(() => Mission.Start(new Cohort().Build(), 1.5));
    }

    private static ContinuousChain<string> Pair(double rate, int needed) =>
        Rates(("Two", "One", 2 * rate), ("One", "None", rate)).Down(needed == 2 ? ["One", "None"] : ["None"]).Build();
}
