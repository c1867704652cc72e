using MarkovDsl.Samples;

namespace MarkovDsl.Tests;

public class ConversionTests
{
    /// <summary>A made-up table of ratings. Nobody goes from the best to default in a year, though all can in two.</summary>
    private static readonly double[,] Ratings =
    {
        { 0.91, 0.08, 0.01, 0, 0 },
        { 0.02, 0.88, 0.08, 0.019, 0.001 },
        { 0, 0.06, 0.82, 0.1, 0.02 },
        { 0, 0.01, 0.11, 0.68, 0.2 },
        { 0, 0, 0, 0, 1 },
    };

    [Fact]
    public void A_sampled_unit_has_the_closed_form_and_keeps_its_labels()
    {
        Near.Relative(Make.UnitDown(1e-9, 2, 0.25), Make.Unit(1e-9, 2).Sampled(0.25).Transitions["Up", "Down"]);

        var plant = new PowerPlant().Build();
        var daily = plant.Sampled(TimeSpan.FromDays(1));
        Assert.Equal((TimeUnit.Days, TimeUnit.None), (daily.Unit, plant.Sampled(5).Unit));
        Near.Relative(plant.At(240).Unavailability, daily.At(10).Unavailability);
        Near.Relative(plant.At(240).Output, daily.At(10).Rewards["Output"]);
        Assert.Empty(daily.Warnings);
        Says.Error<ArgumentOutOfRangeException>(() => plant.Sampled(-1), "dt");
    }

    [Fact]
    public void Rules_are_explored_further_from_a_new_start()
    {
        var decay = Make.Rules(1, (n, moves) => moves.Add(n - 1, n)).Build();
        Near.Relative(Math.Exp(-3 * 0.5), decay.Sampled(0.5).StartingIn(3).At(1)[3]);
    }

    [Fact]
    public void A_yearly_matrix_has_its_rates_and_its_monthly_root()
    {
        var rates = Make.Steps(("Well", "Sick", 0.1), ("Well", "Dead", 0.05), ("Sick", "Dead", 0.3))
            .Build()
            .ToContinuous();

        // For a triangular matrix, f(P) has the divided difference of f beside its diagonal.
        Near.Relative(0.1 * Math.Log(0.85 / 0.7) / 0.15, rates.Generator["Well", "Sick"]);
        Near.Relative(-Math.Log(0.7), rates.Generator["Sick", "Dead"]);
        Near.Relative(
            0.1 * (Math.Pow(0.85, 1.0 / 12) - Math.Pow(0.7, 1.0 / 12)) / 0.15,
            rates.Sampled(1.0 / 12).Transitions["Well", "Sick"]
        );
        Assert.Equal((3, 0), (rates.TransitionCount, rates.Warnings.Count));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(6, 1)]
    [InlineData(14, 0.1)]
    public void Sampling_and_back_gives_the_rates_of_random_chains(int decades, double dt)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var chain = (ContinuousChain<int>)RandomChain.Of(seed, 3 + (seed % 10), decades, isDiscrete: false);
            var back = chain.Sampled(dt).ToContinuous();
            Assert.All(chain.Generator.ToMatrix().EnumerateIndexed(), entry =>
                Near.Relative(dt * entry.Item3, back.Generator[entry.Item1, entry.Item2], 1e-7, $"{seed} {entry}")
            );
        }
    }

    [Fact]
    public void Equal_stages_and_long_lines_come_back_with_no_extra_moves()
    {
        var stages = Make.Rules(0, (n, moves) => moves.Add(n + 1, n < 40 ? 2 : 0)).Build().Sampled(1).ToContinuous();
        Assert.Equal(40, stages.TransitionCount);
        Near.Relative(2, stages.Generator[17, 18]);
    }

    [Fact]
    public void A_cycle_that_turns_more_than_half_way_in_a_step_is_found()
    {
        var back = Make.Rules(0, (n, moves) => moves.Add((n + 1) % 8, 4)).Build().Sampled(1).ToContinuous();
        Assert.Equal(8, back.TransitionCount);
        Near.Relative(4, back.Generator[7, 0], 1e-9);
    }

    [Fact]
    public void A_step_so_long_that_the_start_is_nearly_forgotten_still_has_a_chain()
    {
        var sampled = new MachineShop().Build().Untyped.Sampled(12);
        var back = sampled.ToContinuous().TransitionMatrix(1).ToMatrix();
        Assert.All(sampled.Transitions.ToMatrix().EnumerateIndexed(), entry =>
            Near.Relative(entry.Item3, back[entry.Item1, entry.Item2], 1e-10)
        );
    }

    [Fact]
    public void A_matrix_with_no_generator_is_refused_with_the_cause()
    {
        // The series of log(1 + x), summed apart from this library, gives -0.0016899.
        Says.Model(
            () => DiscreteChain.FromMatrix(Ratings).ToContinuous(),
            "from 1 to 4",
            "negative, -0.00169",
            "nearest: true"
        );
        Says.Model(() => Make.Steps(("A", "B", 0.9), ("B", "A", 0.9)).Build().ToContinuous(), "eigenvalue");
        Says.Model(() => Make.Steps(("A", "B", 0.5), ("B", "A", 0.5)).Build().ToContinuous(), "eigenvalue");
        Says.Model(() => Make.Steps(("A", "B", 1)).Build().ToContinuous(), "A is left for certain");

        // The wrong chain would be within 1e-18, but would reach in one step what the matrix cannot.
        Says.Model(
            () => Make.Steps(("A", "B", 1e-9), ("B", "C", 1e-9)).Build().ToContinuous(),
            "from A to C",
            "-5e-19"
        );
        var line = Make.Rules(0, (n, moves) => moves.Add(n + 1, n < 500 ? 1 : 0)).Build();
        Says.Error<SolverException>(() => line.Uniformized(2).ToContinuous(), "500 states", "501");
    }

    [Fact]
    public void The_nearest_chain_warns_and_no_change_of_one_rate_comes_closer()
    {
        var nearest = DiscreteChain.FromMatrix(Ratings).ToContinuous(nearest: true);
        Assert.Equal("MKV120", Assert.Single(nearest.Warnings).Id);
        Assert.Equal(nearest.Warnings, nearest.Sampled(0.5).Warnings);
        Assert.Equal(0, nearest.Generator[4, 4]);

        var rates = nearest.Generator.ToMatrix();
        rates.SetDiagonal(new double[5]);
        double least = Squares(rates.ToArray());
        Assert.InRange(least, 1e-9, 1e-5);
        foreach (var (from, to, rate) in rates.EnumerateIndexed().Where(entry => entry.Item1 != entry.Item2))
        {
            foreach (double change in new[] { -1e-6, 1e-6 }.Where(change => rate + change >= 0))
            {
                var changed = rates.ToArray();
                changed[from, to] += change;
                Assert.True(from == 4 || Squares(changed) > least, $"{from} to {to} by {change}");
            }
        }

        static double Squares(double[,] rates) =>
            ContinuousChain
                .FromGenerator(rates)
                .TransitionMatrix(1)
                .ToMatrix()
                .EnumerateIndexed()
                .Sum(entry => Math.Pow(entry.Item3 - Ratings[entry.Item1, entry.Item2], 2));
    }

    [Fact]
    public void Nearest_answers_without_a_logarithm_and_warns_only_when_it_must()
    {
        var swap = Make.Steps(("A", "B", 0.9), ("B", "A", 0.9)).Build().ToContinuous(nearest: true);
        Near.Absolute(0.5, swap.At(1)["B"], 1e-6);
        Assert.Contains("in place of", Assert.Single(swap.Warnings).Message);
        Assert.Single(Make.Steps(("A", "B", 1)).Build().ToContinuous(nearest: true).Warnings);
        Assert.Empty(Make.Steps(("A", "B", 0.3)).Build().ToContinuous(nearest: true).Warnings);
    }
}
