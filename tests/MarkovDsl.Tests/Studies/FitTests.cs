using MarkovDsl.Studies;
using MarkovDsl.Tests.Parametric;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Buffer = MarkovDsl.Tests.Parametric.Buffer;

namespace MarkovDsl.Tests.Studied;

public class FitTests
{
    private const double Z = 1.959963984540054;

    /// <summary>Simulated visits. The expected values are those of R's msm, with death entered exactly.</summary>
    private static readonly Histories Panel = Histories
        .Read(Path.Combine(AppContext.BaseDirectory, "Studies", "visits.csv"), "id", "years", "state")
        .EnteredExactly("Dead");

    [Theory]
    [InlineData(1, 1, 1, 1)]
    [InlineData(100, 100, 100, 100)]
    [InlineData(0.01, 0.01, 0.01, 0.01)]
    [InlineData(100, 0.01, 100, 0.01)]
    [InlineData(0.01, 100, 0.01, 100)]
    [InlineData(0, 0, 0, 0)]
    public void Any_start_reaches_the_optimum_of_msm(double a, double b, double c, double d)
    {
        var fit = FitAll(new(0.2 * a, 0.02 * b, 0.1 * c, 0.26 * d), Panel);
        Near.Relative(-1494.26514, fit.LogLikelihood, 1e-8);
        Near.Relative((2 * 1494.26514) + 8, fit.Aic, 1e-8);
        Assert.All(fit.Estimates.Zip([0.203714866, 0.020896366, 0.101552001, 0.261934481]), pair =>
            Near.Relative(pair.Second, pair.First.Value, 1e-4)
        );
        Near.Relative(0.179989096, fit.Of(m => m.Onset).Low, 1e-3);
        Near.Relative(0.230568116, fit.Of(m => m.Onset).High, 1e-3);
    }

    [Fact]
    public void Intervals_cover_the_truth_95_times_in_100()
    {
        var (truth, random) = (new Illness(0.3, 0.1, 0.2, 0.4), new Random(5));
        int covered = Enumerable
            .Range(0, 100)
            .SelectMany(_ => FitAll(new(), Visits.Simulate(truth, 300, random)).Estimates.Zip([0.3, 0.1, 0.2, 0.4]))
            .Count(pair => pair.First.Low < pair.Second && pair.Second < pair.First.High);
        Assert.InRange(covered, 368, 392);
    }

    [Fact]
    public void A_log_of_every_move_gives_counts_over_exposures()
    {
        var log = Visits
            .Read("id,t,state\n1,0,Up\n1,900,Down\n1,910,Up\n1,2010,Down\n1,2040,Up\n1,3040,Up")
            .ObservedThroughout();
        var fit = new Station(new(new(100, 1), TimeSpan.Zero)).Fit(log, m => m.Site.Pump.Mtbf, m => m.Site.Pump.Mttr);
        Near.Relative(3000 / 2, fit.Model.Site.Pump.Mtbf, 1e-6);
        Near.Relative(40 / 2, fit.Model.Site.Pump.Mttr, 1e-6);
        Near.Relative(20 * Math.Exp(Z / Math.Sqrt(2)), fit.Of(m => m.Site.Pump.Mttr).High, 1e-3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_covariate_holds_from_its_row_to_the_next(double start)
    {
        // Two deaths in 10 days without smoking, and one in 20 days with it.
        var visits = Visits.Read(
            "id,t,state,smoker\n1,0,Alive,no\n1,4,Dead,no\n2,0,Alive,TRUE\n2,15,Alive,0\n2,21,Dead,\n3,0,Alive,1\n3,2,Alive,NA\n3,5,Dead,0"
        );
        var fit = new Life(Effect: start).Fit(visits.EnteredExactly("dead"), m => m.Rate, m => m.Effect);
        Near.Relative(0.2, fit.Model.Rate, 1e-5);
        Near.Relative(Math.Log(0.25), fit.Model.Effect, 1e-5);
        Near.Relative(Math.Sqrt(1.5), fit.Of(m => m.Effect).StandardError, 1e-3);
        Assert.Equal(["Smoker"], fit.Covariates);

        var draws = fit.Draw(10_000, seed: 1);
        var (rates, effects) = (draws.Parameter(m => m.Rate).Values, draws.Parameter(m => m.Effect).Values);
        Near.Absolute(-0.5, rates.Select(rate => Math.Log(rate)).Covariance(effects), 0.04);
    }

    [Fact]
    public void Texts_and_enums_are_covariates_too()
    {
        var log = Visits.Read(
            "id,t,state,site,duty\n1,0,Up,coast,light\n1,10,Down,,\n2,0,Up,inland,HEAVY\n2,30,Down,,"
        );
        var fit = new Sited().Fit(log.ObservedThroughout(), m => m.Mtbf);
        Near.Relative(((2 * 10) + (3 * 30)) / 2.0, fit.Model.Mtbf, 1e-5);
        Assert.Equal("inland", fit.Model.Site);
    }

    [Fact]
    public void Steps_varying_rates_and_rules_are_fitted()
    {
        var deaths = Histories
            .From([(1, 0.0, "Alive"), (1, 3, "Dead"), (2, 0, "Alive"), (2, 7, "Alive")])
            .EnteredExactly("Dead");
        Near.Relative(0.1, new Therapy(0.5).Fit(deaths, m => m.Risk).Model.Risk, 1e-5);

        var failures = Histories
            .From([(1, 0.0, "Up"), (1, 2, "Down"), (2, 1, "Up"), (2, 3, "Up")])
            .EnteredExactly("Down");
        Near.Relative(1 / (2 + 4.0), new Ageing().Fit(failures, m => m.Slope).Model.Slope, 1e-4);

        var jobs = Histories.From([(1, 0.0, 0), (1, 1, 1), (1, 4, 2), (1, 9, 1), (1, 10, 1)]).ObservedThroughout();
        Near.Relative(2 / 5.0, new Buffer(1, 2).Fit(jobs, m => m.Load).Model.Load, 1e-5);
    }

    [Fact]
    public void So_are_rules_that_read_the_time()
    {
        var log = Histories.From([(1, 0.0, 0), (1, 2, 1), (2, 1, 0), (2, 3, 0)]).ObservedThroughout();
        Near.Relative(1 / (2 + 4.0), new Cracking().Fit(log, m => m.Slope).Model.Slope, 1e-4);

        // At step 3 one of five subjects moves on, with a probability of Risk / 4.
        var visits = Histories.From([
            (1, 3.0, 1),
            (1, 4, 2),
            (2, 3, 0),
            (2, 4, 0),
            (3, 3, 1),
            (3, 4, 1),
            (4, 3, 0),
            (4, 4, 0),
            (5, 3, 0),
            (5, 4, 0),
        ]);
        Near.Relative(4 / 5.0, new Fading().Fit(visits, m => m.Risk).Model.Risk, 1e-4);
    }

    [Fact]
    public void A_Weibull_hazard_reaches_the_peak_of_its_closed_form()
    {
        var random = new Random(2);
        double[] inspections = [0, 1, 2.5, 4, 7];
        double[] lives = [.. Enumerable.Range(0, 40).Select(_ => Weibull.Sample(random, 0.7, 5))];
        var visits = Histories.From(
            from unit in lives.Index()
            from time in inspections
            select (unit.Index, time, time < unit.Item ? "Up" : "Down")
        );
        var fit = new Bearing().Fit(visits, m => m.Shape, m => m.Scale);
        var (shape, scale) = (fit.Model.Shape, fit.Model.Scale);
        Near.Relative(ClosedForm(shape, scale), fit.LogLikelihood, 1e-9);
        Assert.All([0.999, 1.001], by =>
            Assert.True(Math.Max(ClosedForm(by * shape, scale), ClosedForm(shape, by * scale)) < fit.LogLikelihood)
        );

        double ClosedForm(double k, double lambda) =>
            lives.Sum(life =>
                Math.Log(
                    Weibull.CDF(k, lambda, inspections.FirstOrDefault(time => time >= life, double.PositiveInfinity))
                        - Weibull.CDF(k, lambda, inspections.Last(time => time < life))
                )
            );
    }

    [Fact]
    public void A_brief_pulse_in_a_varying_rate_is_not_missed()
    {
        // Each subject has a hazard of Rate times 2 in all, half of it in the pulse. One in four fails.
        var visits = Visits.Read("id,t,state\n1,0,Up\n1,1,Up\n2,0,Up\n2,1,Up\n3,0,Up\n3,1,Up\n4,0,Up\n4,1,Down");
        Near.Relative(-Math.Log(0.75) / 2, new Pulsed().Fit(visits, m => m.Rate).Model.Rate, 1e-4);
    }

    [Fact]
    public void A_fit_that_fails_gives_no_number()
    {
        Says.Error<SolverException>(
            () => new Illness().Fit(Panel, m => m.Onset, m => m.Unused),
            "cannot determine 'Unused'"
        );
        Says.Error<SolverException>(
            () => new Illness().Fit(Panel, m => m.Onset, m => m.OnsetFactor),
            "'Onset' and 'OnsetFactor' apart"
        );
        Says.Error<SolverException>(
            () => new Life().Fit(Visits.Read("id,t,state\n1,0,Alive\n1,5,Alive"), m => m.Rate),
            "'Rate' is on its boundary",
            "to 0"
        );
        Says.Error<SolverException>(
            () => new Life().Fit(Visits.Read("id,t,state\n1,0,Alive\n1,5,Dead"), m => m.Rate),
            "'Rate' is on its boundary",
            "grows"
        );
        Says.Error<SolverException>(
            () => new Therapy().Fit(Visits.Read("id,t,state\n1,0,Alive\n1,1,Dead"), m => m.Risk),
            "'Risk' is on its boundary"
        );
        Says.Model(
            () => new Life().Fit(Visits.Read("id,t,state\nA,0,Alive\nB,9,Alive\nB,2,Dead\nA,1,Dead"), m => m.Rate),
            "line 3",
            "subject 'B'",
            "Dead (line 4) to Alive"
        );
        Says.Model(
            () => new Worn(new(2, 1)).Fit(Visits.Read("id,t,state\n1,0,Up\n1,1,Down"), m => m.Life.Scale),
            "holding times"
        );
    }

    [Fact]
    public void Nor_does_a_likelihood_that_is_not_smooth()
    {
        var log = Histories.From(Enumerable.Range(0, 50).SelectMany(i => new[] { (i, 0.0, "Up"), (i, 10.0, "Down") }));
        object Fit(Func<double, double> rate) => new Shaped(3, rate).Fit(log.ObservedThroughout(), m => m.X);

        Says.Error<SolverException>(() => Fit(x => 0.2 + Math.Abs(x - 2)), "corner", "'X'");
        Says.Error<SolverException>(() => Fit(x => 0.03 * Math.Ceiling(x)), "cannot determine 'X':");
        Says.Error<SolverException>(() => Fit(x => x > 5 ? -1 : x / 100), "'X' is on its boundary", "edge");
        Says.Error<SolverException>(() => Fit(x => Math.Round(x, 4)), "did not converge");
    }

    [Fact]
    public void Observed_shares_are_those_of_Kaplan_and_Meier()
    {
        var visits = Visits.Read(
            "id,t,state\n1,0,Alive\n1,1,Dead\n2,0,Alive\n2,2,Alive\n3,0,Alive\n3,3,Dead\n4,0,Alive\n4,4,Alive"
        );
        var shares = new Life().Fit(visits.EnteredExactly("Dead"), m => m.Rate).Shares([0.5, 2.5, 3.5]);
        Assert.Equal([1, 0.75, 0.375], shares.Observed("Alive"));
        Assert.Equal([4, 2, 1], shares.Followed);
        Near.Relative(Math.Exp(-0.2 * 2.5), shares.Fitted("Alive")[1], 1e-5);
    }

    [Fact]
    public void Sequences_are_counted()
    {
        Assert.Equal(0.6, DiscreteChain.Estimate("aababbbaab").Transitions['a', 'b']);

        var chain = DiscreteChain.Estimate(
            new[] { "dry", "dry", "wet" },
            new[] { "dry", "hail" },
            new[] { "wet", "dry" }
        );
        Near.Relative(1 / 3.0, chain.Transitions["dry", "wet"]);
        Assert.Equal(1, chain.Transitions["wet", "dry"]);
        Near.Relative(2 / 3.0, chain.At(0)["dry"]);
        Says.Error<ArgumentException>(() => DiscreteChain.Estimate("a"), "no move");
    }

    private static FittedModel<Illness, Illness.Chain> FitAll(Illness start, Histories visits) =>
        start.Fit(visits, m => m.Onset, m => m.DieWell, m => m.Recover, m => m.DieIll);
}
