using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.Cohorts;

public class RatesTests
{
    [Fact]
    public void A_rate_and_its_probability_keep_their_digits()
    {
        foreach (double x in new[] { 1e-300, 1e-17, 1e-9, 1e-3, 0.0624, 0.0626, 0.5, 3 })
        {
            // 1 - exp(-x) = 2 tanh(x / 2) / (1 + tanh(x / 2)), in which nothing cancels.
            double expected = 2 * Math.Tanh(x / 2) / (1 + Math.Tanh(x / 2));
            Near.Relative(expected, Rates.ToProbability(x / 4, 4), 2e-15);
            Near.Relative(x / 4, Rates.FromProbability(expected, 4), 4e-15);
        }

        Near.Relative(50 * Math.Log(2), Rates.FromProbability(1 - Math.Pow(2, -50)), 1e-15);
        Assert.Equal(1, Rates.ToProbability(double.PositiveInfinity));
        Assert.Equal(0, Rates.ToProbability(double.PositiveInfinity, 0));
        Assert.Equal(double.PositiveInfinity, Rates.FromProbability(1));
    }

    [Fact]
    public void Competing_rates_share_the_chance_of_any_event()
    {
        double[] chances = Rates.Competing([3, 0, 1], 0.5);
        Near.Relative(0.75 * (1 - Math.Exp(-2)), chances[0]);
        Assert.Equal(0, chances[1]);
        Near.Relative(0.25 * (1 - Math.Exp(-2)), chances[2]);
        Assert.Equal([0, 0], Rates.Competing([0, 0]));
    }

    [Fact]
    public void A_hazard_is_right_in_a_far_tail()
    {
        foreach (double t in new[] { 1e-8, 0.5, 3.5, 40, 5000, 1e12 })
        {
            Near.Relative(t / (1 + t), Rates.Hazard(new Gamma(2, 1), t));
            Near.Relative(2 * 2 * t * t / (1 + (2 * t) + (2 * t * t)), Rates.Hazard(new Erlang(3, 2), t));
            Near.Relative(3 * t * t / 8, Rates.Hazard(new Weibull(3, 2), t));
        }

        // The asymptotic series of the inverse Mills ratio.
        double mills = 100 + 1e-2 - 2e-6 + 10e-10 - 74e-14;
        Near.Relative(mills / 2, Rates.Hazard(new Normal(5, 2), 205));
        Near.Relative(mills / 0.1 / Math.Exp(10), Rates.Hazard(new LogNormal(0, 0.1), Math.Exp(10)));
        Near.Relative(Math.Sqrt(2 / Math.PI), Rates.Hazard(new Normal(5, 1), 5));
        Near.Relative(Rates.Hazard(new Normal(0, 1), 3), Rates.Hazard(new Normal(0, 1), Math.BitIncrement(3)), 1e-11);

        // A chi distribution with two degrees of freedom has the hazard t.
        Near.Relative(1.5, Rates.Hazard(new Chi(2), 1.5), 1e-10);
        Near.Relative(60, Rates.Hazard(new Chi(2), 60), 1e-10);
        Near.Relative(0.5, Rates.Hazard(new ContinuousUniform(1, 3), 1));
        Assert.Equal(0, Rates.Hazard(new FixedTime(2), 1));
        Assert.Equal(double.PositiveInfinity, Rates.Hazard(new ContinuousUniform(1, 3), 3));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        Says.Error<ArgumentOutOfRangeException>(() => Rates.ToProbability(-1), "rate");
        Says.Error<ArgumentOutOfRangeException>(() => Rates.ToProbability(1, double.NaN), "time");
        Says.Error<ArgumentOutOfRangeException>(() => Rates.FromProbability(1.5), "probability");
        Says.Error<ArgumentOutOfRangeException>(() => Rates.FromProbability(0.5, 0), "time");
        Says.Error<ArgumentOutOfRangeException>(() => Rates.Competing([1, double.PositiveInfinity]), "finite");
        Says.Error<ArgumentOutOfRangeException>(() => Rates.Hazard(new Exponential(1), -1), "not negative");
    }
}
