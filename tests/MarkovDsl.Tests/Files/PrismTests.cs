using System.IO.Compression;
using System.Text;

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
    [InlineData("2 3\n0 1 1\n1 0 1\n", 3, "actions=false")]
    [InlineData("2 2\n0 1 1\n1 0", 3, "cut off")]
    [InlineData("2 1\n0 2 1\n", 2, "unknown state")]
    [InlineData("2 2\n0 1 1\n1 0 0.5\n", 3, "sums to 0.5")]
    [InlineData("49000000 1\n0 1 1\n", 1, "claims")]
    [InlineData("2 400000000\n0 1 1\n", 1, "cut off")]
    [InlineData("99999999999 1\n", 1, "limit")]
    [InlineData("# markovdsl =3\n1 0\n", 1, "later version")]
    public void What_is_wrong_is_placed_and_explained(string text, int line, string cause) =>
        Assert.Equal(
            line,
            Says.Error<ChainFormatException>(
                () => ChainFile.ReadDiscrete(Write("bad.tra", text)),
                "bad.tra",
                cause
            ).Line
        );

    private const string Combined =
        "# Transitions (CTMC)\n2 2\n0 1 1\n1 0 3\n\n# States\n(x)\n0:(0)\n1:(1)\n\n# Labels\n0=\"init\"\n1: 0\n\n"
        + "# Reward structure \"cost\"\n# State rewards\n2 1\n0 4\n\n# Reward structure \"cost\"\n# Transition rewards\n2 1\n1 0 2\n";

    [Theory]
    [InlineData("m.pexp", Combined)]
    [InlineData("m.txt", Combined)]
    [InlineData("m.pexp.gz", Combined)]
    [InlineData(
        "m.pexp",
        "2 2\n- 1 -\n0 1:1\n1 3:0\n\n# Reward structure \"cost\"\n# State rewards\n2 1\n0 4\n\n2 1\n0\n1 2:0\n"
    )]
    [InlineData("m.tra", "2 2\n- 1 -\n0 1 1\n1 0 3\n", "m.srew", "2 1\n0 4\n", "m.trew", "2 1\n0\n1 2:0\n")]
    [InlineData(
        "m.tra.gz",
        "2 2\n0 1 1\n1 0 3\n",
        "m.lab.gz",
        "0=\"init\"\n1: 0\n",
        "m.srew.gz",
        "2 1\n0 4\n",
        "m.trew",
        "2 1\n1 0 2\n"
    )]
    [InlineData(
        "m.tra",
        "R = sparse(2,2);\nR(1,2)=1;\nR(2,1)=3;\n",
        "m.lab",
        "l_init=sparse(2,1);\n\nl_init(2)=1;\n",
        "m.sta",
        "% (x)\nstates=[\n0\n1\n];\n",
        "m.srew",
        "c1 = sparse(2,1);\nc1(1)=4;\n",
        "m.trew",
        "C1 = sparse(2,2);\nC1(2,1)=2;\n"
    )]
    public void Every_form_of_export_gives_one_chain(params string[] namesAndTexts)
    {
        foreach (string[] file in namesAndTexts.Chunk(2))
        {
            using Stream plain = File.Create(PathOf(file[0]));
            using var stream = file[0].EndsWith(".gz", StringComparison.Ordinal)
                ? new GZipStream(plain, CompressionLevel.Fastest)
                : plain;
            stream.Write(Encoding.ASCII.GetBytes(file[1]));
        }

        var chain = ChainFile.ReadContinuous(PathOf(namesAndTexts[0]));
        Assert.Equal(1, chain.At(0)["1"]);
        Near.Relative((0.75 * 4) + (0.25 * 3 * 2), chain.SteadyState().Rewards.Values.Single());
    }

    // Two transitions lead from 0 to 1, at rates 1 and 3. The figure is what state 0 earns in a unit of time.
    [Theory]
    [InlineData("0 1 1 a\n0 1 3 b\n1 0 1 a\n1 2 1 b\n", "3 2\n0 1 2\n0 1 10\n", 32)]
    [InlineData("0 1 1 a\n0 1 3 b\n1 0 1 a\n1 2 1 b\n", "3 2\n0 1 10\n1 2 10\n", 30)]
    [InlineData("0 1 1 a\n0 1 3 b\n1 0 1 a\n1 2 1 b\n", "3 2\n0 1 10\n1 0 10\n", 10)]
    [InlineData("0 1 1 a\n0 1 3 b\n1 0 1 a\n1 2 1 b\n", "3 2\n0 1 7.5\n1 2 10\n", 30)]
    [InlineData("0 1 1 a\n0 1 3 b\n1 2 1 a\n1 0 1 b\n", "3 1\n0 1 5\n", 20)]
    [InlineData("0 1 1\n0 1 3\n1 0 1\n1 2 1\n", "3 1\n0 1 5\n", 20)]
    public void Parallel_transitions_earn_what_either_engine_meant(string transitions, string rewards, double earned)
    {
        Write("m.trew", rewards);
        Near.Relative(earned, ChainFile.ReadContinuous(Write("m.tra", "3 4\n" + transitions)).At(0).Rewards["reward"]);
    }

    [Fact]
    public void One_reward_for_two_transitions_is_refused_if_nothing_tells_whose_it_is()
    {
        Write("m.trew", "2 1\n0 1 5\n");
        string path = Write("m.tra", "2 3\n0 1 1 a\n0 1 3 b\n1 0 1 c\n");
        Says.Error<ChainFormatException>(() => ChainFile.ReadContinuous(path), "m.trew", "RewardsPerPair");
        Near.Relative(
            20,
            new ChainReader { RewardsPerPair = true }
                .ReadContinuous(path)
                .At(0)
                .Rewards["reward"]
        );
    }

    [Fact]
    public void Keywords_are_renamed_for_PRISM_alone()
    {
        new ContinuousChainBuilder<string>()
            .Initial("A")
            .Add("A", "B", 1, "init")
            .Reward("C", _ => 1.0)
            .Build()
            .Save(PathOf("m.tra"));
        Assert.Contains("\"C_\"", File.ReadAllText(PathOf("m.srew")));
        Assert.Equal("0 1 1 init_", File.ReadAllLines(PathOf("m.tra"))[^1]);
        var totals = ChainFile.ReadContinuous(PathOf("m.tra")).At(0);
        Assert.Equal((1, 1), (totals.Rewards["C"], totals.Flows["init"]));
    }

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
