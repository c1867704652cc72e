using System.Globalization;

namespace MarkovDsl.Tests.Files;

public class RoundTripTests : WithFolder
{
    public static readonly string[] Names =
    [
        "Up",
        "up",
        "=cmd()",
        "-1",
        "@x",
        "'",
        "''",
        "'=",
        "a,b;c\td",
        "\"q\"",
        "two\nlines",
        " padded ",
        "",
        "[down]",
        "from",
        "to",
        "rate",
        "Größe 日本 😀",
        "<script>&amp;</script>",
        "#1",
        "back\\",
        "end",
        "a_{b}",
        "0,5",
    ];

    public static ContinuousChain<string> Awkward()
    {
        var random = new Random(1);
        var builder = new ContinuousChainBuilder<string>()
            .States(Names)
            .Initial("up", 0.1)
            .Initial("-1", 0.9)
            .Down("=cmd()", "");
        for (int i = 0; i < Names.Length - 2; i++)
        {
            builder
                .Add(Names[i], Names[i + 1], Math.Pow(10, 300 - (620 * random.NextDouble())), Names[i + 2])
                .Add(Names[i], Names[i / 2], random.NextDouble());
        }

        return builder.Reward("=cost, net", name => name.Length / -3.0).Reward("", name => name == "Up").Build();
    }

    [Theory]
    [InlineData("a.csv", CsvLayout.List)]
    [InlineData("a.csv", CsvLayout.Matrix)]
    [InlineData("a.tra", CsvLayout.List)]
    public void Every_name_and_double_comes_back(string file, CsvLayout layout)
    {
        var chain = Awkward();
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" },
        };
        chain.Save(PathOf(file), layout);
        var read = ChainFile.ReadContinuous(PathOf(file));
        Assert.Equal(Names, read.States);
        Assert.Equal(chain.Generator.ToMatrix(), read.Generator.ToMatrix());
        Assert.Equal(chain.Core.Start, read.Core.Start);
        Assert.Equal(chain.Core.Labels.Down.Value.ToArray(), read.Core.Labels.Down.Value.ToArray());
        Assert.Equal(chain.Core.Labels.RewardNames, read.Core.Labels.RewardNames);
        Assert.Equal(chain.Core.Labels.Rewards[0].ToArray(), read.Core.Labels.Rewards[0].ToArray());
        Assert.Equal(layout == CsvLayout.Matrix ? [] : chain.Core.FlowNames, read.Core.FlowNames);
    }

    [Theory]
    [InlineData("a.csv", CsvLayout.List)]
    [InlineData("a.csv", CsvLayout.Matrix)]
    [InlineData("a.tra", CsvLayout.List)]
    public void Discrete_rows_come_back_exactly(string file, CsvLayout layout)
    {
        var (random, builder) = (new Random(2), new DiscreteChainBuilder<int>().Initial(0));
        for (int state = 0; state < 300; state++)
        {
            double[] weights = [.. Enumerable.Range(0, 3).Select(_ => random.NextDouble())];
            for (int k = 0; k < 3; k++)
            {
                builder.Add(state, state + k + (state % 2), weights[k] / weights.Sum() * (state % 4 == 1 ? 1e-19 : 1));
            }
        }

        var chain = builder.States(999).Build();
        chain.Save(PathOf(file), layout);
        Assert.Equal(chain.Transitions.ToMatrix(), ChainFile.ReadDiscrete(PathOf(file)).Transitions.ToMatrix());
    }

    [Theory]
    [InlineData("a.csv", CsvLayout.List)]
    [InlineData("a.csv", CsvLayout.Matrix)]
    [InlineData("a.tra", CsvLayout.List)]
    public void Rewards_on_moves_come_back_as_such(string file, CsvLayout layout)
    {
        new DiscreteChainBuilder<string>()
            .Initial("A")
            .Add("A", "B", 0.125, "Cheap")
            .Add("A", "B", 0.375, "Dear")
            .Earning("Cost", 8)
            .MoveReward("Cost", (from, to) => from == "A" && to == "A" ? 1 : 0)
            .Reward("Alive", state => state == "A")
            .Build()
            .Save(PathOf(file), layout);
        var read = ChainFile.ReadDiscrete(PathOf(file));

        // A move keeps its own step's weight, whereas a state's reward would be halved at both ends.
        Near.Relative(3.5 * 1.5, read.TotalOver(2, 0, CycleCounting.HalfCycle).Rewards["Cost"]);
        double[] amounts = layout == CsvLayout.Matrix ? [6] : [0, 8];
        Assert.Equal(
            amounts,
            read.Core.Table.Changes.Reward(Array.IndexOf(read.Core.Labels.RewardNames, "Cost")).Value.ToArray()
        );
        Assert.Null(read.Core.Info.Assumptions);
    }

    [Fact]
    public void Mermaid_text_that_would_not_draw_is_refused()
    {
        static ContinuousChain<string> Line(int arrows) =>
            Make.Rates([.. Enumerable.Range(0, arrows).Select(i => ($"{i}", $"{i + 1}", 1.0))]).Build();

        Assert.Equal(501, Line(499).ToMermaid().Split("-->").Length);
        Says.Model(() => Line(500).ToMermaid(), "501 arrows", "ToDot");
        Assert.Contains("s500", Line(500).ToMermaid(maxEdges: 1000, maxTextSize: 50_000));
    }

    [Fact]
    public void No_cell_is_a_formula()
    {
        Awkward().Save(PathOf("a.csv"));
        Assert.DoesNotMatch("(?m)(^|,)\"?[=@]", File.ReadAllText(PathOf("a.csv")));
    }

    [Fact]
    public void A_save_that_fails_leaves_the_old_file_and_nothing_else()
    {
        string path = Write("a.csv", "old");
        Assert.Throws<ArgumentOutOfRangeException>(() => Awkward().Save(path, (CsvLayout)9));
        Assert.Equal(("old", 1), (File.ReadAllText(path), Folder.GetFiles().Length));
    }

    [Theory]
    [InlineData("a.csv", CsvLayout.List)]
    [InlineData("a.csv", CsvLayout.Matrix)]
    [InlineData("a.tra", CsvLayout.List)]
    public void Damaged_files_raise_only_our_exception(string file, CsvLayout layout)
    {
        Make.Steps(("A", "B", 0.25), ("B", "C", 1), ("C", "A", 0.5))
            .Down("C")
            .Reward("X", _ => 2.0)
            .Reward("Y", _ => true)
            .MoveReward("X", (from, to) => from == to ? 0 : 2)
            .Build()
            .Save(PathOf(file), layout);
        var originals = Folder
            .GetFiles()
            .OrderBy(each => each.Name)
            .Select(each => (each.FullName, Text: File.ReadAllText(each.FullName)))
            .ToList();
        string[] scraps =
        [
            "",
            "",
            "\n",
            "\"",
            ",",
            ";",
            " ",
            "-",
            "0",
            "9",
            "1e308",
            "1e-400",
            ":",
            "=",
            "#",
            "%",
            "\0",
            "é",
            "99999999999",
            "A",
            "[down]",
            "/",
        ];
        var random = new Random(3);
        int refused = 0;
        for (int trial = 0; trial < 900; trial++)
        {
            var (path, original) = originals[random.Next(originals.Count)];
            string text = trial % 2 == 0 ? original : original.Replace("# markovdsl =2\n", "");
            for (int edits = random.Next(1, 4), at; edits > 0; edits--)
            {
                at = random.Next(text.Length + 1);
                text =
                    text[..at]
                    + scraps[random.Next(scraps.Length)]
                    + text[Math.Min(text.Length, at + (random.Next(10) == 0 ? random.Next(200) : random.Next(2)))..];
            }

            File.WriteAllText(path, text);
            var error = Record.Exception(() =>
                trial % 3 == 0 ? ChainFile.ReadContinuous(PathOf(file)) : ChainFile.ReadDiscrete(PathOf(file))
            );
            Assert.True(error is null or ChainFormatException, $"{text}\n{error}");
            refused += error is null ? 0 : 1;
            File.WriteAllText(path, original);
        }

        Assert.InRange(refused, 180, 880);
    }
}
