using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.Varying;

public class LargeVaryingTests
{
    private const double Promise = 1e-8;

    [Theory]
    [InlineData(0.002, 1)]
    [InlineData(12, 0.4)]
    public void Units_that_age_apart_are_down_together_by_the_product_rule(double firstRepair, double ratio)
    {
        double[] repairs = [.. Enumerable.Range(0, 10).Select(unit => firstRepair * Math.Pow(ratio, unit))];
        double[] down = [.. repairs.Select((repair, unit) => UnitDown(Scale(unit), repair, 4000))];
        var found = Ageing(repairs, () => { }).At(4000);
        double error = 0;
        foreach (var (broken, mass) in found)
        {
            double expected = down.Index()
                .Aggregate(1.0, (p, u) => p * ((broken >> u.Index & 1) == 1 ? u.Item : 1 - u.Item));
            Near.Absolute(expected, mass, Promise * Math.Max(expected, 1e-12));
            error += Math.Abs(expected - mass);
        }

        Assert.InRange(found.Accuracy.Error, error, 1e-10);
    }

    [Fact]
    public void Only_the_states_that_mass_comes_near_are_read()
    {
        int highestRead = 0;
        var builder = new TimeVaryingChainBuilder<int>().Initial(0);
        foreach (int callers in Enumerable.Range(0, 100_000))
        {
            builder.Add(callers, callers + 1, Arrivals).Add(callers + 1, callers, callers + 1.0);

            double Arrivals(double t)
            {
                highestRead = Math.Max(highestRead, callers);
                return 5 + (3 * Math.Sin(t));
            }
        }

        // With a server for everyone, the number of callers has Poisson's distribution.
        double[] times = Generate.LinearRange(0.1, 0.1, 10.05);
        foreach (var (t, found) in times.Zip(builder.Build().At(times)))
        {
            double mean = 5 + (1.5 * (Math.Sin(t) - Math.Cos(t))) - (3.5 * Math.Exp(-t));
            double error = Enumerable.Range(0, 60).Sum(n => Math.Abs(Poisson.PMF(mean, n) - found[n]));
            Assert.InRange(found.Accuracy.Error, error, 1e-10);
            Near.Relative(Poisson.PMF(mean, 8), found[8], Promise);
        }

        Assert.InRange(highestRead, 30, 200);
    }

    [Fact]
    public void A_curve_of_many_points_reads_the_rates_little_more_than_its_last_point()
    {
        long readings = 0;
        var chain = Ageing([.. Enumerable.Repeat(0.002, 7)], () => readings++);
        chain.At(4000);
        long alone = readings;
        chain.At(Enumerable.Range(1, 200).Select(point => 20 * point));
        Assert.InRange(readings - alone, 1, 3 * alone);
    }

    [Fact]
    public void A_curve_can_be_cancelled_between_its_points()
    {
        using var source = new CancellationTokenSource();
        var builder = new TimeVaryingChainBuilder<int>().Initial(0).Add(1, 0, 1).Add(0, 1, Rate);
        Assert.Throws<OperationCanceledException>(() =>
            builder.Build().At(Enumerable.Range(1, 200), null, source.Token)
        );

        double Rate(double t)
        {
            if (t > 100)
            {
                source.Cancel();
            }

            return 1;
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_simulator_sees_the_rates_of_every_state_of_many(bool isPulsed)
    {
        // Either rate has a mean of 1 over each 100 hours, so 20 events are expected.
        Func<double, double> rate = isPulsed
            ? t => t % 100 is >= 40 and < 40.1 ? 1000 : 0
            : t => 1 + Math.Sin(Math.Tau * t / 100);
        var builder = new TimeVaryingChainBuilder<int>().Initial(0);
        for (int events = 0; events < 3000; events++)
        {
            builder.Add(events, events + 1, t => rate(t) / 100, "Event");
        }

        Simulated.Agrees(20, builder.Build().Simulator(seed: 1).Run(2000, 2000).TotalOver.Flows["Event"]);
    }

    private static double Scale(int unit) => 2000 + (300 * unit);

    private static double Wear(double scale, double t) => 2.5 / scale * Math.Pow(t / scale, 1.5);

    /// <summary>The integral over s of Wear(s) exp(-(all rates from s to t)), by Gauss's rule.</summary>
    private static double UnitDown(double scale, double repair, double t)
    {
        // The variable is the root of s, in which the wear is smooth, measured back from the root of t.
        double root = Math.Sqrt(t);
        double reach = root - Math.Sqrt(Math.Max(0, t - (50 / repair)));
        return Integrate.GaussLegendre(Density, 0, reach, order: 128);

        double Density(double back)
        {
            double s = (root - back) * (root - back);
            double exits = Math.Pow(t / scale, 2.5) - Math.Pow(s / scale, 2.5) + (repair * back * ((2 * root) - back));
            return 2 * (root - back) * Wear(scale, s) * Math.Exp(-exits);
        }
    }

    private static TimeVaryingChain<int> Ageing(double[] repairs, Action onReading)
    {
        var builder = new TimeVaryingChainBuilder<int>().Initial(0);
        for (int broken = 0; broken < 1 << repairs.Length; broken++)
        {
            foreach (var (unit, repair) in repairs.Index())
            {
                int other = broken ^ (1 << unit);
                builder = other < broken ? builder.Add(broken, other, repair) : builder.Add(broken, other, Failure);

                double Failure(double t)
                {
                    onReading();
                    return Wear(Scale(unit), t);
                }
            }
        }

        return builder.Build();
    }
}
