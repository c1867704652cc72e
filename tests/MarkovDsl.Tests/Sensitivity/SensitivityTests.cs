using MarkovDsl.Samples;

namespace MarkovDsl.Tests;

public partial class SensitivityTests
{
    [Theory]
    [InlineData(2000, 200)]
    [InlineData(3e7, 1)]
    public void Derivatives_keep_six_digits_however_small_the_figure(double mtbf, double mttr)
    {
        var effects = new PowerPlant(mtbf, mttr).Sensitivity(c => c.SteadyState().Unavailability);
        Near.Relative(2 * mtbf / (mtbf + mttr), effects.Mttr.Elasticity, 1e-6);
        Near.Relative(-2 * mttr * mttr / Math.Pow(mtbf + mttr, 3), effects.Mtbf.Derivative, 1e-6);
    }

    [Fact]
    public void A_steep_figure() =>
        Near.Relative(300, new Stored(1).Sensitivity(c => c.Reliability(300)).Mtbf.Elasticity, 1e-6);

    [Fact]
    public void The_constructor_runs_again_and_the_model_is_left_alone()
    {
        var model = new Stored(100) { Repair = TimeSpan.FromHours(4), Spares = 2 };
        var effects = model.Sensitivity(c => c.SteadyState().Unavailability);
        Near.Relative(-100.0 / 102, effects.Mtbf.Elasticity, 1e-6);
        Near.Relative(100.0 / 102, effects.Repair.Elasticity, 1e-6);
        Near.Relative(((4 / 3.0 / (100 + (4 / 3.0))) - (4.0 / 104)) / 2, effects.Spares.Derivative, 1e-9);
        Near.Relative(100.0 / 102, effects.Stress.Elasticity, 1e-6);
        Assert.Equal((0, TimeSpan.FromHours(4)), (effects.Price.Derivative, model.Repair));
        Assert.Equal("Price", effects.Last().Name);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(0.999999)]
    public void A_parameter_at_the_edge_of_its_range(double coverage) =>
        Near.Relative(
            1e4 / Math.Pow(1 + (1e4 * (1 - coverage)), 2),
            new Covered(coverage).Sensitivity(c => c.Until(Covered.State.Lost).MeanIfReached).Coverage.Derivative,
            1e-6
        );

    [Fact]
    public void A_jump_has_no_derivative() =>
        Assert.Throws<SolverException>(() =>
            new Covered(0.5).Sensitivity(c => c.MeanSojourn(Covered.State.Ok) < 1 / 5001.0 ? 2 : 1).Coverage.Derivative
        );

    [MarkovModel(Unit = TimeUnit.Hours)]
    internal sealed partial class Stored(double Mtbf)
    {
        private readonly double failure = 1 / Mtbf;

        public enum State
        {
            [State(Initial = true)]
            Up,

            [State(Down = true)]
            Down,
        }

        public TimeSpan Repair { get; set; } = TimeSpan.FromHours(1);

        public int Spares { get; init; } = 1;

        public float Stress { get; init; } = 1;

        public decimal Price { get; init; } = 9.99m;

        [Transition(State.Up, State.Down)]
        double Fail => failure * Stress;

        [Transition(State.Down, State.Up)]
        TimeSpan Mend => Repair / Spares;

        [Reward]
        decimal Cost(State s) => s == State.Down ? Price : 0;
    }

    [MarkovModel]
    internal sealed partial record Covered(double Coverage)
    {
        public enum State
        {
            [State(Initial = true)]
            Ok,

            [State(Down = true)]
            Lost,
        }

        [Transition(State.Ok, State.Lost)]
        double Missed => 1e4 * (1 - Coverage);

        [Transition(State.Ok, State.Ok)]
        double Caught => 1e4 * Coverage;

        [Transition(State.Ok, State.Lost)]
        const double Other = 1;
    }
}
