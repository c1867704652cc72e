using MarkovDsl.Kernels;
using MarkovDsl.Samples;
using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests.SemiMarkov;

public partial class SemiMarkovTests
{
    private const double Means = 1e-9,
        OverTime = 1e-6;

    private static readonly IContinuousDistribution[] Families =
    [
        new Weibull(0.4, 3),
        new Weibull(30, 1e6),
        new Gamma(0.2, 5),
        new Gamma(400, 2),
        new Erlang(3, 2),
        new LogNormal(1, 2),
        new LogNormal(0, 0.01),
        new Pareto(2, 1.01),
        new ContinuousUniform(2, 5),
        new Triangular(1, 9, 2),
        new Beta(2, 3),
        new Beta(0.5, 0.5),
        new BetaScaled(0.3, 0.1, 2, 5),
        new Rayleigh(2),
        new ChiSquared(3),
        new Chi(3),
        new InverseGamma(2.5, 3),
        new Normal(100, 5),
        new FisherSnedecor(4, 7),
        new InverseGaussian(2, 3),
        new BetaScaled(2, 2, 1, 3),
        new TruncatedPareto(1, 2, 50),
        new FixedTime(7),
        new Gamma(0.03, 1),
        new Beta(2, 0.3),
        new BetaScaled(0.5, 2, 10, 5),
    ];

    public static TheoryData<int> FamilyNumbers => [.. Enumerable.Range(0, Families.Length)];

    [Fact]
    public void Pareto_holding_times()
    {
        const string Name = "Pareto holding times (semi-Markov)";
        var link = new HeavyTailedLink().Build();
        Near.Relative(Beyond.Value(Name, "SteadyState Up"), link.SteadyState().Up, Means);
        Near.Relative(Beyond.Value(Name, "MeanTimeToFailure"), link.MeanTimeToFailure(), Means);
        Near.Absolute(Beyond.Value(Name, "Up at 99"), link.At(99).Up, OverTime);
        Near.Absolute(Beyond.Value(Name, "Up at 101"), link.At(101).Up, OverTime);
        Near.Absolute(Math.Pow(100 / 777.7, 1.5), link.Reliability(777.7), OverTime);
        Assert.Equal(double.PositiveInfinity, link.Until(HeavyTailedLink.State.Down).Variance);
    }

    [Fact]
    public void Age_replacement()
    {
        const string Name = "Age replacement (semi-Markov race)";
        var unit = new AgeReplacement().Build();
        Assert.All(
            unit.States,
            state => Near.Relative(Beyond.Value(Name, "SteadyState", $"{state}"), unit.SteadyState()[state], Means)
        );
        Near.Relative(Beyond.Value(Name, "MeanTimeToFailure"), unit.MeanTimeToFailure(), Means);
        double survives = Math.Exp(-Math.Pow(0.6, 2.5));
        Assert.All([600, 602, 603.999], t => Near.Absolute(survives, unit.WithoutRepair().At(t).Service, OverTime));
        Near.Absolute(survives * survives * Math.Exp(-Math.Pow(0.1, 2.5)), unit.Reliability(1308), OverTime);
        Near.Absolute(unit.SteadyState().Broken, unit.At(87_600).Broken, OverTime);
        Near.Absolute(survives, unit.TotalOver(600).Flows.Replace, OverTime);
    }

    [Fact]
    public void Gamma_holding_times()
    {
        const string Name = "Gamma holding times (semi-Markov over time)";
        var unit = Alternating(new Gamma(3, 0.03), new Gamma(2, 0.4));
        Near.Absolute(Beyond.Value(Name, "Down at 50"), unit.At(50)["Down"], OverTime);
        Near.Absolute(Beyond.Value(Name, "Down at 300"), unit.At(300)["Down"], OverTime);
        Near.Absolute(Beyond.Value(Name, "mean Down over 300"), unit.MeanOver(300)["Down"], OverTime);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(30)]
    [InlineData(1e5)]
    public void Exponential_times_agree_with_the_plain_chain(double t)
    {
        (string, string, double)[] moves =
        [
            ("A", "B", 0.01),
            ("B", "A", 2),
            ("B", "B", 1),
            ("B", "C", 0.1),
            ("C", "A", 0.05),
            ("A", "D", 1e-5),
        ];
        var plain = Make.Rates(moves).Down("C").Build();
        var semi = moves
            .Aggregate(
                new SemiMarkovChainBuilder<string>().Initial("A").Down("C"),
                (b, m) => b.Add(m.Item1, m.Item2, new Exponential(m.Item3), $"{m.Item1}>{m.Item2}")
            )
            .Build();
        var at = semi.At(t);
        Assert.InRange(
            plain.At(t).Sum(pair => Math.Abs(pair.Value - at[pair.Key])),
            0,
            Math.Min(OverTime, at.Accuracy.Error)
        );
        Near.Absolute(plain.At(t).Flows["B>A"], at.Flows["B>A"], OverTime);
        Near.Absolute(plain.TotalOver(t, 1 / t)["B"] / t, semi.TotalOver(t, 1 / t)["B"] / t, OverTime);
        Near.Absolute(plain.MeanOver(t).FailureFrequency, semi.MeanOver(t).FailureFrequency, OverTime);
        Near.Relative(plain.Until("C").MeanIfReached, semi.Until("C").MeanIfReached, Means);
        Near.Relative(plain.Until("D").Variance, semi.Until("D").Variance, Means);
        Near.Relative(plain.Until("D").Totals.Flows["B>B"], semi.Until("D").Totals.Flows["B>B"], Means);
        Near.Relative(plain.Without("D").MeanReturnTime("B"), semi.Without("D").MeanReturnTime("B"), Means);
        Near.Relative(plain.MeanSojourn("B"), semi.MeanSojourn("B"), Means);
    }

    [Theory]
    [MemberData(nameof(FamilyNumbers))]
    public void Every_family_has_its_own_mean_and_distribution(int number)
    {
        var time = Families[number];
        var unit = Alternating(time, new FixedTime(1));
        Near.Relative(time.Mean, unit.MeanTimeToFailure(), Means);
        Near.Relative(1 / (time.Mean + 1), unit.SteadyState().FailureFrequency, Means);
        Near.Absolute(time.CumulativeDistribution(time.Mean), unit.Unreliability(time.Mean), OverTime);
        var seen = unit.Simulator(seed: 3).Run(time.Mean, 4000).Unreliability;
        Near.Absolute(time.CumulativeDistribution(time.Mean), seen.Mean, 0.03);
    }

    [Theory]
    [MemberData(nameof(FamilyNumbers))]
    public void Every_family_can_race_a_rate(int number)
    {
        // The rate wins with a chance of itself times the mean stay, whatever it races.
        double rate = 1 / Families[number].Mean;
        var race = new SemiMarkovChainBuilder<int>().Add(0, 1, Families[number]).Add(0, 2, rate).Initial(0).Build();
        Near.Relative(rate * race.MeanSojourn(0), race.Until(2).Probability, Means);
    }

    [Fact]
    public void Shapes_at_which_the_usual_formulas_overflow()
    {
        static Passage<string> Life(IContinuousDistribution time) => Alternating(time, new FixedTime(1)).Until("Down");
        Near.Relative(1.0 / 400, Life(new InverseGaussian(1, 400)).Variance, Means);
        Near.Relative(100.0 / 98, Life(new FisherSnedecor(100, 100)).Mean, Means);
        Near.Relative(1000.0 / 199, Life(new InverseGamma(200, 1000)).Mean, Means);
    }

    [Fact]
    public void A_small_variance_survives_a_long_mean()
    {
        var delayed = new SemiMarkovChainBuilder<int>()
            .Add(0, 1, new FixedTime(1e6))
            .Add(1, 2, 2)
            .Add(1, 1, 5)
            .Initial(0)
            .Build();
        Near.Relative(0.25, delayed.Until(2).Variance, Means);
        Near.Relative(1e-4, Alternating(new Normal(1e4, 0.01), new FixedTime(1)).Until("Down").Variance, Means);
        var split = new SemiMarkovChainBuilder<int>()
            .Add(0, 1, 0.5, new FixedTime(1e5))
            .Add(0, 2, 0.5, new FixedTime(1e5 + 3))
            .Add(1, 2, new Pareto(1, 3))
            .Initial(0)
            .Build();
        Near.Relative((0.75 / 2) + (1.5 * 1.5 / 4), split.Until(2).Variance, Means);
    }

    [Fact]
    public void A_rare_winner_keeps_its_digits()
    {
        var race = new SemiMarkovChainBuilder<int>()
            .Add(0, 1, new Weibull(2, 1e9))
            .Add(0, 2, new Weibull(2, 1))
            .Add(0, 3, new FixedTime(8))
            .Initial(0)
            .Build();
        Near.Relative(1e-18, race.Until(1).Probability, Means);
        Near.Relative(Math.Exp(-64), race.Until(3).Probability, Means);
    }

    [Fact]
    public void Branches_are_chosen_before_the_time_is_drawn()
    {
        var repair = new Triage().Build();
        Near.Relative((0.9 * 1) + (0.1 * 20), repair.MeanSojourn(Triage.State.Failed), Means);
        Near.Relative(0.1, repair.Until(Triage.State.Scrapped, avoiding: Triage.State.Working).Probability, Means);
        Near.Absolute(0.1 * Math.Exp(-0.5), repair.WithoutRepair().At(10).Failed, OverTime);
    }

    [Fact]
    public void A_self_loop_restarts_every_clock()
    {
        var watchdog = new SemiMarkovChainBuilder<int>().Add(0, 0, 0.5).Add(0, 1, new FixedTime(2)).Initial(0).Build();
        Near.Relative((Math.E - 1) / 0.5, watchdog.Until(1).Mean, Means);
        Near.Absolute(Math.Exp(-1) * 1.5, watchdog.At(3)[1], OverTime);
    }

    [Fact]
    public void Fixed_times_alone_are_exact()
    {
        var blinker = Alternating(new FixedTime(0.1), new FixedTime(0.2));
        Assert.Equal([1, 0, 1, 0], blinker.At([0.3, 0.4, 300.05, 300.15]).Select(at => at.Availability));
        Near.Absolute(1.0 / 3, blinker.MeanOver(30).Availability, OverTime);
        Assert.Equal(0, blinker.Until("Down").Variance);
    }

    [Fact]
    public void Totals_of_short_rare_stays_and_of_all_time()
    {
        const double Failure = 1e-6,
            Repair = 0.1,
            Rate = 1e-4;
        var unit = new SemiMarkovChainBuilder<string>()
            .Add("Up", "Down", Failure, "Fail")
            .Add("Down", "Up", new FixedTime(Repair))
            .Initial("Up")
            .Down("Down")
            .Build();

        // The Laplace transform of the alternating renewal process.
        double failing = Failure / (Failure + Rate),
            failures = failing / (1 - (failing * Math.Exp(-Rate * Repair)));
        double downTime = failures * Make.Within(Rate * Repair) / Rate;
        Near.Relative(downTime, unit.Total(Rate).DownTime, Means);
        Near.Relative(failures, unit.Total(Rate).Flows["Fail"], Means);
        Near.Relative(downTime, unit.TotalOver(876_000, Rate).DownTime, 1e-5);
        Near.Relative(Failure * Repair * (87_600 - (Repair / 2)), unit.TotalOver(87_600).DownTime, 1e-6);
        Near.Relative((1 / Rate) - (1 / (Rate + Failure)), unit.WithoutRepair().Total(Rate).DownTime, Means);
        Assert.Equal(double.PositiveInfinity, unit.Total().DownTime);
    }

    [Fact]
    public void The_failure_rate_of_one_life_is_its_hazard()
    {
        var unit = new SemiMarkovChainBuilder<int>()
            .Add(0, 1, new Weibull(2.5, 1000))
            .Add(1, 0, new FixedTime(5))
            .Initial(0)
            .Down(1)
            .Build();
        Near.Relative(2.5e-3 * Math.Pow(1.5, 1.5), unit.FailureRate(1500), OverTime);
        Says.Error<SolverException>(() => unit.FailureRate(1e4), "earlier time");
    }

    [Fact]
    public void A_nearly_regular_cycle_is_not_blurred_away()
    {
        double down = Enumerable
            .Range(0, 400)
            .Sum(n => Gamma.CDF(900 * ((2 * n) + 1), 900, 200.3) - Gamma.CDF(900 * ((2 * n) + 2), 900, 200.3));
        Near.Absolute(down, Alternating(new Gamma(900, 900), new Gamma(900, 900)).At(200.3)["Down"], OverTime);
    }

    [Fact]
    public void An_infinite_mean_gives_the_limit_or_a_refusal()
    {
        Assert.Equal(
            (1, double.PositiveInfinity),
            (new HeavyTailedLink(1).Build().SteadyState().Up, new HeavyTailedLink(0.5).Build().MeanTimeToFailure())
        );
        Assert.Equal(1, Alternating(new Pareto(1, 0.9), new InverseGamma(0.5, 1)).SteadyState()["Down"]);
        Says.Error<SolverException>(
            () => Alternating(new Pareto(1, 0.5), new Pareto(2, 0.5)).SteadyState(),
            "Up and Down",
            "infinite"
        );
        var race = new SemiMarkovChainBuilder<int>()
            .Add(0, 1, new Pareto(1, 0.6))
            .Add(0, 1, new Pareto(1, 0.6))
            .Initial(0)
            .Build();
        Near.Relative(6, race.Until(1).Mean, Means);
    }

    [Fact]
    public void Ill_defined_models_are_refused()
    {
        static SemiMarkovChainBuilder<string> Start() => new SemiMarkovChainBuilder<string>().Initial("A");
        Says.Model(
            () => Start().Add("A", "B", new FixedTime(2), "X").Add("A", "C", new FixedTime(2), "Y").Build(),
            "'X' and 'Y'",
            "tie"
        );
        Says.Model(() => Start().Add("A", "B", new Normal(1, 1), "X").Build(), "'X'", "negative");
        Says.Model(() => Start().Add("A", "B", new FixedTime(-1)).Build(), "-1");
        Says.Model(() => Start().Add("A", "B", 1, new FixedTime(1)).Add("A", "C", 2).Build(), "branches and a race");
        Says.Model(() => Start().Add("A", "B", 0.9, new FixedTime(1)).Build(), "sum to 0.9");
        Says.Model(() => Alternating(new FixedTime(0), new FixedTime(0)), "Time stands still");
    }

    private static SemiMarkovChain<string> Alternating(IContinuousDistribution up, IContinuousDistribution down) =>
        new SemiMarkovChainBuilder<string>()
            .Add("Up", "Down", up)
            .Add("Down", "Up", down)
            .Initial("Up")
            .Down("Down")
            .Build();

    [MarkovModel]
    internal sealed partial class AgeReplacement
    {
        public enum State
        {
            [State(Initial = true)]
            Running,

            [State(Down = true)]
            Broken,
            Service,
        }

        [Transition(State.Running, State.Broken)]
        static Weibull Life => new(2.5, 1000);

        [Transition(State.Running, State.Service)]
        static FixedTime Replace => new(600);

        [Transition(State.Broken, State.Running)]
        static LogNormal Repair => new(3, 0.5);

        [Transition(State.Service, State.Running)]
        static FixedTime Resume => new(4);
    }

    [MarkovModel]
    internal sealed partial class Triage
    {
        public enum State
        {
            [State(Initial = true)]
            Failed,

            [State(Down = true)]
            Working,

            [State(Absorbing = true)]
            Scrapped,
        }

        [Transition(State.Failed, State.Working)]
        static (double Probability, IContinuousDistribution Time) Mend => (0.9, new FixedTime(1));

        [Transition(State.Failed, State.Scrapped)]
        static (double, Exponential) GiveUp => (0.1, new(0.05));
    }
}
