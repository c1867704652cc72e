using MarkovDsl.Kernels.Inflows;
using MarkovDsl.Samples;
using MarkovDsl.Solvers.Transient.Uniformization;
using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Large;

public class TransientTests
{
    private static readonly ContinuousChain<int> Many = Units([.. Enumerable.Repeat((1e-4, 1.0), 13)])
        .Down(mask => int.PopCount(mask) >= 6)
        .Build();

    private static readonly ContinuousChain<int> Lumped = Rules(0, (n, moves) =>
        {
            moves.Add(n + 1, (13 - n) * 1e-4);
            moves.Add(n - 1, n);
        })
        .Down(n => n >= 6)
        .Build();

    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 2)]
    [InlineData(false, 2)]
    public void The_vectorised_step_and_the_portable_one_are_the_plain_product(bool canGroup, int threads)
    {
        foreach (
            var moves in new[]
            {
                new Kanban(3).Build().Untyped.Core.Rates,
                KnownChain.Random(20_001, 3, 2).Moves,
                KnownChain.Queue(5, 1, 2).Moves,
            }
        )
        {
            double rate = 2 * moves.ExitRates.Max();
            double[] x = [.. Enumerable.Range(0, moves.Size).Select(state => state % 1000 == 0 ? 1.0 : 0)],
                change = new double[moves.Size];
            using var stepper = new Stepper(
                new(moves, null, x, []),
                rate,
                1e-300,
                new Inflows(moves.RowStart, moves.ColumnsNear, moves.Rates, canGroup, threads, default),
                threads
            );
            for (int step = 0; step < 12; step++)
            {
                stepper.Step([]);
                moves.Derivative(x, change);
                x = [.. x.Zip(change, (value, slope) => value + (slope / rate))];
            }

            Assert.True(
                stepper.Current.ToArray().Zip(x).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-13 * pair.Second)
            );
        }
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(0.5)]
    [InlineData(30)]
    [InlineData(1e6)]
    [InlineData(1e21)]
    public void Tiny_figures_agree_with_the_lumped_chain_at_any_horizon(double t)
    {
        Near.Relative(Lumped.At(t).Unavailability, Many.At(t).Unavailability, 1e-10);
        Near.Relative(Lumped.TotalOver(t).DownTime, Many.TotalOver(t).DownTime, 1e-10);
        Near.Relative(Lumped.TotalOver(t, 0.1).Failures, Many.TotalOver(t, 0.1).Failures, 1e-10);
        Near.Relative(Lumped.Unreliability(t), Many.Unreliability(t), 1e-10);
        Near.Relative(Lumped.Reliability(t), Many.Reliability(t), 1e-10);
        Near.Relative(Lumped.FailureRate(t), Many.FailureRate(t), 1e-10);
    }

    [Fact]
    public void One_pass_serves_many_times_within_its_stated_error()
    {
        (double Failure, double Repair)[] units = [.. Enumerable.Range(1, 13).Select(i => (0.01 * i, 1.0 / i))];
        double[] times = [0, 0.1, 2, 50, 400, 1e9];
        foreach (var (at, t) in Units(units).Build().At(times).Zip(times))
        {
            double[] down = [.. units.Select(unit => UnitDown(unit.Failure, unit.Repair, t))];
            double error = at.Sum(pair =>
                Math.Abs(
                    pair.Value - down.Select((p, i) => (pair.Key >> i & 1) == 1 ? p : 1 - p).Aggregate((a, b) => a * b)
                )
            );
            Assert.InRange(error, 0, at.Accuracy.Error);
        }
    }

    [Fact]
    public void A_reliability_of_1e_minus_40_is_not_zero() =>
        Near.Relative(
            Math.Exp(-92),
            Units([.. Enumerable.Repeat((1.0, 1.0), 12), (0.1, 0)]).Down(mask => mask >= 4096).Build().Reliability(920),
            1e-10
        );

    [Theory]
    [InlineData(400)]
    [InlineData(3000)]
    public void A_chain_that_nearly_splits_is_not_taken_to_have_settled(int length)
    {
        var chain = Rules(0, (n, moves) =>
            {
                moves.Add(n ^ 1, n % 2 == 0 ? 1e-12 : 3e-12);
                moves.Add(n + 2, n / 2 < length ? 1 : 0);
                moves.Add(n - 2, n > 1 ? 4 : 0);
            })
            .Down(n => n % 2 == 1)
            .Build();
        Near.Relative(UnitDown(1e-12, 3e-12, 1e11), chain.At(1e11).Unavailability, 1e-10);
    }

    [Fact]
    public void A_stiff_grid_that_has_not_settled_is_followed_to_the_end()
    {
        var chain = Rules(0, (n, moves) =>
            {
                var (x, y) = Math.DivRem(n / 2, 31);
                moves.Add(n ^ 1, n % 2 == 0 ? 1e-6 : 3e-6);
                moves.Add(n + 2, y < 30 ? 1 : 0);
                moves.Add(n - 2, y > 0 ? 1 : 0);
                moves.Add(n + 62, x < 30 ? 1e3 : 0);
                moves.Add(n - 62, x > 0 ? 1e3 : 0);
            })
            .Down(n => n % 2 == 1)
            .Build();
        double[] times = [0, 1e3, 1e5, 2e5];
        Assert.All(chain.At(times).Zip(times), each =>
            Near.Relative(UnitDown(1e-6, 3e-6, each.Second), each.First.Unavailability, 1e-10)
        );
        Near.Relative(Within(0.1), chain.Unreliability(1e5), 1e-10);
        foreach (var method in new[] { SolverMethod.Automatic, SolverMethod.Implicit })
        {
            var totals = chain.TotalOver(1e5, 1e-5, Forced(method));
            Near.Relative(((Within(1) / 1e-5) - (Within(1.4) / 1.4e-5)) / 4, totals.DownTime, 1e-10);
        }
    }

    [Theory]
    [InlineData(SolverMethod.Implicit)]
    [InlineData(SolverMethod.Krylov)]
    public void Implicit_steps_do_not_damp_a_lasting_cycle_away(SolverMethod method)
    {
        var ring = Rules(0, (n, moves) => moves.Add((n + 1) % 200, 1)).Build();
        var stepped = ring.At(30_000, Forced(method));
        Assert.InRange(
            ring.At(30_000).Sum(pair => Math.Abs(pair.Value - stepped[pair.Key])),
            0,
            stepped.Accuracy.Error
        );
    }

    [Fact]
    public void Steps_of_a_large_discrete_walk_are_binomial()
    {
        var walk = new DiscreteChainBuilder<int>().Initial(0).Reward("Place", n => n).Down(n => n == 5000);
        for (int n = 0; n < 5000; n++)
        {
            walk.Add(n, n + 1, 0.25);
        }

        var chain = walk.Build();
        Near.Relative(500, chain.At(2000).Rewards["Place"], 1e-10);
        Near.Relative(0.25 * 2000 * 1999 / 2, chain.TotalOver(2000).Rewards["Place"], 1e-10);
        Near.Relative(Math.Pow(0.75, 300), chain.StartingIn(4999).Reliability(300), 1e-10);
        Assert.Equal((0, 1), (chain.Unreliability(4999), chain.At(long.MaxValue)[5000]));
    }
}
