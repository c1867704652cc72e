using MarkovDsl.Solvers.Stationary;
using static MarkovDsl.Tests.Large.KnownChain;

namespace MarkovDsl.Tests.Large;

public class StationaryTests
{
    private static readonly Dictionary<string, Func<KnownChain>> Kinds = new()
    {
        ["a queue whose odds pass 1e308"] = () => Queue(30_000, 2, 1),
        ["a flat queue"] = () => Queue(30_000, 1, 1),
        ["two deep wells"] = () => TwoWells(30_000, 2),
        ["a one-way ring"] = () => Ring(30_000, n => 1 + (n % 7)),
        ["a flat square"] = () => Product(Queue(170, 1, 1), Queue(170, 1, 1)),
        ["a square with drift"] = () => Product(Queue(170, 1, 2), Queue(170, 4, 1)),
        ["wells in a square"] = () => Product(TwoWells(200, 4), Queue(150, 1, 2)),
        ["wells in a cube"] = () => Product(TwoWells(40, 8), Queue(36, 1, 2), Queue(36, 1, 2)),
        ["a flat cube"] = () => Product(Queue(36, 1, 1), Queue(36, 1, 1), Queue(36, 1, 1)),
        ["a cube of rings"] = () => Product(Ring(30, _ => 1), Ring(30, _ => 2, -1), Ring(30, n => 1 + n)),
        ["reliable units"] = () => Product([.. Enumerable.Range(0, 15).Select(i => Queue(2, 1e-3 * (1 + i), 1))]),
        ["units on fifteen time scales"] = () =>
            Product([.. Enumerable.Range(0, 15).Select(i => Queue(2, Math.Pow(10, -i), 3 * Math.Pow(10, -i)))]),
        ["units with one very slow"] = () =>
            Product([.. Enumerable.Range(0, 15).Select(i => i == 7 ? Queue(2, 1e-14, 3e-14) : Queue(2, 1, 2))]),
        ["an irregular chain"] = () => Random(30_000, 4, 6),
        ["an irregular chain in four nearly closed parts"] = () => Random(30_000, 4, 2, blocks: 4, coupling: 1e-12),
        ["a shuffled closed network"] = () => ClosedNetwork(24, 1, 2, 3, 1.1, 5).Shuffled(),
    };

    /// <summary>Iteration must answer all the other kinds.</summary>
    private static readonly string[] BeyondIteration =
    [
        "a queue whose odds pass 1e308",
        "a flat queue",
        "two deep wells",
    ];

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_default_keeps_the_promise_and_its_error_covers_the_true_one(string kind) =>
        Check(Kinds[kind](), SolverMethod.Automatic);

    [Theory]
    [MemberData(nameof(Names))]
    public void Iteration_alone_is_right_and_refuses_only_where_it_is_known_to(string kind)
    {
        var error = Record.Exception(() => Check(Kinds[kind](), SolverMethod.Iteration));
        Assert.True(error is null || (error is SolverException && BeyondIteration.Contains(kind)), $"{error}");
    }

    [Fact]
    public void Elimination_keeps_every_entry_of_a_small_chain()
    {
        foreach (
            var chain in new[]
            {
                Random(500, 3, 16),
                Random(480, 8, 30, 4, 1e-40),
                Product(Queue(20, 1, 1 << 30), TwoWells(24, 1L << 40)),
            }
        )
        {
            Assert.InRange(chain.ErrorOf(StationarySolver.Solve(chain.Moves, [], default)).Relative.Max(), 0, 1e-12);
        }
    }

    [Fact]
    public void A_million_states_in_a_row()
    {
        const int Last = 999_999;
        var chain = Make.Rules(0, (n, moves) =>
            {
                moves.Add(n + 1, n < Last ? 2 : 0);
                moves.Add(n - 1, n > 0 ? 1 : 0);
            })
            .Build();
        var shares = chain.SteadyState();
        Near.Relative(Math.ScaleB(1, -101), shares[Last - 100], 1e-10);
        Near.Relative(Last - 1, chain.Until(Last).Mean, 1e-10);
    }

    [Fact]
    public void A_rare_failure_among_many_units_agrees_with_the_lumped_chain()
    {
        var units = Make.Units([.. Enumerable.Repeat((1e-4, 1.0), 15)]).Down(mask => int.PopCount(mask) >= 6).Build();
        var lumped = Make.Rules(0, (n, moves) =>
            {
                moves.Add(n + 1, (15 - n) * 1e-4);
                moves.Add(n - 1, n);
            })
            .Down(n => n >= 6)
            .Build();
        Assert.InRange(lumped.SteadyState().Unavailability, 1e-21, 1e-20);
        Near.Relative(lumped.SteadyState().Unavailability, units.SteadyState().Unavailability, 1e-10);
        Near.Relative(lumped.SteadyState().FailureFrequency, units.SteadyState().FailureFrequency, 1e-10);
        Near.Relative(lumped.Until(15).Mean, units.Until(32_767).Mean, 1e-10);
        Near.Relative(lumped.MeanTimeToFailure(), units.MeanTimeToFailure(), 1e-10);
        Near.Relative(lumped.Until(9).Variance, units.Until(mask => int.PopCount(mask) == 9).Variance, 1e-10);
        Near.Relative(
            lumped.StartingIn(1).Until(15, avoiding: 0).Probability,
            units.StartingIn(1).Until(32_767, avoiding: 0).Probability,
            1e-10
        );
        Near.Relative(lumped.Total(0.01).DownTime, units.Total(0.01).DownTime, 1e-10);
    }

    private static void Check(KnownChain chain, SolverMethod method)
    {
        var answer = StationarySolver.Solve(
            chain.Moves,
            [chain.Indicator(^1), chain.Indicator(chain.Size / 3)],
            new(Make.Forced(method), default)
        );
        var (norm, relative) = chain.ErrorOf(answer);
        double figures = new[] { chain.Size - 1, chain.Size / 3 }.Max(state =>
            chain.ShareOf(state) > 1e-260 ? relative[state] : 0
        );
        Assert.InRange(answer.Accuracy.Error, 0, 1e-10);
        Assert.InRange(Math.Max(norm, figures), 0, answer.Accuracy.Error + 1e-14);
    }
}
