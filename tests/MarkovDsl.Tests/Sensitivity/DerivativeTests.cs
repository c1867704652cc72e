using MarkovDsl.CompilerServices;
using MarkovDsl.Features.Sensitivity;
using MathNet.Numerics;

namespace MarkovDsl.Tests.Parametric;

public class DerivativeTests
{
    [Theory]
    [InlineData(0.2, 1)]
    [InlineData(0.2, 64)]
    [InlineData(0.99, 300)]
    public void A_whole_number_of_any_size_uses_its_neighbours(double load, int room)
    {
        var effect = new Buffer(load, room).Sensitivity(c => c.SteadyState().Unavailability).Room;
        var (fewer, own, more) = (
            Buffer.Blocking(load, room - 1),
            Buffer.Blocking(load, room),
            Buffer.Blocking(load, room + 1)
        );
        Near.Relative(more - own, effect.OneMore.Value, 1e-9);
        Near.Relative(fewer - own, effect.OneFewer.Value, 1e-9);
        Near.Relative((more - fewer) / 2, effect.Derivative, 1e-9);
        Assert.Matches("one fewer .*, one more -", effect.ToString());
    }

    [Fact]
    public void Smooth_figures_have_six_digits_and_an_error_that_covers_the_truth()
    {
        var random = new Random(11);
        for (int trial = 0; trial < 400; trial++)
        {
            double x = Math.Pow(10, (12 * random.NextDouble()) - 6);
            double size = Math.Pow(10, -12 * random.NextDouble());
            double power = 0.2 + (20 * Math.Pow(random.NextDouble(), 3));
            double waves = 200 * Math.Pow(random.NextDouble(), 4);
            double Rate(double v) => size * Math.Pow(v / x, power) * (2 + Math.Sin(waves * ((v / x) - 1)));
            double slope = size * ((2 * power) + waves) / x / Math.Pow(1 + (2 * size), 2);

            var effect = new Shaped(x, Rate).Sensitivity(c => c.SteadyState().Unavailability).X;
            Near.Absolute(slope, effect.Derivative, effect.Error, $"trial {trial}");
            Assert.InRange(effect.Error, 0, 1e-6 * slope);
        }
    }

    [Fact]
    public void A_kink_gives_both_sides_and_one_nearby_is_stepped_inside()
    {
        var random = new Random(12);
        for (int trial = 0; trial < 100; trial++)
        {
            double x = Math.Pow(10, (4 * random.NextDouble()) - 3);
            double gain = trial % 2 == 0 ? 0 : 0.99 * random.NextDouble();
            double Rate(double v) => Math.Min(v, x + (gain * (v - x)));
            double Slope(double v) => 1 / Math.Pow(1 + v, 2);

            var effect = new Shaped(x, Rate).Sensitivity(c => c.SteadyState().Unavailability).X;
            Assert.True(effect.IsKink);
            Near.Absolute(Slope(x), effect.DerivativeBelow.Value, effect.Error);
            Near.Absolute(gain * Slope(x), effect.DerivativeAbove.Value, effect.Error);
            Assert.InRange(effect.Error, 0, 1e-6 * Slope(x));
            Says.Error<SolverException>(() => effect.Derivative, "kink", "from below", "from above");

            double near = x * (1 - Math.Pow(10, -1 - (3 * random.NextDouble())));
            var inside = new Shaped(near, Rate).Sensitivity(c => c.SteadyState().Unavailability).X;
            Near.Relative(Slope(near), inside.Derivative, 1e-6, $"trial {trial}");
        }
    }

    [Fact]
    public void A_rate_of_0_is_differentiated_from_inside_whatever_the_scale() =>
        Near.Relative(1e9, new Shaped(0, v => v).Sensitivity(c => c.Unreliability(1e9)).X.Derivative, 1e-6);

    [Fact]
    public void A_figure_that_has_lost_its_digits_is_refused_and_not_called_flat() =>
        Says.Error<SolverException>(
            () => new Shaped(1e-12, v => v).Sensitivity(c => 1 - c.SteadyState().Availability).X.Derivative,
            "complement"
        );

    [Theory]
    [InlineData(1e-10, 1e-6)]
    [InlineData(1e-7, 1e-3)]
    public void The_error_allows_for_an_iterative_solver(double tolerance, double allowed)
    {
        var options = new SolverOptions { Method = SolverMethod.Iteration, Tolerance = tolerance };
        var effects = new Bank(0.05, 1).Sensitivity(c => c.SteadyState(options).Unavailability);
        double[] rates = [.. Enumerable.Range(1, Bank.Units).Select(unit => 0.05 * unit)];
        double figure = rates.Aggregate(1.0, (product, rate) => product * rate / (rate + 1));
        double slope = -figure * rates.Sum(rate => 1 / (rate + 1));
        Near.Absolute(slope, effects.Repair.Derivative, effects.Repair.Error);
        Assert.InRange(effects.Repair.Error, tolerance * figure, allowed * -slope);
    }

    [Fact]
    public void Parameters_inside_records_are_varied_and_the_rest_are_named()
    {
        var station = new Station(new(new(1000, 8), TimeSpan.FromHours(2)), [0.25, 0.25], new(1));
        var effects = station.Sensitivity(c => c.SteadyState().Unavailability);
        Near.Relative(-1000.0 / 1010, effects["Site.Pump.Mtbf"].Elasticity, 1e-6);
        Near.Relative(1000.0 / 1010, effects["Site.Pump.Rate"].Elasticity, 1e-6);
        Near.Relative(0.2 * 1000 / 1010, effects["Site.Travel"].Elasticity, 1e-6);
        Assert.EndsWith("Not varied: Weights, Price, Stress.Factor", effects.ToString());

        var derived = new Station(new(new SparePump(1000, 8, 1), TimeSpan.FromHours(2)));
        Assert.Contains("Site.Pump", derived.Sensitivity(c => c.SteadyState().Unavailability).NotVaried);
    }

    [Fact]
    public void So_are_those_of_a_distribution() =>
        Near.Relative(
            SpecialFunctions.Gamma(1.5),
            new Worn(new(2, 100)).Sensitivity(c => c.MeanTimeToFailure())["Life.Scale"].Derivative,
            1e-6
        );

    [Fact]
    public void What_the_first_release_generated_is_served_alike()
    {
        var effects = SensitivityAnalysis.Run(
            c => c.SteadyState().Unavailability,
            (name, value) => new Buffer(0.2, name == "Room" ? (int)value : 64).Build(),
            [new("Room", 64)],
            null,
            default
        );
        Near.Relative((Buffer.Blocking(0.2, 65) - Buffer.Blocking(0.2, 63)) / 2, effects["Room"].Derivative, 1e-9);
    }
}
