using MathNet.Numerics.Distributions;

namespace MarkovDsl.Tests;

public class EveryStartTests
{
    [Theory]
    [InlineData(false, 30, SolverMethod.Automatic, 1e-12)]
    [InlineData(true, 12, SolverMethod.Automatic, 1e-12)]
    [InlineData(false, 2, SolverMethod.Iteration, 1e-10)]
    public void Each_entry_is_the_passage_from_that_start(
        bool isDiscrete,
        int decades,
        SolverMethod method,
        double tolerance
    )
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var chain = RandomChain.Of(seed, 4 + seed, decades, isDiscrete);
            Func<int, bool> avoided = state => state == 2 && seed % 2 == 0;
            var all = chain.Until(state => state % 7 == 3, avoided, Make.Forced(method));
            foreach (int start in chain.States)
            {
                var one = chain.StartingIn(start).Until(state => state % 7 == 3, avoided);
                Near.Relative(one.Probability, all.ProbabilityFrom[start], tolerance, $"{seed} from {start}");
                Near.Relative(one.Mean, all.MeanFrom[start], tolerance, $"{seed} from {start}");
            }
        }
    }

    [Fact]
    public void A_gamblers_tiny_chances_keep_their_digits()
    {
        var walk = Make.Rules(1, (n, moves) =>
            {
                moves.Add(n + 1, n % 900 == 0 ? 0 : 1);
                moves.Add(n - 1, n % 900 == 0 ? 0 : 2);
            })
            .Build();
        var chances = walk.Until(900).ProbabilityFrom;
        Assert.All(walk.States, n => Near.Relative((Math.Pow(2, n) - 1) / Math.Pow(2, 900), chances[n]));
        Says.Error<ArgumentException>(() => chances[-5], "never reaches -5", "StartingIn");
    }

    [Fact]
    public void Every_cell_of_a_grid_has_its_harmonic_value()
    {
        const int Side = 100;
        static bool IsEdge(int cell) => cell / 1000 % Side == 0 || cell % 1000 % Side == 0;
        var grid = Make.Rules(1001, (cell, moves) =>
                Array.ForEach([1, -1, 1000, -1000], step => moves.Add(cell + step, IsEdge(cell) ? 0 : 1))
            )
            .Build();

        // The walk's sine series, where the modes are products of sines with odd numbers of half waves.
        int[] odd = [.. Enumerable.Range(0, Side / 2).Select(k => (2 * k) + 1)];
        double Mode(int k, int x) => 2.0 / Side * Math.Sin(Math.PI * k * x / Side) / Math.Tan(Math.PI * k / 2 / Side);
        double Decay(int k) => 4 * Math.Pow(Math.Sin(Math.PI * k / 2 / Side), 2);
        var means = grid.Until(IsEdge).MeanFrom;
        foreach (var (x, y) in new[] { (1, 1), (50, 50), (3, 77), (99, 40) })
        {
            double expected = odd.Sum(j => odd.Sum(k => Mode(j, x) * Mode(k, y) / (Decay(j) + Decay(k))));
            Near.Relative(expected, means[(1000 * x) + y], 1e-11);
        }

        // By symmetry, the four turns of a cell share all the ways out between them.
        var left = grid.Until(cell => cell < 1000).ProbabilityFrom;
        Near.Relative(1, left[3_077] + left[77_097] + left[97_023] + left[23_003]);
    }

    [Fact]
    public void A_rare_failure_of_many_units_is_right_from_every_state()
    {
        // 13 alike units are too entangled for a cheap elimination, but counting them gives a short line.
        var units = Make.Units([.. Enumerable.Repeat((1e-3, 1.0), 13)]).Build();
        var means = units.Until(mask => int.PopCount(mask) >= 9).MeanFrom;
        var climbs = new double[14];
        for (int down = 0; down < 9; down++)
        {
            climbs[down] = (1 + (down == 0 ? 0 : down * climbs[down - 1])) / ((13 - down) * 1e-3);
        }

        Assert.All(units.States, mask => Near.Relative(climbs[int.PopCount(mask)..].Sum(), means[mask], 1e-10));
    }

    [Fact]
    public void Holding_times_count_by_their_means()
    {
        var passage = new SemiMarkovChainBuilder<string>()
            .Add("A", "B", new FixedTime(2))
            .Add("B", "C", new Gamma(3, 0.5))
            .Add("Slow", "A", new Pareto(1, 0.5))
            .Initial("A")
            .Build()
            .Until("C");
        Near.Relative(8, passage.MeanFrom["A"], 1e-9);
        Near.Relative(6, passage.MeanFrom["B"], 1e-9);
        Assert.Equal((double.PositiveInfinity, 1), (passage.MeanFrom["Slow"], passage.ProbabilityFrom["Slow"]));
    }

    [Fact]
    public void An_unbounded_model_answers_where_the_target_bounds_it()
    {
        var queue = new OpenLine().Build();
        var means = queue.Until(s => s.Jobs == 10).MeanFrom;

        // With equal rates, the climb from n to n + 1 takes n + 1.
        Assert.All(Enumerable.Range(0, 11), n => Near.Relative(55 - (n * (n + 1) / 2), means[new(n)]));
    }

    [Fact]
    public void Varying_rates_are_refused_with_a_way_on() =>
        Says.Error<SolverException>(
            () => new TimeVaryingChainBuilder<int>().Add(0, 1, t => t).Initial(0).Build().Until(1).MeanFrom,
            "StartingIn"
        );
}

[MarkovModel(Unbounded = true)]
internal sealed partial record OpenLine
{
    [State]
    public readonly record struct State(int Jobs);

    [Initial]
    static State Empty => new(0);

    [Transition]
    static (State, double) Arrive(State s) => (new(s.Jobs + 1), 1);

    [Transition]
    static (State, double) Leave(State s) => (new(s.Jobs - 1), s.Jobs > 0 ? 1 : 0);
}
