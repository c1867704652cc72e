using MarkovDsl.Samples;
using MathNet.Numerics;

namespace MarkovDsl.Tests.Cohorts;

public partial class TimedRuleTests
{
    [Fact]
    public void A_cohort_with_tunnels_has_the_reference_totals()
    {
        var cohort = new Tunnels().Build();
        Near.Relative(97295.7740493782, cohort.TotalOver(75, 0.03).Cost);
        Near.Relative(19.2994412359223, cohort.TotalOver(75, 0.03).Qaly);
        Near.Relative(18.793176182210683, cohort.TotalOver(75, 0.03, CycleCounting.Simpson).Qaly);
        Near.Relative(
            97215.70746560571,
            cohort.TotalWeighted(Enumerable.Range(0, 76).Select(n => Math.Pow(1.03, -n))).Cost
        );
        Near.Relative(0.16751765568629265, cohort.At(20).By(s => s.Stage)[Tunnels.Stage.Sick]);
        Assert.Equal(3 + 20, cohort.At(20).States.Count);
    }

    [Fact]
    public void A_cohort_is_followed_until_all_have_died()
    {
        var cohort = new Tunnels().Build();
        var years = cohort.At(Enumerable.Range(0, 170));
        double life = years.Sum(year => year.Expect(s => s.Stage != Tunnels.Stage.Dead));
        var passage = cohort.Until(s => s.Stage == Tunnels.Stage.Dead);
        Near.Relative(life, passage.Mean, 1e-10);
        Near.Relative(1, passage.Ends[new(Tunnels.Stage.Dead, 0)], 1e-10);
        Near.Relative(years.Sum(year => year.Cost), passage.Totals.Cost, 1e-10);
        Near.Relative(years.Select((year, k) => year.Qaly / Math.Pow(1.03, k)).Sum(), cohort.Total(0.03).Qaly, 1e-10);
        Near.Relative(
            cohort.TotalOver(170, 0.03, CycleCounting.Simpson).Cost,
            cohort.Total(0.03, CycleCounting.Simpson).Cost,
            1e-10
        );
        Assert.Equal(years.ToList().FindIndex(year => year[new(Tunnels.Stage.Dead, 0)] >= 0.5), passage.Quantile(0.5));
    }

    [Fact]
    public void A_table_is_read_only_as_far_as_the_horizon()
    {
        var life = new LifeTable([0.1, 0.2, 0.5]).Build();
        Near.Relative(0.9 * 0.8 * 0.5, life.At(3).Alive);
        Near.Relative(0.9 * 0.8 * 0.5, life.Reliability(3));
        Near.Relative(0.9 + (2 * 0.72) + (3 * 0.36), life.TotalOver(3, 0, CycleCounting.End).Age);
        Near.Relative(0.18 + (2 * 0.36), life.TotalOver(3).AgeAtDeath);
        Near.Relative(0.72 * 0.5, life.At(2).Flows.Die);
        Near.Relative(0.2, life.FailureRate(1));
        Near.Relative(0.8 * 0.5, life.StartingAt(1).At(3).Alive);
        Near.Relative(0.2, life.FrozenAt(1).Transitions[LifeTable.State.Alive, LifeTable.State.Dead]);
        Assert.Equal(1, life.Without(LifeTable.State.Dead).At(3).Alive);
        Assert.Equal((2, 1), (life.StateCount, life.TransitionCount));
        Says.Model(() => life.At(4), "At step 3", "'Die'", "Alive");
        Says.Model(() => new LifeTable([0.1, 1.5]).Build().At(2), "At step 1", "1.5");
        Says.Error<ArgumentOutOfRangeException>(() => life.StartingAt(2).At(1), "starts at 2");
    }

    [Fact]
    public void Mass_that_waits_for_a_later_step_is_not_at_rest()
    {
        var life = new LifeTable([.. new double[65], 0.5, 1]).Build();
        Near.Relative(66.5, life.MeanTimeToFailure());
        Near.Relative(66.5, life.Total().Alive);
        Near.Relative(0.25, life.Until(LifeTable.State.Dead).Variance, 1e-10);
    }

    [Fact]
    public void A_mission_and_a_simulator_take_a_chain_with_time_in_its_rules()
    {
        var (early, late) = (new LifeTable([0.1, 0.2, 0.9]).Build(), new LifeTable([0.9, 0.9, 0.5]).Build());
        var mission = Mission.Start(early, 2).Then(late, 1);
        Near.Relative(0.36, mission.At(3).Alive);
        Near.Relative(0.18 + (2 * 0.36), mission.TotalOver(3).AgeAtDeath);
        var cohort = new Tunnels().Build();
        Near.Relative(97295.7740493782, Mission.Start(cohort, 5).Then(cohort, 70).TotalOver(75, 0.03).Cost, 1e-10);
        Near.Relative(0.72, early.Simulator(seed: 1).Run(2, 20_000).Reliability.Mean, 0.02);
    }

    [Fact]
    public void Arrivals_at_a_growing_rate_are_counted_without_a_cap()
    {
        // By time t the count is Poisson with mean t^2 / 2.
        var arrivals = new Arrivals().Build();
        Near.Relative(8, arrivals.At(4).Count, 1e-8);
        Near.Relative(8 * Math.Exp(-8), arrivals.At(4)[new(1)], 1e-8);
        Near.Relative(4, arrivals.At(4).Flows.Arrive, 1e-8);
        Near.Relative(64.0 / 6, arrivals.TotalOver(4).Count, 1e-8);
        Near.Relative((64.0 / 3) + 8, arrivals.TotalOver(4).Fees, 1e-8);
        Near.Relative(Math.Sqrt(2) * SpecialFunctions.Gamma(3.5) / 2, arrivals.Until(s => s.N == 3).Mean, 1e-8);
        Near.Relative(5 + 6, arrivals.StartingIn(new(5)).StartingAt(2).At(4).Count, 1e-8);
    }

    [Fact]
    public void A_rule_that_starts_late_stands_beside_listed_transitions()
    {
        var chain = new Retirement().Build();
        Near.Relative(Math.Exp(-(0.1 * 7) - (2 * 2)), chain.At(7).Working, 1e-8);
        Near.Relative(((1 - Math.Exp(-0.5)) / 0.1) + (Math.Exp(-0.5) / 2.1), chain.MeanTimeToFailure(), 1e-8);
        Near.Relative(Math.Exp(-0.5) * 2 / 2.1, chain.Until(Retirement.State.Retired).Probability, 1e-8);
    }

    [Fact]
    public void Builders_take_rewards_that_change_with_time()
    {
        var steps = new StepVaryingChainBuilder<int>()
            .Add(0, 1, 0.5)
            .Initial(0)
            .RewardAt("Age", (s, step) => s == 0 ? step : 0)
            .MoveRewardAt("Fee", (from, to, step) => from == 0 && to == 0 ? step + 1 : 0)
            .MoveReward("Stays", (from, to) => from == to ? 1 : 0)
            .Build();
        var totals = steps.TotalOver(2, 0, CycleCounting.Simpson).Rewards;
        Near.Relative(((4 * 0.5) + (2 * 0.25)) / 3, totals["Age"]);
        Near.Relative(0.5 + (2 * 0.25), totals["Fee"]);
        Near.Relative(0.5 + 0.75, totals["Stays"]);

        var decay = new TimeVaryingChainBuilder<int>()
            .Add(0, 1, 2.0)
            .Initial(0)
            .RewardAt("Age", (s, t) => s == 0 ? t : 0)
            .MoveRewardAt("Life", (_, _, t) => t)
            .Build();
        Near.Relative(0.25, decay.Total().Rewards["Age"], 1e-8);
        Near.Relative(0.5, decay.Total().Rewards["Life"], 1e-8);
    }

    [Fact]
    public void A_state_has_its_fields_with_their_words()
    {
        var space = new Tunnels().Build().At(2).Untyped.Space;
        Assert.Equal("Stage = Sick, YearsSick = 2", space.Codec!.Describe(new(Tunnels.Stage.Sick, 2)));
        Assert.Equal(["Broken"], new MachineShop().Build().Untyped.Space.Codec!.Fields.Select(field => field.Name));
    }

    [MarkovModel(TimeDomain.Discrete)]
    internal sealed partial record LifeTable(double[] Chances)
    {
        public enum State
        {
            [State(Initial = true)]
            Alive,

            [State(Down = true)]
            Dead,
        }

        [Transition]
        (State, double)? Die(State s, long step) => s == State.Alive ? (State.Dead, Chances[step]) : null;

        [Reward]
        static long Age(State s, long step) => s == State.Alive ? step : 0;

        [Reward]
        static long AgeAtDeath(State from, State to, long step) => from != to ? step : 0;
    }

    [MarkovModel]
    internal sealed partial record Arrivals
    {
        [State]
        public readonly record struct State(int N);

        [Initial]
        static State None => new(0);

        [Transition]
        static (State, double) Arrive(State s, double t) => (new(s.N + 1), t);

        [Reward]
        static int Count(State s) => s.N;

        [Reward]
        static double Fees(State s, double t) => t;

        [Reward]
        static double Fees(State from, State to, double t) => t;
    }

    [MarkovModel]
    internal sealed partial record Retirement
    {
        public enum State
        {
            [State(Initial = true), Transition(Dead, 0.1)]
            Working,

            [State(Down = true)]
            Retired,

            [State(Down = true)]
            Dead,
        }

        [Transition]
        static void Retire(State s, double t, Moves<State> moves) =>
            moves.Add(State.Retired, s == State.Working && t >= 5 ? 2 : 0);
    }
}
