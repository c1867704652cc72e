using MarkovDsl.Samples;
using MarkovDsl.Systems;

namespace MarkovDsl.Tests.Systems;

/// <summary>Nine systems whose values were found outside this library.</summary>
public partial class KnownSystemTests
{
    [Fact]
    public void Uncoupled_components_are_joined_through_the_structure()
    {
        var system = new Apart().Build();
        Near.Relative(0.0001462647514324118, system.SteadyState().Unavailability, 1e-9);
        Near.Relative(1.9665726618201062e-05, system.SteadyState().FailureFrequency, 1e-9);
        Near.Relative(0.00013900586787566667, system.At(100).Unavailability, 1e-9);
        Near.Relative(0.15660852865775, system.Unreliability(8760), 1e-9);
        Near.Relative(51272.260778866636, system.MeanTimeToFailure(), 1e-9);
        Near.Relative(0.9999600222542785, system.Importance().Pumps.Birnbaum, 1e-9);
        Near.Relative(0.7266754612438401, system.Importance().Pumps.Criticality, 1e-9);
        Near.Relative(0.0875819306929931, system.Importance().Mains.Birnbaum, 1e-9);
        Near.Relative(0.27329548674791443, system.Importance().Mains.Criticality, 1e-9);
    }

    [Fact]
    public void Standby_common_cause_and_a_crew_act_together()
    {
        var system = new PumpStation().Build();
        Near.Relative(0.0008117639292329274, system.SteadyState().Unavailability, 1e-9);
        Near.Relative(2.2687624265773804e-05, system.SteadyState().FailureFrequency, 1e-9);
        Near.Relative(0.0007609352969537393, system.At(100).Unavailability, 1e-9);
        Near.Relative(0.17842852439484852, system.Unreliability(8760), 1e-9);
        Near.Relative(44526.89430062357, system.MeanTimeToFailure(), 1e-9);
        Near.Relative(0.9999925816156748, system.Importance().Pumps.Birnbaum, 1e-9);
        Near.Relative(0.9908614018705919, system.Importance().Pumps.Criticality, 1e-9);
        Near.Relative(0.0004560453913646859, system.Importance().Diesel.Birnbaum, 1e-9);
        Near.Relative(0.009125957863102357, system.Importance().Diesel.Criticality, 1e-9);
        Assert.Equal("{ 2 of Pumps }, { Mains, Diesel }", $"{system.MinimalCutSets()}");
    }

    [Fact]
    public void A_priority_crew_serves_the_first_part_first()
    {
        var system = new Priority().Build();
        Near.Relative(0.00040841228775241107, system.SteadyState().Unavailability, 1e-9);
        Near.Relative(2.260135153504805e-05, system.SteadyState().FailureFrequency, 1e-9);
        Near.Relative(0.0004036636419884155, system.At(100).Unavailability, 1e-9);
        Near.Relative(0.17779673094008672, system.Unreliability(8760), 1e-9);
        Near.Relative(44703.12245144987, system.MeanTimeToFailure(), 1e-9);
    }

    [Fact]
    public void Spares_rest_and_stress_raises_rates()
    {
        var system = new Spare().Build();
        Near.Relative(0.0001885290661605561, system.SteadyState().Unavailability, 1e-9);
        Near.Relative(3.70212401526443e-05, system.SteadyState().FailureFrequency, 1e-9);
        Near.Relative(0.00017396377193058362, system.At(100).Unavailability, 1e-9);
        Near.Relative(0.27299368622882125, system.Unreliability(8760), 1e-9);
        Near.Relative(27393.12250679565, system.MeanTimeToFailure(), 1e-9);
    }

    [Fact]
    public void A_component_may_appear_many_times()
    {
        var system = new Bridge().Build();
        Near.Relative(8.012833231168097e-05, system.SteadyState().Unavailability, 1e-9);
        Near.Relative(1.358195138079314e-05, system.SteadyState().FailureFrequency, 1e-9);
        Near.Relative(8.008825967987603e-05, system.At(100).Unavailability, 1e-9);
        Near.Relative(0.11121581620121686, system.Unreliability(8760), 1e-9);
        Near.Relative(74212.86157949682, system.MeanTimeToFailure(), 1e-9);
        Near.Relative(0.005974373378567585, system.Importance().A.Birnbaum, 1e-9);
        Near.Relative(0.8112370678634099, system.Importance().A.Criticality, 1e-9);
        Near.Relative(6.292385542543476e-05, system.Importance().E.Birnbaum, 1e-9);
        Near.Relative(0.002348818950928645, system.Importance().E.Criticality, 1e-9);
        Assert.Equal("{ A, B }, { C, D }, { A, D, E }, { B, C, E }", $"{system.MinimalCutSets()}");
    }

    [Fact]
    public void Proof_tests_at_two_intervals_find_hidden_failures()
    {
        var system = new SafetyFunction().Build();
        Near.Relative(0.0005252887970412729, system.MeanOver(87600).Unavailability, 1e-9);
        Near.Relative(0.04104230851917929, system.TotalOver(87600).Failures, 1e-9);
        Near.Relative(0.0401223224003021, system.Unreliability(87600), 1e-9);
        Near.Relative(2139331.5884758974, system.MeanTimeToFailure(), 1e-9);
    }

    [Fact]
    public void Two_hundred_unlike_components_are_solved_apart()
    {
        var system = new ProductionLine().Build();
        Near.Relative(0.00014870594312065252, system.SteadyState().Unavailability, 1e-9);
        Near.Relative(0.20316027409471113, system.Unreliability(8760), 1e-9);
    }

    [Fact]
    public void A_billion_states_are_explored_likeliest_first()
    {
        var system = new CraneYard().Build();
        var longRun = system.SteadyState(new() { Tolerance = 2e-3 });
        Assert.InRange(longRun.Accuracy.Error, 1e-9, 2e-3);
        Near.Relative(2.061965285768445e-06, longRun.Unavailability, longRun.Accuracy.Error);
    }

    [Fact]
    public void Five_hundred_alike_copies_are_counted()
    {
        var system = new TruckFleet().Build();
        Near.Relative(5.697091766276224e-07, system.SteadyState().Unavailability, 1e-9);
    }

    [MarkovModel]
    private sealed partial record Unit(double Mtbf, double Mttr)
    {
        public enum State
        {
            [State(Initial = true)]
            Up,

            [State(Down = true)]
            Down,
        }

        [Transition(State.Up, State.Down)]
        double Fail => 1 / Mtbf;

        [Transition(State.Down, State.Up)]
        double Repair => 1 / Mttr;
    }

    [MarkovModel]
    private sealed partial record Apart
    {
        [Component]
        (Unit, int) Pumps => (new(4000, 24), 3);

        [Component]
        Unit Mains => new(8760, 4);

        [Component]
        Repairable Diesel => new(500, 48);

        [Structure]
        Block Works(Parts p) => p.Pumps.AtLeast(2) & (p.Mains | p.Diesel);
    }

    [MarkovModel]
    private sealed partial record Priority
    {
        [Component]
        (Unit, int) Pumps => (new(4000, 24), 3);

        [Component]
        Unit Mains => new(8760, 4);

        [Component]
        Repairable Diesel => new(500, 48);

        [Structure]
        Block Works(Parts p) => p.Pumps.AtLeast(2) & (p.Mains | p.Diesel);

        [Coupling]
        Coupling Standby(Parts p) => p.Diesel.StandsByFor(p.Mains, 0.1);

        [Coupling]
        Coupling SameWater(Parts p) => p.Pumps.CommonCause(0.05);

        [Coupling]
        Coupling Fitters(Parts p) => Coupling.PriorityCrew(2, p.Diesel, p.Pumps);
    }

    [MarkovModel]
    private sealed partial record Spare
    {
        [Component]
        (Unit, int) Pumps => (new(4000, 24), 3);

        [Component]
        Unit Mains => new(8760, 4);

        [Component]
        Repairable Diesel => new(500, 48);

        [Structure]
        Block Works(Parts p) => p.Pumps.AtLeast(2) & (p.Mains | p.Diesel);

        [Coupling]
        Coupling Duty(Parts p) => p.Pumps.Running(2, 0.1);

        [Coupling]
        Coupling Load(Parts p) => p.Mains.Stressed(3, when: !p.Diesel);
    }

    [MarkovModel]
    private sealed partial record Bridge
    {
        [Component]
        Unit A => new(1000, 11);

        [Component]
        Unit B => new(2000, 12);

        [Component]
        Unit C => new(3000, 13);

        [Component]
        Unit D => new(4000, 14);

        [Component]
        Unit E => new(5000, 15);

        [Structure]
        Block Works(Parts p) => p.A & p.C | p.B & p.D | p.E & (p.A & p.D | p.B & p.C);
    }
}
