namespace MarkovDsl.Tests.Files;

public class PrismTests : WithFolder
{
    [Theory]
    [InlineData("# Transitions (CTMC)\n3 4\n0 2 1 go\n0 1 3\n1 0 2\n2 0 4 back\n")]
    [InlineData("3 4\r\n0 1:2:go 3:1\r\n1 2:0\r\n\r\n2 4:0:back")]
    public void Labels_start_and_rewards_come_from_beside_the_transitions(string transitions)
    {
        Write("m.lab", "# Labels\n0=\"init\" 1=\"deadlock\" 2=\"busy\" 3=\"down\"\n1: 0 2\n2: 2 3\n");
        Write("m.sta", "(x,y)\n0:(0,false)\n1:(1,true)\n2:(2,true)\n");
        Write("m1.srew", "# Reward structure \"cost\"\n3 1\n1 10\n");
        Write("m1.trew", "3 1\n2 0 5\n");
        Write("m2.trew", "3 1\n0 1 1\n");
        var chain = ChainFile.ReadContinuous(Write("m.tra", transitions));
        var run = chain.SteadyState();
        Assert.Equal((1, 1), (chain.At(0)["1"], chain.At(0)["(1,true)"]));
        Near.Relative(1.75 / 2.75, run.Rewards["busy"]);
        Near.Relative(((10 * 1.5) + (20 * 0.25)) / 2.75, run.Rewards["cost"]);
        Near.Relative(3 / 2.75, run.Rewards["reward2"]);
        Near.Relative(1 / 2.75, run.Flows["back"]);
        Near.Relative(chain.MeanTimeToFailure(), chain.Until(chain.Label("down")).Mean);
    }

    [Theory]
    [InlineData("2 2 3\n0 0 1 1\n", 1, "MDP")]
    [InlineData("# Transitions (MDP)\n2 2 3\n", 1, "MDP")]
    [InlineData("# Transitions (CTMC)\n2 1\n0 1 1\n", 1, "ReadContinuous")]
    [InlineData("2 3\n0 1 1\n1 0 1\n", 3, "cut off")]
    [InlineData("2 2\n0 1 1\n1 0", 3, "cut off")]
    [InlineData("2 1\n0 2 1\n", 2, "unknown state")]
    [InlineData("2 2\n0 1 1\n1 0 0.5\n", 3, "sums to 0.5")]
    [InlineData("49000000 1\n0 1 1\n", 1, "claims")]
    [InlineData("2 400000000\n0 1 1\n", 1, "cut off")]
    [InlineData("99999999999 1\n", 1, "limit")]
    [InlineData("# markovdsl =2\n1 0\n", 1, "later version")]
    public void What_is_wrong_is_placed_and_explained(string text, int line, string cause) =>
        Assert.Equal(
            line,
            Says.Error<ChainFormatException>(
                () => ChainFile.ReadDiscrete(Write("bad.tra", text)),
                "bad.tra",
                cause
            ).Line
        );

    [Fact]
    public void The_rewards_of_a_chain_with_a_longer_name_are_neither_read_nor_overwritten()
    {
        Make.Rates(("A", "B", 1)).Reward("Own", _ => 7.0).Build().Save(PathOf("m1.tra"));
        Assert.Empty(ChainFile.ReadContinuous(Write("m.tra", "2 1\n0 1 1\n")).At(0).Rewards);
        Make.Rates(("A", "B", 1)).Reward("X", _ => 1.0).Reward("Y", _ => 2.0).Build().Save(PathOf("m.tra"));
        Assert.Equal(
            [7, 1, 2],
            new[] { "m1.tra", "m.tra" }.SelectMany(name => ChainFile.ReadContinuous(PathOf(name)).At(0).Rewards.Values)
        );
    }
}
