using MarkovDsl.Samples;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Varying;

public partial class VaryingTests
{
    private const double Promise = 1e-8;

    [Fact]
    public void Power_law_rates_over_nine_decades()
    {
        var chain = Unit(t => t >= 1 ? 1.5 / t : throw new InvalidOperationException(), t => 4 / t).StartingAt(1);
        foreach (var (key, t) in new[] { ("Up at 1.5", 1.5), ("Up at 10", 10), ("Up at 1e9", 1e9) })
        {
            Near.Relative(Beyond.Value("Power-law rates", key), chain.At(t)["Up"], Promise);
        }

        Near.Relative(Beyond.Value("Power-law rates", "mean Up over [1, 10]"), chain.MeanOver(10)["Up"], Promise);
        Near.Relative(2, chain.MeanTimeToFailure(), Promise);
        Near.Relative(4, chain.Until("Down").Quantile(0.875), Promise);
        Assert.Equal(double.PositiveInfinity, chain.Until("Down").Variance);
        Assert.Throws<ArgumentOutOfRangeException>(() => chain.At(0.5));
    }

    [Fact]
    public void Wear_out()
    {
        const string Name = "Wear-out with minimal repair";
        var unit = new WearOut().Build();
        Near.Relative(Beyond.Value(Name, "Down at 500"), unit.At(500).Down, Promise);
        Near.Relative(Beyond.Value(Name, "Down at 2000"), unit.At(2000).Down, Promise);
        Near.Relative(Beyond.Value(Name, "Reliability(800)"), unit.Reliability(800), Promise);
        Near.Relative(Beyond.Value(Name, "MeanTimeToFailure"), unit.MeanTimeToFailure(), Promise);
        Near.Relative(2.5e-3 * Math.Pow(5, 1.5), unit.FailureRate(5000), Promise);
        Near.Relative(0.05 / (0.05 + 2.5e-3), unit.FrozenAt(1000).SteadyState()[WearOut.State.Up]);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(1.1)]
    [InlineData(6)]
    public void A_Weibull_hazard_of_any_shape(double shape)
    {
        var unit = new WearOut(shape).Build();
        Assert.All([10, 800, 1500], t =>
            Near.Relative(Within(Math.Pow(t / 1000.0, shape)), unit.Unreliability(t), Promise)
        );
        Near.Relative(1000 * SpecialFunctions.Gamma(1 + (1 / shape)), unit.MeanTimeToFailure(), Promise);
        Near.Relative(
            1e6 * (SpecialFunctions.Gamma(1 + (2 / shape)) - Math.Pow(SpecialFunctions.Gamma(1 + (1 / shape)), 2)),
            unit.Until(WearOut.State.Down).Variance,
            Promise
        );
        Near.Relative(unit.WithoutRepair().At(700).Down, unit.WithoutRepair().TotalOver(700).Flows.Failure, Promise);
        Assert.Equal(1, unit.At(0).Availability);
    }

    [Theory]
    [InlineData(1e-3, 1e6, 1e5)]
    [InlineData(1e-9, 10, 1e8)]
    [InlineData(3, 2, 0.01)]
    public void Constant_functions_agree_with_the_plain_chain_however_stiff(double failure, double repair, double t)
    {
        (string, string, double)[] moves =
        [
            ("A", "B", repair),
            ("B", "A", repair),
            ("B", "C", failure),
            ("C", "D", failure),
            ("C", "A", 1e-3),
        ];
        var plain = Rates(moves).Down("D").Build();
        var varying = moves
            .Aggregate(new TimeVaryingChainBuilder<string>().Initial("A").Down("D"), (b, m) =>
                b.Add(m.Item1, m.Item2, _ => m.Item3)
            )
            .Build();
        var at = varying.At(t);
        Assert.All(plain.At(t), pair => Near.Relative(pair.Value, at[pair.Key], Promise));
        Assert.InRange(plain.At(t).Sum(pair => Math.Abs(pair.Value - at[pair.Key])), 0, at.Accuracy.Error);
        Near.Relative(plain.TotalOver(t, 1 / t).DownTime, varying.TotalOver(t, 1 / t).DownTime, Promise);
        Near.Relative(plain.MeanTimeToFailure(), varying.MeanTimeToFailure(), Promise);
    }

    [Fact]
    public void Stiff_rates_that_share_a_daily_cycle_only_change_the_clock()
    {
        static double Pace(double t) => 1 + (0.9 * Math.Sin(t));
        Near.Relative(
            UnitDown(1e-3, 2e-3, 500 + (0.9 * (1 - Math.Cos(500)))),
            Unit(t => 1e-3 * Pace(t), t => 2e-3 * Pace(t)).At(500)["Down"],
            Promise
        );
        Near.Relative(1e-9 / (1 + 1e-9), Unit(t => 1e-3 * Pace(t), t => 1e6 * Pace(t)).At(500)["Down"], Promise);
    }

    [Fact]
    public void Jumps_are_found_and_brief_ones_can_be_given()
    {
        Near.Relative(
            Math.Exp(-0.1001 - (0.003 * 899.9)),
            Unit(t => t < 100.1 ? 1e-3 : 3e-3, _ => 0).Reliability(1000),
            Promise
        );
        Near.Relative(Math.Exp(-0.9), Unit(t => t <= 100 ? 0 : 1e-3, _ => 0).Reliability(1000), Promise);
        Near.Relative(
            Math.Exp(-0.5),
            Unit(t => t is >= 500 and < 500.5 ? 1 : 0, _ => 0).WithBreakpoints(500, 500.5).Reliability(1e6),
            Promise
        );
        Near.Relative(
            Math.Exp(-0.2 * Math.Sqrt(50)),
            Unit(t => t <= 50 ? 0 : 0.1 / Math.Sqrt(t - 50), _ => 0).WithBreakpoints(50).Reliability(100),
            Promise
        );
    }

    [Theory]
    [InlineData(8760, 4000, 168, 1e-3)]
    [InlineData(8760, 100, 1, 1e-1)]
    [InlineData(168, 0, 1, 1e-2)]
    [InlineData(24, 2, 1, 1e-2)]
    public void No_pulse_of_a_periodic_rate_is_missed(double period, double offset, double width, double high)
    {
        const double Low = 1e-6;
        var unit = Unit(t => t % period >= offset && t % period < offset + width ? high : Low, _ => 0);
        double hazard = 0,
            alive = 0;
        foreach (var (length, rate) in new[] { (offset, Low), (width, high), (period - offset - width, Low) })
        {
            alive += Math.Exp(-hazard) * Within(rate * length) / rate;
            hazard += rate * length;
        }

        Near.Relative(alive / Within(hazard), unit.MeanTimeToFailure(), Promise);
        Near.Relative(Math.Exp(-52 * hazard), unit.Reliability(52 * period), Promise);
        Near.Relative(Math.Exp(-100 * hazard), unit.At(100 * period)["Up"], Promise);
        var seen = unit.Simulator(seed: 1).Run(20 * period, 20_000).Reliability;
        Near.Absolute(Math.Exp(-20 * hazard), seen.Mean, seen.High - seen.Low);
    }

    [Fact]
    public void Thousands_of_days_and_nights()
    {
        double day = Within(12e-3),
            night = Within(12e-4);
        Near.Relative(
            ((day / 1e-3) + ((1 - day) * night / 1e-4)) / Within(132e-4),
            Unit(t => t % 24 < 12 ? 1e-3 : 1e-4, _ => 0).MeanTimeToFailure(),
            Promise
        );
        Near.Relative(
            (1 / 0.024) + (0.5 * Math.Exp(-0.012) / Within(0.012)),
            Unit(t => t % 1 < 0.5 ? 0.024 : 0, _ => 0).MeanTimeToFailure(),
            Promise
        );
    }

    [Fact]
    public void Narrow_smooth_peaks_are_found_and_countless_ones_are_refused()
    {
        static double Peak(double t) => Math.Exp(-Math.Pow((t % 1000) - 400.3, 2) / 0.01);
        Near.Relative(
            Math.Exp(-10 * Math.Sqrt(Math.PI * 0.01)),
            Unit(t => 0.1 * Peak(t), _ => 0).Reliability(100_000),
            Promise
        );
        Says.Error<SolverException>(
            () => Unit(t => t % 1 < 0.001 ? 1e-3 : 0, _ => 0).Reliability(1e6),
            "WithBreakpoints"
        );
    }

    [Fact]
    public void A_table_is_not_read_at_its_end_and_a_noisy_tail_is_not_followed()
    {
        double[] table = [0.1, 0.2, 0.4];
        Near.Relative(Math.Exp(-0.7), Unit(t => table[(int)t], _ => 0).Reliability(3), Promise);
        var life = new LogNormal(3, 0.5);
        Near.Relative(
            Math.Exp(3.125),
            Unit(t => life.Density(t) / (1 - life.CumulativeDistribution(t)), _ => 0).MeanTimeToFailure(),
            Promise
        );
    }

    [Fact]
    public void Hazards_written_as_a_density_over_one_less_the_distribution()
    {
        IContinuousDistribution[] lives =
        [
            new Weibull(2, 10),
            new Weibull(5, 1e4),
            new Gamma(3, 0.1),
            new Normal(100, 10),
        ];
        Assert.All(lives, life =>
            Near.Relative(
                life.Mean,
                Unit(t => life.Density(t) / (1 - life.CumulativeDistribution(t)), _ => 0).MeanTimeToFailure(),
                Promise
            )
        );
    }

    [Fact]
    public void A_quantile_reads_no_rate_beyond_it()
    {
        double[] risks = [0.1, 0.2, 0.5];
        Assert.Equal(3, Table(step => risks[step]).Until(1).Quantile(0.6));
        Assert.Equal(4, new LifeTable().Build().Until(LifeTable.State.Dead).Quantile(1));
        var uniform = Unit(t => 1 / (100 - t), _ => 0).Until("Down");
        Assert.All([0.5, 0.999], p => Near.Relative(100 * p, uniform.Quantile(p), Promise));
        Near.Relative(50, uniform.Mean, Promise);
    }

    [Fact]
    public void Totals_over_all_time()
    {
        var life = new LifeTable().Build();
        double alive = 1 + (0.9 / 1.1) + (0.72 / 1.21) + (0.36 / 1.331);
        Near.Relative(alive, life.Total(0.1).Alive);
        Near.Relative(11 - alive, life.Total(0.1).Dead);
        Near.Relative(10 - (alive - 1), life.Total(0.1, CycleCounting.End).Dead);
        Assert.Equal((1, double.PositiveInfinity), (Math.Round(life.Total().Flows.Die, 14), life.Total().Dead));
        var unit = Unit(_ => 2, _ => 3);
        Near.Relative(2 / (0.1 * 5.1), unit.Total(0.1).DownTime, Promise);
        Says.Error<SolverException>(() => unit.Total(), "discount rate");
    }

    [Fact]
    public void A_failure_that_may_never_come_has_no_mean()
    {
        var fading = Unit(t => Math.Exp(-t), _ => 0).Until("Down");
        Near.Relative(1 - Math.Exp(-1), fading.Probability, Promise);
        Assert.Equal(double.PositiveInfinity, fading.Mean);
        Assert.Equal(double.PositiveInfinity, Unit(t => 0.8 / (1 + t), _ => 0).MeanTimeToFailure());
        Near.Relative(20, Unit(t => 1.05 / (1 + t), _ => 0).MeanTimeToFailure(), Promise);
    }

    [Fact]
    public void A_rate_that_fades_leaves_no_mean_however_little_is_left()
    {
        Assert.Equal(double.PositiveInfinity, Unit(t => t < 30 ? 1 : 0, _ => 0).MeanTimeToFailure());
        Assert.Equal(double.PositiveInfinity, Unit(t => 40 * Math.Exp(-t), _ => 0).MeanTimeToFailure());
        Assert.Equal(double.PositiveInfinity, Table(step => step < 60 ? 0.5 : 0).MeanTimeToFailure());
        Near.Relative(
            2,
            Table(step =>
                    step < 60 ? 0.5
                    : step == 60 ? 1
                    : 0
                )
                .MeanTimeToFailure(),
            Promise
        );
        Near.Relative(1, Unit(t => t < 30 ? 1 : 0, _ => 0).Until("Down").MeanIfReached, Promise);
    }

    [Theory]
    [InlineData(0, 1e7)]
    [InlineData(0, 1e12)]
    [InlineData(2000, 1e7)]
    public void Discounting_is_resolved_however_long_the_horizon(double start, double horizon)
    {
        var unit = Unit(_ => 1e-6, _ => 0).StartingAt(start);
        double up = Math.Exp(-0.05 * start) / (0.05 + 1e-6);
        Near.Relative(up, unit.TotalOver(horizon, 0.05).UpTime, Promise);
        Near.Relative(up * 1e-6 / 0.05, unit.Total(0.05).DownTime, Promise);
    }

    [Theory]
    [InlineData(8760)]
    [InlineData(87_600)]
    [InlineData(1e12)]
    public void A_late_start_or_a_long_delay_costs_no_digits(double start)
    {
        var passage = Unit(_ => 2, _ => 0).StartingAt(start).Until("Down");
        Near.Relative(0.5, passage.Mean, Promise);
        Near.Relative(0.25, passage.Variance, Promise);
        Near.Relative(1, Unit(t => t < Math.Sqrt(start) ? 0 : 1, _ => 0).Until("Down").Variance, Promise);
    }

    [Fact]
    public void Cycles_kinks_and_early_bursts_are_resolved()
    {
        const double Span = 128 * 840;
        Near.Relative(
            Math.Exp(-1),
            Unit(t => (1 - Math.Cos(2 * Math.PI * t)) / Span, _ => 0).Reliability(Span),
            Promise
        );
        Near.Relative(Math.Exp(-1), Unit(t => t <= 100 ? 0 : 2 * (t - 100), _ => 0).Reliability(101), Promise);
        var burnIn = Unit(t => 1e-9 + (1e5 * Math.Exp(-1e7 * t)), _ => 0);
        Assert.All([1e6, 1e8], t => Near.Relative(Within(0.01 + (1e-9 * t)), burnIn.Unreliability(t), Promise));
    }

    [Fact]
    public void A_bad_rate_is_named_with_its_time()
    {
        Says.Model(() => Unit(t => 1 - t, _ => 1).At(2), "'Fail'", "At time 1", "negative");
        Says.Model(() => Unit(t => Math.Sqrt(1 - t), _ => 1).At(2), "'Fail'", "NaN");
        Says.Model(() => new LifeTable().Build().StartingAt(4).At(5), "At step 4", "'Die'", "IndexOutOfRange");
        Says.Model(
            () => new StepVaryingChainBuilder<int>().Add(0, 1, step => 0.3 * step).Initial(0).Build().At(9),
            "At step 4",
            "1.2"
        );
    }

    [Fact]
    public void Probabilities_vary_by_step()
    {
        var life = new LifeTable().Build();
        Near.Relative(0.9 * 0.8, life.At(2).Alive);
        Near.Relative(0.9 * 0.8 * 0.5, life.At(2).Flows.Die);
        Near.Relative(1 + 0.9 + 0.72 + 0.36, life.MeanTimeToFailure());
        Near.Relative((0.9 / 1.1) + (0.72 / 1.21), life.TotalOver(2, 0.1, CycleCounting.End).Alive);
        Near.Relative(1.5, life.StartingAt(2).MeanTimeToFailure());
        Near.Relative(0.2, life.FailureRate(1));
        Near.Relative(100 - (1 + 0.9 + 0.72 + 0.36), life.TotalOver(100).Dead);
        Assert.Equal(0, life.At(100).Flows.Die);
        Assert.Equal(
            (0, 0.5),
            (life.Reliability(4), life.FrozenAt(2).Transitions[LifeTable.State.Alive, LifeTable.State.Dead])
        );
    }

    private static StepVaryingChain<int> Table(Func<long, double> risk) =>
        new StepVaryingChainBuilder<int>().Add(0, 1, risk).Initial(0).Down(1).Build();

    private static TimeVaryingChain<string> Unit(Func<double, double> failure, Func<double, double> repair) =>
        new TimeVaryingChainBuilder<string>()
            .Add("Up", "Down", failure, "Fail")
            .Add("Down", "Up", repair)
            .Initial("Up")
            .Down("Down")
            .Build();

    [MarkovModel(TimeDomain.Discrete)]
    internal sealed partial class LifeTable
    {
        private readonly double[] risks = [0.1, 0.2, 0.5, 1];

        public enum State
        {
            [State(Initial = true)]
            Alive,

            [State(Down = true)]
            Dead,
        }

        [Transition(State.Alive, State.Dead)]
        double Die(long step) => risks[step];
    }
}
