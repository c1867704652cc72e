namespace MarkovDsl.Tests.Cohorts;

/// <summary>Models of the kinds that health economists write, against sums and integrals that are worked out here.</summary>
public partial class CohortStudyTests
{
    /// <summary>A life table that ends with certain death.</summary>
    private static readonly double[] Deaths =
    [
        .. Enumerable.Range(0, 40).Select(age => 0.01 * Math.Exp(0.09 * age)),
        1,
    ];

    private static double Survival(int years) => Deaths.Take(years).Aggregate(1.0, (alive, q) => alive * (1 - q));

    private static double Sum(Func<int, double> term) => Enumerable.Range(0, Deaths.Length).Sum(term);

    [Fact]
    public void A_lifetime_horizon_ends_with_the_life_table()
    {
        var hip = new Hip(Deaths).Build();
        Near.Relative(Sum(Survival), hip.MeanTimeToFailure());
        Near.Relative(Sum(Survival) - 0.5, hip.Total(0, CycleCounting.HalfCycle).Alive);
        Near.Relative(Sum(k => Survival(k) / Math.Pow(1.035, k)), hip.Total(0.035).Alive);
        Near.Relative(Sum(k => Survival(k) / Math.Pow(1.035, k)), hip.TotalOver(60, 0.035).Alive);
        Near.Relative(Survival(20), hip.StartingWith(hip.At(10)).StartingAt(10).At(20).Alive);
    }

    [Fact]
    public void A_passage_that_death_can_forestall_has_totals()
    {
        var totals = new Hip(Deaths).Build().Until(s => s.Phase == Hip.Phase.Revised).Totals;
        Near.Relative(Sum(k => Survival(k) * Hip.Intact(k)), totals.Alive);
        Assert.Equal(double.PositiveInfinity, totals.DownTime);

        var listed = new TimeVaryingChainBuilder<int>().Add(0, 1, _ => 1.0).Add(0, 2, 3.0).Add(2, 3, 2.0).Initial(0);
        var before = listed.Build().Until(1).Totals;
        Near.Relative(0.25, before[0], 1e-8);
        Near.Relative(0.75 / 2, before[2], 1e-8);
        Assert.Equal((0, double.PositiveInfinity), (before[1], before[3]));
    }

    [Fact]
    public void A_treatment_may_end_in_a_phase_with_another_table()
    {
        double[] treated = [.. Deaths.Take(5).Select(q => q / 2)];
        var mission = Mission.Start(new Hip(treated).Build(), 5).Then(new Hip(Deaths).Build(), 15);
        double expected = treated.Aggregate(Survival(20) / Survival(5), (alive, q) => alive * (1 - q));
        Near.Relative(expected, mission.At(20).Alive);
    }

    [Fact]
    public void A_trace_has_a_column_for_each_state_that_it_meets()
    {
        string path = Path.GetTempFileName();
        try
        {
            new Hip(Deaths).Build().SaveOverTime(path, [0, 2]);
            string[] lines = File.ReadAllLines(path);
            Assert.Contains("Phase = Primary, Years = 2", lines[0]);
            Assert.DoesNotContain("Years = 3", lines[0]);
            Assert.Equal(lines[1].Split(',').Length, lines[2].Split(',').Length);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void A_frozen_chain_has_the_rewards_of_its_moment()
    {
        var listed = new StepVaryingChainBuilder<int>()
            .Add(0, 1, step => 0.1 * step)
            .Initial(0)
            .RewardAt("Cost", (s, step) => s == 0 ? step : 0)
            .MoveRewardAt("Cost", (from, to, step) => from == 0 ? (to == 0 ? 10 : 100) * step : 0);
        const double EachStep = 2 + (0.8 * 20) + (0.2 * 200);
        Near.Relative(EachStep / 0.2, listed.Build().FrozenAt(2).Total().Rewards["Cost"]);
        Near.Relative(3 * 0.5, new Course(Doses: 3).Build().FrozenAt(4).Total().Rewards["Cost"]);
    }

    [Fact]
    public void A_model_with_time_that_explodes_is_refused_with_its_field() =>
        Says.Error<SolverException>(() => new Growth().Build().At(5), "explodes", "Cells");

    [MarkovModel(TimeDomain.Discrete)]
    internal sealed partial record Hip(double[] Mortality)
    {
        public enum Phase
        {
            Primary,
            Revised,
            Dead,
        }

        [State]
        public readonly record struct State(Phase Phase, int Years);

        [Initial]
        static State Start => default;

        public static double Intact(int years) => Math.Exp(-0.002 * Math.Pow(years, 1.45));

        [Down]
        static bool IsDead(State s) => s.Phase == Phase.Dead;

        [Transition]
        void Year(State s, long step, Moves<State> moves)
        {
            double die = IsDead(s) ? 1 : Mortality[step];
            double holds = Intact(s.Years + 1) / Intact(s.Years);
            moves.Add(new(Phase.Dead, 0), die);
            moves.Add(new(Phase.Revised, 0), (1 - die) * (1 - holds));
            moves.Add(s with { Years = s.Years + 1 }, (1 - die) * holds);
        }

        [Reward]
        static bool Alive(State s) => !IsDead(s);
    }

    [MarkovModel]
    internal sealed partial record Course(int Doses)
    {
        [State]
        public readonly record struct State(int Taken);

        [Initial]
        static State Start => default;

        [Transition]
        (State, double) Take(State s, double t) => (new(s.Taken + 1), s.Taken < Doses ? 2 * t : 0);

        [Reward]
        double Cost(State s, double t) => s.Taken < Doses ? t : 0;
    }

    [MarkovModel]
    internal sealed partial record Growth
    {
        [State]
        public readonly record struct State(int Cells);

        [Initial]
        static State Start => new(1);

        [Transition]
        static (State, double) Split(State s, double t) => (new(s.Cells + 1), (1 + t) * Math.Pow(s.Cells, 5));
    }
}
