using MarkovDsl.Kernels;
using MarkovDsl.Samples;

namespace MarkovDsl.Tests.Large;

public partial class ExplorationTests
{
    [Fact]
    public void The_machine_shop()
    {
        var shop = new MachineShop().Build();
        Near.Absolute(3.8929, shop.At(9).Working, 5e-5);
        Near.Absolute(8.2616, shop.TotalOver(9).AllRunning, 5e-5);
        Assert.Equal(0, shop.Until(new(0)).Mean);
    }

    [Fact]
    public void Endless_growth_names_its_field() =>
        Says.Model(
            () => new Odd(long.MaxValue).Build(new() { MaxStates = 20_000 }),
            "field Inner.Count keeps growing",
            "20,000",
            "State {"
        );

    [Fact]
    public void A_faulty_rule_is_named_with_its_state()
    {
        Says.Model(() => new Odd(5000) { ThrowsAt = 4000 }.Build(), "'Count'", "DivideByZero", "Count = -4000");
        Says.Model(() => new Odd(9) { Rate = -1 }.Build(), "'Count'", "-1", "Count = 0");
    }

    [Theory]
    [InlineData(1UL)]
    [InlineData(ulong.MaxValue)]
    public void Fields_of_any_size_and_sign_come_back_whole(ulong wide)
    {
        var chain = new Odd(700, wide).Build();
        Assert.Equal(1402, chain.States.Distinct().Count());
        Assert.All(chain.States, state =>
            Assert.Equal(
                (state.Day == DayOfWeek.Friday ? wide : 0, (sbyte)-3),
                (state.ExtendedRange, state.Inner.Fixed)
            )
        );
        Near.Relative(700, chain.Until(state => state.Inner.Count == -700).Mean, 1e-10);
    }

    [Fact]
    public void A_chain_does_not_follow_its_model()
    {
        var model = new Odd(3);
        var chain = model.Build();
        model.Rate = 100;
        Near.Relative(13, chain.StartingIn(new(new(10, -3), 0, 0)).Until(state => state.Inner.Count == -3).Mean);
    }

    [Fact]
    public void More_distinct_rates_than_a_palette_holds() =>
        Near.Relative(
            Enumerable.Range(1, 70_000).Reverse().Sum(n => 1.0 / n),
            Make.Rules(70_000, (n, moves) => moves.Add(n - 1, n)).Build().Until(0).Mean,
            1e-10
        );

    [Fact]
    public void A_rule_that_cannot_be_repeated_is_refused()
    {
        int calls = 0;
        Says.Model(() => Make.Rules(0, (n, moves) => moves.Add(1 - n, ++calls > 2 ? 0 : 1)).Build(), "run again");
    }

    [MarkovModel]
    internal sealed partial class Odd(long limit, ulong wide = 1)
    {
        public readonly record struct Pair(long Count, sbyte Fixed);

        [State]
        public readonly record struct State(Pair Inner, DayOfWeek Day, ulong ExtendedRange);

        public int ThrowsAt { get; init; } = int.MaxValue;

        public double Rate { get; set; } = 1;

        [Initial]
        static State Start => new(new(0, -3), 0, 0);

        [Transition]
        (State, double)? Count(State s) =>
            s.Inner.Count > -limit + (0 / (s.Inner.Count + ThrowsAt))
                ? (s with { Inner = s.Inner with { Count = s.Inner.Count - 1 } }, Rate)
                : null;

        [Transition]
        (State, int) Flip(State s) =>
            (
                s.Day == 0
                    ? s with
                    {
                        Day = DayOfWeek.Friday,
                        ExtendedRange = wide,
                    }
                    : s with
                    {
                        Day = 0,
                        ExtendedRange = 0,
                    },
                1
            );
    }
}
