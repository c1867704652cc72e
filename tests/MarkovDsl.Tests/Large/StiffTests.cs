using MarkovDsl.Samples;
using static MarkovDsl.Tests.Make;

namespace MarkovDsl.Tests.Large;

/// <summary>Stiff chains that are too large to square or to eliminate.</summary>
public class StiffTests
{
    private static readonly SolverOptions Krylov = Forced(SolverMethod.Krylov);

    /// <summary>Repairs take from five minutes to four weeks.</summary>
    private static readonly (int Count, double Failure, double Repair)[] Plant =
    [
        (5, 1e-3, 12),
        (4, 1e-4, 0.125),
        (4, 5e-5, 1.0 / 672),
    ];

    [Fact]
    public void A_plant_of_fifteen_units_over_twenty_years()
    {
        (int, double, double)[] groups = [(5, 1e-3, 12), (5, 1e-4, 0.125), (5, 5e-5, 1.0 / 672)];
        Near.Relative(1.824323262240206e-07, Apart(groups, 7).Unreliability(175_200), 1e-10);
    }

    [Fact]
    public void Disks_that_are_lost_only_if_eight_fail()
    {
        (int, double, double)[] groups = [(7, 1e-5, 1), (7, 2e-5, 2)];
        Near.Relative(3.6030506959814105e-30, Apart(groups, 8).Unreliability(1e6), 1e-10);
        Near.Relative(Counted(groups, 8).Reliability(1e36), Apart(groups, 8).Reliability(1e36), 1e-10);
    }

    [Fact]
    public void Servers_that_restart_in_seconds_and_wear_out_in_years()
    {
        const int Servers = 8;
        const double Time = 87_600;
        var farm = Rules(0, (n, moves) =>
            {
                for (int i = 1, bit = 1; i <= Servers; i++, bit *= 2)
                {
                    bool isRunning = (n & bit) == 0;
                    if ((n >> Servers & bit) == 0)
                    {
                        moves.Add(n ^ bit, isRunning ? 1e-3 * i : 3600);
                        moves.Add(n | (bit << Servers), isRunning ? 1e-6 * i : 0);
                    }
                }
            })
            .Down(n => int.PopCount(n >> Servers) == Servers)
            .Build();
        double allWorn = Enumerable
            .Range(1, Servers)
            .Select(i => Rates(("On", "Off", 1e-3 * i), ("Off", "On", 3600), ("On", "Worn", 1e-6 * i)).Build())
            .Aggregate(1.0, (product, server) => product * server.At(Time)["Worn"]);
        Near.Relative(allWorn, farm.Unreliability(Time), 1e-10);
    }

    [Fact]
    public void Every_question_agrees_with_the_chain_that_counts_alike_units()
    {
        var (apart, counted) = (Apart(Plant, 6), Counted(Plant, 6));
        Near.Relative(counted.MeanOver(9e4).Unavailability, apart.MeanOver(9e4).Unavailability, 1e-10);
        Near.Relative(counted.TotalOver(1e7, 1e-4).Failures, apart.TotalOver(1e7, 1e-4).Failures, 1e-10);
        Near.Relative(counted.FailureRate(9e4), apart.FailureRate(9e4), 1e-10);
        Near.Relative(1e-7, counted.Unreliability(apart.Until(mask => int.PopCount(mask) >= 6).Quantile(1e-7)), 1e-10);
        Near.Relative(
            counted.WithoutRepair().TotalOver(1e12).UpTime,
            apart.WithoutRepair().TotalOver(1e12).UpTime,
            1e-10
        );
    }

    [Fact]
    public void So_do_a_thousand_million_steps()
    {
        var (apart, counted) = (Apart(Plant, 6).Uniformized(1e5), Counted(Plant, 6).Uniformized(1e5));
        const long Steps = 1_000_000_007;
        Near.Relative(counted.Unreliability(Steps), apart.Unreliability(Steps), 1e-10);
        Near.Relative(counted.TotalOver(Steps, 1e-9).DownTime, apart.TotalOver(Steps, 1e-9).DownTime, 1e-10);
        long quantile = (long)apart.Until(mask => int.PopCount(mask) >= 6).Quantile(1e-9);
        Assert.InRange(1e-9, counted.Unreliability(quantile - 1), counted.Unreliability(quantile));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-7)]
    public void Units_on_many_time_scales_keep_their_product_form_within_the_stated_error(double reliable)
    {
        // With failures as fast as repairs, the chain nearly splits at every scale.
        (double Failure, double Repair)[] units =
        [
            .. Enumerable
                .Range(0, 11)
                .Select(i => (Math.Pow(8, -i) * (i % 3 == 0 ? reliable : 1), 3 * Math.Pow(8, -i))),
        ];
        double[] times = [2e7, 1e9];
        foreach (var (at, t) in Units(units).Down(2047).Build().At(times, Krylov).Zip(times))
        {
            double[] down = [.. units.Select(unit => UnitDown(unit.Failure, unit.Repair, t))];
            double Exact(int mask) =>
                down.Select((p, i) => (mask >> i & 1) == 1 ? p : 1 - p).Aggregate((a, b) => a * b);
            Assert.InRange(at.Sum(pair => Math.Abs(pair.Value - Exact(pair.Key))), 0, at.Accuracy.Error);
            Near.Relative(Exact(2047), at.Unavailability, at.Accuracy.Error);
        }
    }

    [Fact]
    public void Random_stiff_chains_are_all_answered_and_agree_with_squaring_within_the_stated_error()
    {
        for (int seed = 0; seed < 24; seed++)
        {
            var random = new StiffChain(seed);
            var (chain, t) = (random.Build(), random.Horizon);
            var steps = chain.Uniformized(1.01 * random.Fastest);
            long count = (long)(t * random.Fastest);
            Func<SolverOptions, Result<int>> ask = (seed / 6) switch
            {
                0 => options => chain.At(t, options),
                1 => options => chain.TotalOver(t, seed % 2 * 30 / t, options),
                2 => options => steps.At([count / 50, count], options)[1],
                _ => options => steps.TotalOver(count, seed % 2 * 3.0 / count, default, options),
            };
            var (exact, found) = (ask(null), ask(Krylov));
            double gap = exact.Sum(pair => Math.Abs(pair.Value - found[pair.Key])) / exact.Sum(pair => pair.Value);
            Assert.InRange(gap, 0, found.Accuracy.Error);
            Near.Relative(exact[random.Size - 1], found[random.Size - 1], found.Accuracy.Error);
            Near.Relative(exact[random.Size / 2], found[random.Size / 2], found.Accuracy.Error);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_queue_that_fills_while_its_server_is_slow_agrees_with_squaring(bool inSteps)
    {
        const int Room = 100;
        var queue = Rules(0, (n, moves) =>
            {
                bool isSlow = n % 2 == 1;
                moves.Add(n ^ 1, isSlow ? 0.1 : 1e-4);
                moves.Add(n + 2, n / 2 < Room ? 70 : 0);
                moves.Add(
                    n - 2,
                    n / 2 == 0 ? 0
                        : isSlow ? 50
                        : 100
                );
            })
            .Down(n => n / 2 == Room)
            .Build();
        var steps = queue.Uniformized(200);
        Func<SolverOptions, Result<int>[]> ask = inSteps
            ? options =>
                [.. steps.At([1000, 4000, 2_000_000], options), steps.TotalOver(2_000_000, 1e-6, default, options)]
            : options => [.. queue.At([5, 20, 8760], options), queue.TotalOver(8760, 1e-4, options)];
        foreach (var (exact, found) in ask(null).Zip(ask(Krylov)))
        {
            double gap = exact.Sum(pair => Math.Abs(pair.Value - found[pair.Key])) / exact.Sum(pair => pair.Value);
            Assert.InRange(gap, 0, found.Accuracy.Error);
            Near.Relative(exact[(2 * Room) + 1], found[(2 * Room) + 1], found.Accuracy.Error);
        }
    }

    [Fact]
    public void A_faint_cycle_beside_slow_changes_is_not_damped_away()
    {
        var chain = Rules(0, (n, moves) =>
            {
                moves.Add(n < 100 ? (n + 1) % 100 : n, 1);
                moves.Add(n + 1, n is >= 100 and < 110 ? Math.Pow(2, 100 - n) / 100 : 0);
            })
            .Build()
            .StartingWith((0, 1e-6), (100, 1 - 1e-6));
        var found = chain.At(2500, Krylov);
        Assert.InRange(chain.At(2500).Sum(pair => Math.Abs(pair.Value - found[pair.Key])), 0, found.Accuracy.Error);
    }

    [Fact]
    public void A_rare_branch_that_outlives_the_rest_decides_the_reliability()
    {
        var chain = Rates(
                ("A", "B", 100),
                ("B", "A", 100),
                ("A", "Lost", 1e-3),
                ("A", "Safe", 1e-63),
                ("Safe", "Lost", 1e-7)
            )
            .Down("Lost")
            .Build();
        Near.Relative(chain.Reliability(1e6), chain.Reliability(1e6, Krylov), 1e-10);
        var brief = Rates(
                ("A", "B", 1),
                ("B", "A", 1),
                ("A", "Lost", 0.01),
                ("A", "Safe", 1e-42),
                ("Safe", "Lost", 1e-6)
            )
            .Down("Lost")
            .Build();
        Near.Relative(brief.Reliability(1e5), brief.Reliability(1e5, Forced(SolverMethod.Uniformization)), 1e-10);
    }

    /// <summary>The size and the first value are PRISM's. The second is from squaring, with the down states as one.</summary>
    [Fact]
    public void The_embedded_controller_over_a_year()
    {
        var chain = new Embedded().Build();
        Assert.Equal(3478, chain.StateCount);
        Near.Relative(0.00903523730127972, chain.Unreliability(12), 1e-9);

        var core = chain.Untyped.Core;
        var down = core.Labels.RequireDown();
        var merged = Rules(Array.IndexOf(core.Start, 1), (n, moves) =>
            {
                foreach (var move in n < 0 ? [] : core.Table.Row(n))
                {
                    moves.Add(down[move.To] ? -1 : move.To, move.Rate);
                }
            })
            .Down(-1)
            .Build();
        Near.Relative(merged.Reliability(8760, Forced(SolverMethod.Squaring)), chain.Reliability(8760), 1e-10);
    }

    private static ContinuousChain<int> Apart((int Count, double Failure, double Repair)[] groups, int lethal) =>
        Units([.. groups.SelectMany(group => Enumerable.Repeat((group.Failure, group.Repair), group.Count))])
            .Down(mask => int.PopCount(mask) >= lethal)
            .Build();

    /// <summary>The same plant with one octal digit for each group, which is small enough to be solved by squaring.</summary>
    private static ContinuousChain<int> Counted((int Count, double Failure, double Repair)[] groups, int lethal) =>
        Rules(0, (n, moves) =>
            {
                for (int group = 0, digit = 1; group < groups.Length; group++, digit *= 8)
                {
                    int failed = n / digit % 8;
                    moves.Add(n + digit, (groups[group].Count - failed) * groups[group].Failure);
                    moves.Add(n - digit, failed * groups[group].Repair);
                }
            })
            .Down(n => (n % 8) + (n / 8 % 8) + (n / 64) >= lethal)
            .Build();
}
