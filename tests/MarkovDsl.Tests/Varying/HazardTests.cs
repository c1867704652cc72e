using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Varying;

/// <summary>Hazards as people have them: tables, steps, noisy formulas, last ages and long tails.</summary>
public class HazardTests
{
    private const double Promise = 1e-8;

    private static readonly double[] Deaths = [0.1, 0.3, 0.6, 1];

    [Fact]
    public void Errors_at_thousands_of_kinks_do_not_add_up()
    {
        var found = Life(t => 1e-6 * Math.Max(0, Math.Sin(2 * Math.PI * t / 24))).At(175_200);
        double dead = Within(1e-6 * 175_200 / Math.PI);
        Near.Relative(dead, found[1], Promise);
        Assert.InRange(found.Accuracy.Error, 2 * Math.Abs(found[1] - dead), 1e-10);
    }

    [Fact]
    public void The_simulator_does_not_alias_a_period_that_divides_the_horizon()
    {
        var life = Life(t => 5e-5 * (1 + Math.Cos(2 * Math.PI * t)));
        Simulated.Agrees(Within(5e-5 * 8192), life.Simulator(seed: 1).Run(8192, 20_000).Unreliability);
    }

    [Theory]
    [InlineData(1e-15, 1e-18)]
    [InlineData(1e-12, 1e-15)]
    [InlineData(1e-30, 1e-30)]
    public void A_rare_and_long_branch_counts_in_a_mean(double rare, double slow)
    {
        var builder = new TimeVaryingChainBuilder<int>().Add(0, 2, _ => 1).Add(0, 1, rare).Add(1, 2, _ => slow);
        Near.Relative(
            (1 + (rare / slow)) / (1 + rare),
            builder.Initial(0).Down(2).Build().MeanTimeToFailure(),
            Promise
        );
    }

    [Fact]
    public void A_table_of_a_thousand_rows_in_steps_or_joined_by_lines()
    {
        var random = new Random(1);
        double[] table = Generate.LinearRangeMap(0, 1, 999, row =>
            1e-3 * Math.Exp(row / 200) * (0.5 + random.NextDouble())
        );
        Near.Relative(MeanLife(table), Life(t => table[(int)t]).MeanTimeToFailure(), Promise);
        var joined = Life(t => double.Lerp(table[(int)t], table[(int)t + 1], t % 1) / 100);
        Near.Relative(Within((table.Sum() - ((table[0] + table[^1]) / 2)) / 100), joined.Unreliability(999), Promise);
    }

    [Theory]
    [InlineData(1e-5, 365)]
    [InlineData(1e-8, 3650)]
    [InlineData(1e-3, 3650)]
    public void A_rate_that_rises_a_little_each_day(double growth, int days)
    {
        double hazard = Enumerable.Range(0, days).Sum(day => 1e-4 * Math.Exp(growth * day));
        Near.Relative(Within(hazard), Life(t => 1e-4 * Math.Exp(growth * Math.Floor(t))).Unreliability(days), Promise);
    }

    [Fact]
    public void Rates_in_single_precision()
    {
        var found = Life(t => (float)(2.5e-3 * Math.Pow(t / 1000, 1.5))).At(800);
        double dead = Within(Math.Pow(0.8, 2.5));
        Assert.InRange(found.Accuracy.Error, 2 * Math.Abs(found[1] - dead), 1e-10);
        var gompertz = Life(t => 1e-4 * MathF.Exp((float)t / 8));
        Near.Relative(Within(8e-4 * (Math.Exp(5) - 1)), gompertz.Unreliability(40), Promise);
    }

    [Fact]
    public void A_density_over_a_survival_that_loses_its_digits()
    {
        var life = Life(t => t == 0 ? 0 : LogNormal.PDF(2, 1, t) / (1 - LogNormal.CDF(2, 1, t)));
        Near.Relative(Math.Exp(2.5), life.MeanTimeToFailure(), Promise);
        Near.Relative(Math.Exp(2.5), life.TotalOver(1e6).UpTime, Promise);
        Simulated.Agrees(Math.Exp(2.5), life.Simulator(seed: 1).Run(1e5, 10_000).TotalOver.UpTime);

        // A hundred-thousandth of this mean comes after the survival has been rounded to 0.
        static double Lomax(double t) => 1 - Math.Pow(1 + t, -1.5);
        Near.Relative(2, Life(t => 1.5 * Math.Pow(1 + t, -2.5) / (1 - Lomax(t))).MeanTimeToFailure(), Promise);
    }

    [Fact]
    public void A_last_age_kills_all()
    {
        var life = Life(t => -Math.Log(1 - Deaths[(int)t]));
        double mean = MeanLife(Deaths[..^1].Select(chance => -Math.Log(1 - chance)));
        Near.Relative(mean, life.MeanTimeToFailure(), Promise);
        Near.Relative(mean, life.TotalOver(10).UpTime, Promise);
        Near.Relative(3, life.Until(1).Quantile(0.9), Promise);
        Simulated.Agrees(mean, life.Simulator(seed: 1).Run(10, 10_000).TotalOver.UpTime);
        var inSteps = Table(step => Deaths[step]).Simulator(seed: 1).Run(10, 10_000);
        Simulated.Agrees(1 + 0.9 + 0.63 + 0.252, inSteps.TotalOver.UpTime);
    }

    [Fact]
    public void A_hazard_whose_integral_diverges_moves_all_of_the_mass()
    {
        var uniform = Life(t => 1 / (100 - t));
        Near.Relative(50, uniform.TotalOver(200).UpTime, Promise);
        Simulated.Agrees(50, uniform.Simulator(seed: 1).Run(200, 10_000).TotalOver.UpTime);
        Near.Relative(100 / 1.5, Life(t => 0.5 / (100 - t)).MeanTimeToFailure(), Promise);
        Assert.Equal(0, Life(t => 1 / t).Reliability(1));
    }

    [Fact]
    public void Infinite_rates_that_compete_are_a_fault_of_the_model()
    {
        static double Last(double t) => t < 1 ? 1 : double.PositiveInfinity;
        var chain = new TimeVaryingChainBuilder<int>().Add(0, 1, Last).Add(0, 2, Last).Initial(0).Build();
        Says.Model(() => chain.At(2), "At time 1", "compete");
    }

    [Fact]
    public void A_fitted_curve_with_a_long_tail_in_steps()
    {
        // The sum over n from 0 of 1 / (1 + (n / 10)²).
        double mean = (1 + (10 * Math.PI / Math.Tanh(10 * Math.PI))) / 2;
        Near.Relative(mean, Table(n => ((2.0 * n) + 1) / (100 + ((n + 1.0) * (n + 1)))).MeanTimeToFailure(), Promise);

        // The sum of n^-1.5 is Riemann's zeta of 1.5. Written as a ratio, the chance is noise long before that ends.
        var zipf = Table(n => 1 - (Math.Pow(n + 2, -1.5) / Math.Pow(n + 1, -1.5)));
        Near.Relative(2.612375348685488, zipf.MeanTimeToFailure(), Promise);
    }

    [Fact]
    public void A_noisy_tail_that_is_cut_off_is_not_extrapolated()
    {
        const double End = 1e8;
        var life = Life(t => t < End ? 1.5 * Math.Pow(1 + t, -2.5) / (1 - (1 - Math.Pow(1 + t, -1.5))) : 1);
        Near.Relative(2 - (2 / Math.Sqrt(1 + End)), life.MeanTimeToFailure(), Promise);
    }

    /// <summary>The mean life under rates that each last one unit of time.</summary>
    private static double MeanLife(IEnumerable<double> rates)
    {
        var (alive, mean) = (1.0, 0.0);
        foreach (double rate in rates)
        {
            mean += alive * Within(rate) / rate;
            alive *= Math.Exp(-rate);
        }

        return mean;
    }

    private static TimeVaryingChain<int> Life(Func<double, double> hazard) =>
        new TimeVaryingChainBuilder<int>().Add(0, 1, hazard).Initial(0).Down(1).Build();

    private static StepVaryingChain<int> Table(Func<long, double> risk) =>
        new StepVaryingChainBuilder<int>().Add(0, 1, risk).Initial(0).Down(1).Build();
}
