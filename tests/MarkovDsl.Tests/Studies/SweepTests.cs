using MarkovDsl.Samples;
using MarkovDsl.Studies;
using MarkovDsl.Tests.Parametric;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Buffer = MarkovDsl.Tests.Parametric.Buffer;

namespace MarkovDsl.Tests.Studied;

public class SweepTests
{
    [Fact]
    public void A_grid_runs_as_nested_loops_do()
    {
        var grid = new PowerPlant()
            .Vary(m => m.Mtbf, 1000, 3000)
            .Vary(m => m.Mttr, 50, 100, 200)
            .Of(c => c.SteadyState().Unavailability);
        double[] expected =
        [
            .. from mtbf in new[] { 1000, 3000 } from mttr in new[] { 50, 100, 200 } select BothDown(mtbf, mttr),
        ];
        Assert.Equal(6, grid.Values.Count);
        Assert.All(expected.Zip(grid.Values), pair => Near.Relative(pair.First, pair.Second));
        Near.Relative(BothDown(3000, 50), grid[1, 0]);

        string path = Path.GetTempFileName();
        grid.Save(path);
        string[] lines = File.ReadAllLines(path);
        File.Delete(path);
        Assert.Equal((7, "Mtbf,Mttr,Figure"), (lines.Length, lines[0]));
        Assert.StartsWith("3000,50,0.000268744961", lines[4]);
        Assert.Matches(@"3000\s+50\s+0\.000268745", grid.ToString());
    }

    [Fact]
    public void A_tornado_is_ranked_by_swing()
    {
        var tornado = new PowerPlant()
            .Vary(m => m.Mtbf, 1900, 2100)
            .Vary(m => m.Mttr, 100, 400)
            .OneAtATime(c => c.SteadyState().Unavailability);
        Assert.Equal(["Mttr", "Mtbf"], tornado.Sweeps.Select(sweep => sweep.Axes[0].Name));
        Near.Relative(BothDown(2000, 200), tornado.Figure);
        Near.Relative(BothDown(2100, 200), tornado.Sweeps[1].Values[1]);
    }

    [Fact]
    public void Nested_parameters_spans_and_entries_of_arrays_are_varied()
    {
        var station = new Station(new(new(1000, 8), TimeSpan.FromHours(2)), [0.5, 0.5]);
        var grid = station
            .Vary(m => m.Site.Pump.Mtbf, 500)
            .Vary(m => m.Site.Travel, TimeSpan.FromMinutes(30))
            .Vary(m => m.Weights![1], 1.5)
            .Of(c => c.SteadyState().Unavailability);
        Near.Relative(8.5 / (250 + 8.5), grid.Values[0]);
    }

    [Fact]
    public void A_selector_or_value_that_makes_no_sense_is_refused()
    {
        Says.Error<ArgumentException>(() => new PowerPlant().Vary(m => m.Mttr * 2, 1), "Its parameters are Mtbf, Mttr");
        Says.Error<ArgumentException>(() => new Life().Vary(m => m.Smoker, 1), "Its parameters are Rate, Effect");
        Says.Error<ArgumentException>(() => new Buffer(1, 2).Vary(m => m.Room, 2.5), "whole number", "2.5");
        Says.Error<ArgumentException>(() => new Life().Vary(m => m.Rate, 1).Vary(m => m.Rate, 2), "named twice");
        Says.Model(() => new Life().Vary(m => m.Rate, 1, -2).Of(c => c.Reliability(1)), "Rate = -2", "Die");
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-24)]
    [InlineData(1e-50)]
    public void A_target_is_met_however_small(double target) =>
        Near.Relative(
            2000 * Math.Sqrt(target) / (1 - Math.Sqrt(target)),
            new PowerPlant().Solve(m => m.Mttr, c => c.SteadyState().Unavailability, target, low: 1e-30, high: 500),
            1e-11
        );

    [Theory]
    [InlineData(20)]
    [InlineData(300)]
    public void A_whole_number_is_the_least_that_meets_the_target(int high) =>
        Assert.Equal(
            Enumerable.Range(1, high).First(room => Buffer.Blocking(0.5, room) <= 1e-4),
            new Buffer(0.5, 1).Solve(m => m.Room, c => c.SteadyState().Unavailability, 1e-4, low: 1, high)
        );

    [Fact]
    public void A_target_that_is_missed_is_refused_with_the_figures()
    {
        Says.Error<SolverException>(
            () => new Life().Solve(m => m.Rate, c => c.MeanTimeToFailure(), 1, low: 2, high: 4),
            "0.5 at Rate = 2",
            "0.25 at Rate = 4"
        );
        Says.Error<SolverException>(
            () => new Life().Solve(m => m.Rate, c => Math.Floor(c.MeanTimeToFailure()), 1.5, low: 0.1, high: 4),
            "jumps over 1.5"
        );
    }

    [Fact]
    public void Every_kind_of_model_is_studied()
    {
        Near.Relative(1.03 / 0.23, new Therapy().Vary(m => m.Risk, 0.2).Of(c => c.Total(0.03).Alive).Values[0]);
        Near.Relative(Math.Exp(-1.5), new Ageing().Vary(m => m.Slope, 3).Of(c => c.Reliability(1)).Values[0], 1e-8);
        Near.Relative(Math.Exp(-1.5), new Cracking().Vary(m => m.Slope, 3).Of(c => c.At(1)[new(0)]).Values[0], 1e-8);
        Near.Relative(2.5, new Arrivals().Solve(m => m.Rate, c => c.At(2).Number, 5, low: 1, high: 4), 1e-9);
        Near.Relative(
            50 * SpecialFunctions.Gamma(1.5),
            new Worn(new(2, 100)).Vary(m => m.Life.Scale, 50).Of(c => c.MeanTimeToFailure()).Values[0],
            1e-8
        );
        Near.Relative(
            Math.Exp(-7),
            new Life()
                .Vary(m => m.Rate, 2)
                .Of(c => Mission.Start(c, 3).Then(new Life().Build(), 1).Reliability(4))
                .Values[0],
            1e-9
        );

        var simulated = new Overhauled()
            .Vary(m => m.Slope, 3)
            .Of(m => m.Simulator(seed: 1).Run(1, 4000).At.Availability.Mean);
        Near.Absolute(Math.Exp(-1.5), simulated.Values[0], 0.025);
    }

    [Fact]
    public void So_is_a_system_with_the_parameters_of_its_components()
    {
        var grid = new Line().Vary(m => m.Mtbf, 990).Vary(m => m.Mains.Mttr, 25).Of(c => c.SteadyState().Availability);
        Near.Relative(0.8 * (1 - (0.01 * 0.01)), grid.Values[0]);
        Assert.Equal(
            3,
            new Line().Solve(m => m.Count, c => c.SteadyState().Availability, 0.9 * 0.995, low: 1, high: 9)
        );

        var draws = new Line().Uncertain(m => m.Mains.Mtbf, new ContinuousUniform(100, 200)).Draw(20, seed: 1);
        var choice = draws.Strategies(("One", m => m with { Count = 1 })).Compare(_ => 0, c => c.MeanTimeToFailure());
        Assert.All(draws.Parameter(m => m.Mains.Mtbf).Values.Zip(choice["One"].Effects.Values), draw =>
            Near.Relative(1 / ((1 / draw.First) + (1 / 90.0)), draw.Second, 1e-9)
        );
    }

    [Fact]
    public void States_are_reused_only_while_they_stay_the_same()
    {
        var grid = new Buffer(1, 1)
            .Vary(m => m.Room, 3, 2, 5)
            .Vary(m => m.Load, 0.5, 0.25)
            .Of(c => c.SteadyState().Unavailability);
        Assert.All(
            from room in new[] { 3, 2, 5 }.Index()
            from load in new[] { 0.5, 0.25 }.Index()
            select (room, load),
            point =>
                Near.Relative(
                    Buffer.Blocking(point.load.Item, point.room.Item),
                    grid[point.room.Index, point.load.Index]
                )
        );
        Assert.Equal([4, 3, 2], new Ring(1).Vary(m => m.Skip, 1, 2, 3).Of(c => c.StateCount).Values);
    }

    private static double BothDown(double mtbf, double mttr) => Math.Pow(mttr / (mtbf + mttr), 2);
}
