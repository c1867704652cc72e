using MarkovDsl.Samples;
using MarkovDsl.Systems;
using static MarkovDsl.Systems.SafetyChannel.State;

namespace MarkovDsl.Tests.Systems;

public partial class SystemTests
{
    private static readonly ContinuousChain<Repairable.State> Pump = new Repairable(100, 10).Build();

    [Fact]
    public void Tiny_figures_keep_their_digits()
    {
        var builder = new SystemBuilder();
        var units = builder.Add("Units", Enumerable.Range(1, 4).Select(i => new Repairable(1e5 * i, 1).Build()));
        var single = builder.Add("Single", new Repairable(1e40, 1).Build());
        var system = builder.Structure(units.Any & single).Build();
        double all = Enumerable.Range(1, 4).Aggregate(1.0, (product, i) => product / ((1e5 * i) + 1));
        Near.Relative(all, system.SteadyState().Unavailability);
        Near.Relative(4 * all, system.SteadyState().FailureFrequency);
        Near.Relative(1e-40 / all, system.Importance()["Single"].Criticality);
        Near.Relative(all * (3e5 + 1), system.Importance()["Units"][2].Birnbaum);
    }

    [Fact]
    public void Thousands_of_uncoupled_components_need_no_joint_state_and_no_deep_stack()
    {
        var builder = new SystemBuilder();
        var units = builder.Add("Units", Enumerable.Repeat(new NonRepairable(1e6).Build(), 5000));
        var system = builder
            .Structure(units.Aggregate<Block>((series, unit) => series & unit))
            .Reward("Broken", !units.All)
            .Build();
        Near.Relative(Math.Exp(-1), system.Reliability(200), 1e-10);
        Near.Relative(1 - Math.Exp(-1), system.At(200).Rewards["Broken"], 1e-10);
        Assert.Equal(5000, system.MinimalCutSets().Count);
        Says.Error<SolverException>(() => system.Expand(), "cannot be held", "the system itself");
    }

    [Fact]
    public void Many_uncoupled_alike_copies_follow_the_binomial_law()
    {
        var builder = new SystemBuilder();
        var cells = builder.Add("Cells", new Repairable(999, 1).Build(), 100_000);
        var longRun = builder.Structure(cells.AtLeast(99_850)).Build().SteadyState();
        Near.Relative(
            MathNet.Numerics.SpecialFunctions.BetaRegularized(151, 99_850, 1e-3),
            longRun.Unavailability,
            1e-8
        );
        Near.Relative(100, longRun.Flows["Cells.Repair"]);
    }

    [Fact]
    public void Without_component_repair_a_structure_has_its_textbook_reliability()
    {
        var builder = new SystemBuilder();
        var system = builder.Structure(builder.Add("Pumps", Pump, 3).AtLeast(2)).Build().WithoutComponentRepair();
        double one = Math.Exp(-0.5);
        Near.Relative((3 * one * one) - (2 * one * one * one), system.Reliability(50));
        Near.Relative(system.Reliability(50), system.At(50).Availability);
        Near.Relative(500.0 / 6, system.MeanTimeToFailure());
    }

    [Fact]
    public void A_lone_tested_channel_has_its_closed_form_whenever_the_tests_begin()
    {
        const double Rate = 1e-3;
        double period = 1 - ((1 - Math.Exp(-Rate * 100)) / (Rate * 100));
        foreach (double first in new[] { 0, 30, 100, 250 })
        {
            var builder = new SystemBuilder();
            var channel = builder.Add("Channel", new SafetyChannel(Rate, 0, 8).Build());
            var system = builder.Structure(channel).Couple("Test", channel.Tested(100, Hidden, Ok, first)).Build();
            Near.Relative(period, system.SteadyState().Unavailability, 1e-11);
            Near.Relative(1 - Math.Exp(-Rate * 0.9 * first), system.At(0.9 * first).Unavailability, 1e-11);
            Near.Relative(1 - Math.Exp(-Rate * 40), system.At(first + 540).Unavailability, 1e-11);
            Assert.Equal(0, system.At(first + 100).Unavailability);
            Near.Relative(1 / Rate, system.MeanTimeToFailure(), 1e-11);
        }
    }

    [Fact]
    public void Tests_with_no_common_period_have_answers_over_time_but_no_long_run()
    {
        var builder = new SystemBuilder();
        var pair = builder.Add("Pair", Enumerable.Repeat(new SafetyChannel(1e-3, 0, 8).Build(), 2));
        builder
            .Couple("Left", pair[0].Tested(100, Hidden, Ok))
            .Couple("Right", pair[1].Tested(100 * Math.Sqrt(2), Hidden, Ok));
        var system = builder.Structure(pair.Any).Build();
        Near.Relative(
            (1 - Math.Exp(-0.05)) * (1 - Math.Exp(-1e-3 * (350 - (200 * Math.Sqrt(2))))),
            system.At(350).Unavailability,
            1e-11
        );
        Near.Relative(
            system.MeanOver(350).Unavailability,
            new ComponentSystem(system.Core.With(new() { IntegratedWholeUpTo = 0 })).MeanOver(350).Unavailability,
            1e-11
        );
        Says.Model(() => system.SteadyState(), "'Left' (100)", "'Right'", "no common period");
        Says.Model(() => system.MeanTimeToFailure(), "no common period");
        Says.Model(() => system.Expand(), "'Left'", "no plain chain");
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void A_system_inside_another_is_the_component_that_its_chain_would_be(int count, bool coupled)
    {
        var inner = new PumpStation(PumpMtbf: 200).Build();
        var (nested, plain) = (
            Outer(builder => builder.Add("Inner", inner, count)),
            Outer(builder => builder.Add("Inner", inner.Expand(), count))
        );
        var laidOut = new ComponentSystem(nested.Core.With(new() { InnerCountedUpTo = 0 }));
        foreach (var system in new[] { nested, laidOut })
        {
            Near.Relative(plain.SteadyState().Unavailability, system.SteadyState().Unavailability, 1e-10);
            Near.Relative(plain.SteadyState().FailureFrequency, system.SteadyState().FailureFrequency, 1e-10);
            Near.Relative(
                plain.SteadyState()["Inner"].Unavailability,
                system.SteadyState()["Inner"].Unavailability,
                1e-10
            );
            Near.Relative(
                plain.SteadyState().Flows["Inner.Pumps.Fail"],
                system.SteadyState()["Inner"].Flows["Pumps.Fail"],
                1e-10
            );
            Near.Relative(plain.Importance()["Inner"].Criticality, system.Importance()["Inner"].Criticality, 1e-10);
            Near.Relative(plain.MeanTimeToFailure(), system.MeanTimeToFailure(), 1e-10);
        }

        ComponentSystem Outer(Func<SystemBuilder, PartGroup<SystemState>> add)
        {
            var builder = new SystemBuilder();
            var (stations, tank) = (add(builder), builder.Add("Tank", Pump));
            return builder
                .Structure(stations.Any | tank)
                .Couple("Crew", coupled ? [Coupling.Crew(1, stations, tank)] : [])
                .Build();
        }
    }

    [Fact]
    public void A_coupling_may_act_inside_systems_and_their_tests_come_with_them()
    {
        var builder = new SystemBuilder();
        var trains = builder.Add("Trains", Train(), 2);
        var nested = builder.Structure(trains.Any).Couple("Crew", Coupling.Crew(1, trains.Inside())).Build();
        builder = new();
        var units = builder.Add("Units", Enumerable.Repeat(Pump, 4));
        var flat = builder
            .Structure((units[0] & units[1]) | (units[2] & units[3]))
            .Couple("Crew", Coupling.Crew(1, units))
            .Build();
        Near.Relative(flat.SteadyState().Unavailability, nested.SteadyState().Unavailability);

        var trip = new SafetyFunction().Build();
        builder = new();
        var one = builder.Add("Trip", trip);
        var asOne = builder.Structure(one).Couple("None", one.Stressed(1, one)).Build();
        Near.Relative(trip.MeanOver(87_600).Unavailability, asOne.MeanOver(87_600).Unavailability, 1e-10);

        static ComponentSystem Train()
        {
            var train = new SystemBuilder();
            return train.Structure(train.Add("Pumps", Pump, 2).All).Build();
        }
    }

    [Fact]
    public void States_and_results_read_in_the_users_terms()
    {
        var station = new PumpStation().Build();
        var chain = station.Expand();
        Assert.Equal(16, chain.StateCount);
        Assert.Contains("Pumps: 2 up, 1 down; Mains: down; Diesel: up", chain.States.Select(state => $"{state}"));
        var longRun = station.SteadyState();
        Near.Relative(chain.SteadyState().Expect(state => state.Working("Pumps") == 3), longRun.FullFlow);
        Near.Relative(4.0 / 8764, longRun.Mains.Unavailability);
        Near.Relative(chain.SteadyState().Flows["SameWater"], longRun.Flows["SameWater"]);
        Assert.Matches(@"Mains +0\.99954", $"{longRun}");
        Assert.Equal("Sensors: 3 Ok; Valves: 2 Ok", $"{new SafetyFunction().Simulator(1).Path(1).Visits[0].State}");
        Says.Error<KeyNotFoundException>(() => longRun["Pump"], "Pumps, Mains, Diesel");
    }

    [Fact]
    public void Sensitivity_reaches_into_components()
    {
        var effects = new Plant().Sensitivity(system => system.SteadyState().Availability);
        Near.Relative(-4.0 / 8764, effects["Feed.Mttr"].Elasticity, 1e-6);
        Near.Relative(-2.0 / 102, effects["Stages[1].Mttr"].Elasticity, 1e-6);
        Near.Relative(2 * 10.0 / 510, effects.Mtbf.Elasticity, 1e-6);
        var inner = new PumpStation().Sensitivity(system => system.SteadyState().Availability);
        Near.Relative(inner.PumpMtbf.Elasticity, inner["Pumps.Mtbf"].Elasticity, 1e-6);
        Near.Relative(inner["Diesel.Mttr"].Elasticity, effects["Station.Diesel.Mttr"].Elasticity, 1e-4);
        Near.Relative(
            -10.0 / 110,
            new Repairable(100, 10).Sensitivity(chain => chain.SteadyState().Availability)["Mttr"].Elasticity,
            1e-6
        );
    }

    [Fact]
    public void The_simplified_equations_of_the_sample_lie_a_little_above_the_exact_figures()
    {
        var trip = new SafetyFunction();
        var (pfd, pfh) = SafetyFunctionExample.Simplified(trip);
        Assert.InRange(pfd / trip.Build().SteadyState().Unavailability, 1, 1.02);
        Assert.InRange(pfh / trip.Build().SteadyState().FailureFrequency, 0.98, 1.02);
    }

    [Fact]
    public void A_wrong_coupling_is_refused_in_the_users_names()
    {
        Says.Model(() => Coupled(pumps => [pumps.CommonCause(1.5)]), "'Slip'", "beta of 1.5");
        Says.Model(() => Coupled(pumps => [pumps.CommonCause(0.6), pumps.CommonCause(0.6)]), "'Pumps'", "over 1");
        Says.Model(() => Coupled(pumps => [Coupling.Crew(1, pumps), Coupling.Crew(1, pumps)]), "'Pumps'", "one crew");
        Says.Model(() => Coupled(pumps => [Coupling.Crew(1, pumps, pumps)]), "'Pumps' twice");
        Says.Model(() => Coupled(pumps => [Coupling.Crew(-1, pumps)]), "'Slip'", "-1 crews");
        Says.Model(() => Coupled(pumps => [pumps.Running(0, 0)]), "'Slip'", "at least 1");
        Says.Model(() => Coupled(pumps => [pumps.StandsByFor(pumps.All, double.NaN)]), "dormancy of NaN");
        Says.Model(() => Coupled(pumps => [pumps.Stressed(-2, pumps.All)]), "factor of -2");
        Says.Model(() => Coupled(pumps => [pumps.Stressed(2, pumps.AtLeast(4))]), "'Pumps' has 3 copies");
        Says.Model(
            () => Coupled(pumps => [pumps.Tested(0, Repairable.State.Down, Repairable.State.Up)]),
            "'Slip'",
            "interval 0"
        );
        Says.Model(
            () => Coupled(pumps => [pumps.Tested(TimeSpan.FromDays(1), Repairable.State.Down, Repairable.State.Up)]),
            "Unit"
        );
        Says.Model(() => Coupled(_ => [new SystemBuilder().Add("Other", Pump, 2).CommonCause(0.1)]), "another system");
        Says.Model(() => new PumpStation(PumpMtbf: -1).Build(), "'Pumps'", "Mtbf", "-1");

        static ComponentSystem Coupled(Func<PartGroup<Repairable.State>, Coupling[]> couplings)
        {
            var builder = new SystemBuilder();
            var pumps = builder.Add("Pumps", Pump, 3);
            return builder.Structure(pumps.Any).Couple("Slip", couplings(pumps)).Build();
        }
    }

    [Fact]
    public void A_wrong_component_is_refused_in_the_users_names()
    {
        Says.Model(() => new SystemBuilder().Add("Steps", new StandbyUnit().Build()), "'Steps'", "continuous");
        Says.Model(() => new SystemBuilder().Add("Shop", new GasStation().Build()), "'Shop'", "no down states");
        Says.Model(
            () => new SystemBuilder(unit: TimeUnit.Days).Add("Plant", new PowerPlant().Build()),
            "'Plant'",
            "Hours",
            "Days"
        );
        Says.Model(() => new SystemBuilder().Add("Pumps", Pump, -1), "'Pumps'", "negative");
        Says.Model(() => new SystemBuilder().Add("Pumps", [Pump, Pump])[2], "Pumps[2]", "from 0");
        Says.Model(() => new SystemBuilder().Build(), "no structure");
        var builder = new SystemBuilder();
        var (pump, channel) = (builder.Add("Pump", Pump), builder.Add("Channel", new SafetyChannel(1, 1, 1).Build()));
        Says.Model(
            () => builder.Structure(pump | channel).Couple("Flood", Coupling.CommonCause(0.1, pump, channel)).Build(),
            "'Flood'",
            "match by name"
        );
    }

    [Fact]
    public void A_system_that_needs_too_many_states_is_refused_with_the_tolerance_that_would_do() =>
        Says.Error<SolverException>(
            () => new CraneYard().Build().SteadyState(new() { MaxStates = 30_000 }),
            "Cranes",
            "1.0e-10",
            "simulator"
        );

    [MarkovModel(Unit = TimeUnit.Hours)]
    private sealed partial record Plant(double Mtbf = 500)
    {
        [Component]
        public Repairable Feed => new(8760, 4);

        [Component]
        public (Repairable, int) Mills => (new(Mtbf, 10), 2);

        [Component]
        public Repairable[] Stages => [new(100, 1), new(100, 2)];

        [Component]
        public PumpStation Station => new();

        [Structure]
        Block Works(Parts p) => p.Feed & p.Mills.All & p.Stages.All & p.Station;
    }
}
