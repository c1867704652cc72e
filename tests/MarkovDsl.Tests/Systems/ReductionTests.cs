using MarkovDsl.Features.Systems.Solving;
using MarkovDsl.Systems;

namespace MarkovDsl.Tests.Systems;

/// <summary>Holds every reduction to the chain that tells all copies apart, on seeded systems with random couplings.</summary>
public class ReductionTests
{
    private const double Digits = 1e-10;

    /// <summary>Takes even the smallest system apart: quadrature, the binomial law and products of reliabilities.</summary>
    private static readonly Reductions Apart = new()
    {
        IntegratedWholeUpTo = 0,
        SeriesWholeUpTo = 0,
        CountedUpTo = 0,
    };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    public static TheoryData<int> FewSeeds => [.. Enumerable.Range(100, 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Without_tests_every_answer_is_that_of_the_full_chain(int seed)
    {
        var random = new RandomSystem(seed, mostStates: 64, rarity: seed % 2 == 0 ? 0.3 : 1e-7, tested: false);
        var copies = new EveryCopy(random);
        var full = copies.Chain();
        var system = seed % 4 == 3 ? random.System : With(random, Apart);
        Agree(random, full.SteadyState(), system.SteadyState());
        Agree(random, full.At(2), system.At(2));
        Agree(random, full.MeanOver(40), system.MeanOver(40));
        Agree(random, full.WithoutRepair().At(2), system.WithoutRepair().At(2));
        Agree(full.TotalOver(7, 0.2), system.TotalOver(7, 0.2));
        Agree(full.WithoutRepair().TotalOver(7), system.WithoutRepair().TotalOver(7));
        Near.Relative(full.Reliability(5), system.Reliability(5), Digits);
        Near.Relative(full.Unreliability(5), system.Unreliability(5), Digits);
        Near.Relative(full.MeanTimeToFailure(), system.MeanTimeToFailure(), Digits);
        Near.Relative(full.At(2).FailureFrequency, system.Expand().At(2).FailureFrequency, Digits);
        Near.Relative(full.Unreliability(5), system.Expand().Unreliability(5), Digits);
        if (full.Reliability(1) > 0)
        {
            Near.Relative(full.FailureRate(1), system.FailureRate(1), Digits);
        }

        AgreeOnImportance(random, full.SteadyState(), system.Importance());
        AgreeOnImportance(random, full.At(2), system.Importance(2));
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void With_tests_every_answer_is_that_of_the_full_chain_as_a_mission(int seed)
    {
        var random = new RandomSystem(seed, mostStates: 36, rarity: seed % 2 == 0 ? 0.3 : 1e-4, tested: true);
        var copies = new EveryCopy(random);
        var chain = copies.Chain();
        var full = Mission
            .Start(chain, RandomSystem.Tick)
            .ThenJump(copies.Tests(odd: true))
            .Then(chain, RandomSystem.Tick)
            .ThenJump(copies.Tests(odd: false));
        var system = seed % 4 == 3 ? random.System : With(random, Apart);
        Agree(random, full.SteadyState(), system.SteadyState());
        Agree(random, full.At(9), system.At(9));
        Agree(random, full.At(601), system.At(601));
        Agree(full.TotalOver(10), system.TotalOver(10));
        Agree(full.TotalOver(604, 0.001), system.TotalOver(604, 0.001));
        Near.Relative(full.Reliability(12), system.Reliability(12), Digits);
        Near.Relative(full.Unreliability(12), system.Unreliability(12), Digits);
        Near.Relative(full.MeanTimeToFailure(), system.MeanTimeToFailure(), Digits);
    }

    [Fact]
    public void What_is_left_out_is_within_the_accuracy()
    {
        var options = new SolverOptions { Tolerance = 1e-3 };
        int truncated = 0;
        for (int seed = 200; seed < 230; seed++)
        {
            var random = new RandomSystem(seed, mostStates: 200, rarity: 1e-3, tested: seed % 3 == 0);
            var (whole, likeliest) = (
                random.System,
                With(random, new() { CompleteUpTo = 0, IntegratedWholeUpTo = 1000 })
            );
            foreach (
                var ask in new Func<ComponentSystem, SolverOptions, SystemDistribution>[]
                {
                    (s, o) => s.SteadyState(o),
                    (s, o) => s.At(5, o),
                    (s, o) => s.MeanOver(20, o),
                }
            )
            {
                var (expected, actual) = (ask(whole, null), ask(likeliest, options));
                Assert.InRange(actual.Accuracy.Error, 0, options.Tolerance);
                Near.Relative(expected.Unavailability, actual.Unavailability, actual.Accuracy.Error + 1e-12, $"{seed}");
                Near.Relative(
                    expected.FailureFrequency,
                    actual.FailureFrequency,
                    actual.Accuracy.Error + 1e-12,
                    $"{seed}"
                );
                Near.Relative(
                    expected.Rewards["Reward"],
                    actual.Rewards["Reward"],
                    actual.Accuracy.Error + 1e-12,
                    $"{seed}"
                );
                truncated += actual.Accuracy.Error > 1e-10 ? 1 : 0;
            }

            Near.Relative(whole.Unreliability(50), likeliest.Unreliability(50, options), options.Tolerance, $"{seed}");
            Near.Relative(
                whole.MeanTimeToFailure(),
                likeliest.MeanTimeToFailure(options),
                options.Tolerance,
                $"{seed}"
            );
        }

        Assert.InRange(truncated, 30, 90);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void The_simulator_agrees(int seed)
    {
        var system = new RandomSystem(seed, mostStates: 100, rarity: 0.3, tested: seed % 2 == 0).System;
        var runs = system.Simulator(seed).Run(9, 1500);
        var totals = system.TotalOver(9);
        Covers(runs.TotalOver.DownTime, totals.DownTime);
        Covers(runs.TotalOver.Failures, totals.Failures);
        Covers(runs.TotalOver.Rewards["Reward"], totals.Rewards["Reward"]);
        Covers(runs.TotalOver.Flows["M0.Fail"], totals.Flows["M0.Fail"]);
        Covers(runs.At.Unavailability, system.At(9).Unavailability);
        Covers(runs.Unreliability, system.Unreliability(9));

        // Twice the 95 % interval is about four standard errors.
        static void Covers(Estimate estimate, double value) =>
            Assert.InRange(
                value,
                (2 * estimate.Low) - estimate.Mean - 1e-9,
                (2 * estimate.High) - estimate.Mean + 1e-9
            );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_cut_sets_are_the_least_of_all_the_failures_that_take_the_system_down(int seed)
    {
        var random = new RandomSystem(seed, mostStates: 256, rarity: 1, tested: false);
        int count = random.Models.Count;
        int[] cuts =
        [
            .. Enumerable
                .Range(0, 1 << count)
                .Where(failed =>
                    !random.Works.Holds([.. Enumerable.Range(0, count).Select(copy => (failed >> copy & 1) == 0)])
                ),
        ];
        var expected = cuts.Where(cut => !cuts.Any(other => other != cut && (other & cut) == other))
            .Select(Describe)
            .Distinct();
        var actual = random.System.MinimalCutSets();
        Assert.Equal(expected.Order(), actual.Select(set => string.Join(",", set.Failures)).Order());
        Assert.Equal(
            actual.Where(set => set.Order <= 2).Select(set => $"{set}"),
            random.System.MinimalCutSets(maxOrder: 2).Select(set => $"{set}")
        );

        string Describe(int cut) =>
            string.Join(
                ",",
                random
                    .Members.SelectMany(
                        member => member.Copies.Index().Where(copy => (cut >> copy.Item & 1) == 1),
                        (member, copy) => member.IsList ? $"{member.Name}[{copy.Index}]" : member.Name
                    )
                    .GroupBy(name => name, (name, alike) => (name, alike.Count()))
            );
    }

    private static ComponentSystem With(RandomSystem random, Reductions reductions) =>
        new(random.System.Core.With(reductions));

    private static void Agree(RandomSystem random, Distribution<int> expected, SystemDistribution actual)
    {
        Near.Relative(expected.Availability, actual.Availability, Digits, "availability");
        Near.Relative(expected.Unavailability, actual.Unavailability, Digits, "unavailability");
        Near.Relative(expected.FailureFrequency, actual.FailureFrequency, Digits, "frequency");
        Near.Relative(expected.Rewards["Reward"], actual.Rewards["Reward"], Digits, "reward");
        var copies = new EveryCopy(random);
        foreach (var member in random.Members)
        {
            double down = expected.Expect(state => member.Copies.Average(copy => copies.Up(state)[copy] ? 0.0 : 1));
            Near.Relative(down, actual[member.Name].Unavailability, Digits, member.Name);
            Near.Relative(expected.Flows[$"{member.Name}.Fail"], actual.Flows[$"{member.Name}.Fail"], Digits, "flow");
            Assert.Equal(actual.Flows[$"{member.Name}.Fail"], actual[member.Name].Flows["Fail"]);
        }
    }

    private static void Agree(Totals<int> expected, SystemTotals actual)
    {
        Near.Relative(expected.UpTime, actual.UpTime, Digits, "up time");
        Near.Relative(expected.DownTime, actual.DownTime, Digits, "down time");
        Near.Relative(expected.Failures, actual.Failures, Digits, "failures");
        Near.Relative(expected.Rewards["Reward"], actual.Rewards["Reward"], Digits, "reward");
        Near.Relative(expected.Flows["M0.Fail"], actual.Flows["M0.Fail"], Digits, "flow");
    }

    private static void AgreeOnImportance(RandomSystem random, Distribution<int> expected, SystemImportance actual)
    {
        var copies = new EveryCopy(random);
        foreach (var member in random.Members)
        {
            double size = expected.Expect(state => Math.Abs(Down(state, false) - Down(state, true)));
            Near.Absolute(
                expected.Expect(state => Down(state, false) - Down(state, true)),
                actual[member.Name].Birnbaum,
                Digits * size
            );
            if (expected.Unavailability > 0)
            {
                double share =
                    expected.Expect(state => Math.Abs(Down(state, null) - Down(state, true))) / expected.Unavailability;
                Near.Absolute(
                    expected.Expect(state => Down(state, null) - Down(state, true)) / expected.Unavailability,
                    actual[member.Name].Criticality,
                    Digits * share
                );
                Near.Relative(
                    expected.Expect(state => Down(state, false)) / expected.Unavailability,
                    actual[member.Name].AchievementWorth,
                    Digits
                );
                Near.Relative(
                    expected.Unavailability / expected.Expect(state => Down(state, true)),
                    actual[member.Name].ReductionWorth,
                    Digits
                );
            }

            double Down(int state, bool? readAs) =>
                random.Works.Holds([
                    .. copies.Up(state).Select((up, copy) => member.Copies.Contains(copy) ? readAs ?? up : up),
                ])
                    ? 0
                    : 1;
        }
    }
}
