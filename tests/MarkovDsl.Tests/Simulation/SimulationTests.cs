using MarkovDsl.Samples;
using MarkovDsl.Solvers.Sampling;
using MarkovDsl.Tests.SemiMarkov;
using MarkovDsl.Tests.Varying;

namespace MarkovDsl.Tests;

public class SimulationTests
{
    private static readonly ContinuousChain<string> Outages = Make.Rates(
            ("Up", "Brief", 1e-4),
            ("Brief", "Up", 0.1),
            ("Brief", "Long", 0.01),
            ("Long", "Up", 0.005)
        )
        .Down("Brief", "Long")
        .Build();

    private static readonly Dictionary<string, (double Exact, Func<int, Estimate> Simulate)> Figures = new()
    {
        ["a share of time"] = (new PowerPlant().Build().MeanOver(2000).Output, seed =>
            new PowerPlant().Simulator(seed).Run(2000, 200).MeanOver.Output
        ),
        ["a probability"] = (new PowerPlant().Build().At(2000).OneUp, seed =>
            new PowerPlant().Simulator(seed).Run(2000, 200).At.OneUp
        ),
        ["a rare share"] = (new PowerPlant().Build().MeanOver(500).BothDown, seed =>
            new PowerPlant().Simulator(seed).Run(500, 300).MeanOver.BothDown
        ),
        ["a count"] = (new PowerPlant().Build().TotalOver(2000).Flows.Repair, seed =>
            new PowerPlant().Simulator(seed).Run(2000, 200).TotalOver.Flows.Repair
        ),
        ["failures"] = (new PowerPlant().Build().TotalOver(20_000).Failures, seed =>
            new PowerPlant().Simulator(seed).Run(20_000, 200).TotalOver.Failures
        ),
        ["down time"] = (new PowerPlant().Build().TotalOver(20_000).DownTime, seed =>
            new PowerPlant().Simulator(seed).Run(20_000, 200).TotalOver.DownTime
        ),
        ["a long tail"] = (Outages.TotalOver(1000).DownTime, seed =>
            Outages.Simulator(seed).Run(1000, 1000).TotalOver.DownTime
        ),
        ["rules"] = (new MachineShop().Build().MeanOver(90).Working, seed =>
            new MachineShop().Simulator(seed).Run(90, 200).MeanOver.Working
        ),
        ["steps"] = (new StandbyUnit().Build().Reliability(10), seed =>
            new StandbyUnit().Simulator(seed).Run(10, 200).Reliability
        ),
        ["an unbounded walk"] = (0.1 * 30 * 29 / 2, seed =>
            new UnboundedWalk().Simulator(seed).Run(30, 100).TotalOver.Place
        ),
        ["drawn steps"] = (0.1, seed => new BrownianMotion().Simulator(seed).Run(10, 400).At.Square),
        ["a life table"] = (1 + 0.9 + 0.72, seed =>
            new VaryingTests.LifeTable().Simulator(seed).Run(3, 200).TotalOver.Alive
        ),
        ["holding times"] = (new SemiMarkovTests.AgeReplacement().Build().MeanOver(3000).Broken, seed =>
            new SemiMarkovTests.AgeReplacement().Simulator(seed).Run(3000, 100).MeanOver.Broken
        ),
    };

    public static TheoryData<string> Names => [.. Figures.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Intervals_cover_the_exact_value_about_95_times_in_100(string name)
    {
        var (exact, simulate) = Figures[name];
        Assert.InRange(
            Enumerable.Range(0, 600).Select(simulate).Count(found => found.Low <= exact && exact <= found.High) / 600.0,
            0.92,
            0.985
        );
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2.5)]
    public void Varying_rates_are_followed(double shape)
    {
        var (runs, chain) = (new WearOut(shape).Simulator(1).Run(1500, 200_000), new WearOut(shape).Build());
        Near.Absolute(
            Math.Exp(-Math.Pow(1.5, shape)),
            runs.Reliability.Mean,
            runs.Reliability.High - runs.Reliability.Low
        );
        Near.Absolute(
            chain.MeanOver(1500).Down,
            runs.MeanOver.Down.Mean,
            runs.MeanOver.Down.High - runs.MeanOver.Down.Low
        );
    }

    [Fact]
    public void An_event_that_was_never_seen_is_not_ruled_out()
    {
        var runs = new PowerPlant(Mtbf: 1e9).Simulator(seed: 1).Run(100, 1000);
        Assert.All(
            [runs.At.BothDown, runs.MeanOver.Unavailability, runs.Unreliability, runs.TotalOver.Flows.Repair],
            found =>
            {
                Assert.Equal((0, 0), (found.Mean, found.Low));
                Assert.InRange(found.High, 0.003, 0.004);
            }
        );
        Assert.InRange(runs.MeanOver.Output.Low, 0.996, 0.997);
        Assert.Equal("1.000 (0.996 to 1.000)", FormattableString.Invariant($"{runs.MeanOver.Output:F3}"));
        Near.Relative(runs.TotalOver.Failures.High / 100, runs.MeanOver.FailureFrequency.High);
        Assert.Equal(double.PositiveInfinity, new UnboundedWalk(Right: 1).Simulator(1).Run(5, 10).At.Place.High);
    }

    [Fact]
    public void A_seed_gives_one_result_for_any_number_of_threads()
    {
        string Run(int seed, int threads) =>
            $"{new MachineShop().Simulator(seed).Run(50, 3001, new() { MaxThreads = threads }).MeanOver.Working.High:R}";
        Assert.Equal(Run(1, 1), Run(1, 2));
        Assert.NotEqual(Run(1, 1), Run(2, 1));
    }

    [Fact]
    public void A_path_is_the_run_of_its_number()
    {
        var simulator = new PowerPlant().Simulator(seed: 5);
        var path = simulator.Path(horizon: 20_000);
        Assert.All(path.Visits.Zip(path.Visits.Skip(1)), pair => Assert.Equal(pair.First.End, pair.Second.Start));
        Near.Relative(20_000, path.States.Sum(path.TimeIn));
        Near.Relative(simulator.Run(20_000, 1).TotalOver.OneUp.Mean, path.TimeIn(PowerPlant.State.OneUp));
        Assert.Equal(
            ("FirstFailure", PowerPlant.State.OneUp),
            (path.Visits[1].Transition, path.At(path.Visits[1].Start))
        );
    }

    [Fact]
    public void A_function_of_the_state_sees_the_same_runs()
    {
        var runs = new UnboundedWalk().Simulator(1).Run(10, 500);
        Assert.Equal(runs.At.Behind, runs.At.Expect(s => s.Place < 0));
        Assert.Equal(runs.MeanOver.Expect(s => s.Place == 2), runs.MeanOver[new(2)]);
    }

    [Fact]
    public void A_faulty_rule_is_named() =>
        Says.Model(() => new UnboundedWalk(1.5).Simulator(1).Run(10, 100), "'StepLeft'", "-0.5");

    [Fact]
    public void Waits_are_exponential_out_to_the_tail()
    {
        const int Draws = 4_000_000;
        var random = new SeededRandom();
        random.Reset(1, 0);
        double[] waits = [.. Enumerable.Range(0, Draws).Select(_ => Ziggurat.Exponential(random))];
        foreach (double t in new[] { 0.001, 0.03, 0.1, 0.5, 1, 2, 4, 7, 7.7, 9, 11 })
        {
            double beyond = Math.Exp(-t);
            Near.Absolute(beyond * Draws, waits.Count(wait => wait > t), 4 * Math.Sqrt(Draws * beyond * (1 - beyond)));
        }
    }

    [Fact]
    public void Transitions_are_chosen_in_proportion_to_their_rates()
    {
        double[] rates = [5, 0.01, 1, 1, 3, 0.2, 9];
        var race = Make.Rates([.. rates.Select((rate, i) => ("Start", $"{i}", rate))]).Build();
        var ends = race.Simulator(1).Run(10, 400_000).At;
        Assert.All(rates.Index(), each =>
            Near.Absolute(
                each.Item / rates.Sum(),
                ends[$"{each.Index}"].Mean,
                ends[$"{each.Index}"].High - ends[$"{each.Index}"].Low
            )
        );
    }
}
